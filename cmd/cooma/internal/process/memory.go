package process

import (
	"os"
	"runtime/debug"
	"runtime/metrics"
	"time"
)

// PrepareMemory readies the process for a run that may take this many bytes.
func PrepareMemory(bytes int64) {
	preferHugePages(min(bytes/4, 256<<20))
	limitMemory(bytes)
}

// limitMemory has the garbage collector keep the process within bytes. Where the instance alone needs
// more the limit gives way, or the run would only collect. The heap is mostly arrays without
// pointers, which are cheap to collect, so a large one is let grow by only a fifth.
func limitMemory(bytes int64) {
	if os.Getenv("GOMEMLIMIT") != "" || os.Getenv("GOGC") != "" {
		return
	}
	const leastGrowth = 32 << 20
	go func() {
		sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
		for ; ; time.Sleep(20 * time.Millisecond) {
			metrics.Read(sample)
			live := int64(sample[0].Value.Uint64())
			debug.SetGCPercent(int(min(max(100*leastGrowth/(live+1), 20), 400)))
			debug.SetMemoryLimit(max(bytes/4*3, live/2*3+leastGrowth))
		}
	}()
}

// PrepareToRead readies the process for a command that only reads a store.
func PrepareToRead() {
	const loadingALargeInstance = 48 << 20
	preferHugePages(loadingALargeInstance)
}
