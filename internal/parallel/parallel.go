// Package parallel deals numbered jobs to goroutines.
package parallel

import (
	"context"
	"sync"
	"sync/atomic"
)

// Each does the jobs numbered below n, beginning them in order. Each goroutine
// gets its function from newWorker, and so can have scratch memory of its own.
func Each(ctx context.Context, workers, n int, newWorker func() func(job int)) error {
	var next atomic.Int64
	var group sync.WaitGroup
	for range min(workers, n) {
		group.Go(func() {
			do := newWorker()
			for job := int(next.Add(1)) - 1; job < n && ctx.Err() == nil; job = int(next.Add(1)) - 1 {
				do(job)
			}
		})
	}
	group.Wait()
	return ctx.Err()
}
