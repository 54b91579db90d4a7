package process

import (
	"os"
	"runtime/debug"
	"sync"
	"time"

	"github.com/cooma/cooma/internal/diagnostic"
	"github.com/cooma/cooma/internal/memory"
)

// PrepareMemory readies the process for a run that may take this many bytes.
func PrepareMemory(bytes int64) { prepare(bytes, 256<<20) }

// PrepareToRead readies the process for a command that only reads a store. Calls after the first do nothing.
func PrepareToRead() {
	const loadingALargeInstance = 48 << 20
	prepare(DefaultMemory(), loadingALargeInstance)
}

var prepared sync.Once

// prepare starts goroutines that last as long as the process, so it acts only once.
func prepare(bytes, hugeBytes int64) {
	prepared.Do(func() {
		bytes = min(bytes, tightestLimit().Bytes)
		preferHugePages(min(bytes/4, hugeBytes), func() { limitMemory(bytes) })
	})
}

// limitMemory has the garbage collector keep the process within bytes. If the instance alone needs more,
// the limit is raised, or the run would do nothing but collect. The heap is mostly arrays without
// pointers, which are cheap to collect, so a large heap may grow by only 5% between collections.
func limitMemory(bytes int64) {
	if os.Getenv("GOMEMLIMIT") != "" || os.Getenv("GOGC") != "" {
		return
	}
	const leastGrowth = 32 << 20
	go func() {
		for last := int64(-1); ; time.Sleep(20 * time.Millisecond) {
			live := memory.Live()
			if live == last {
				continue // each setting stops all goroutines for a moment
			}
			last = live
			debug.SetGCPercent(int(min(max(100*leastGrowth/(live+1), 5), 400)))
			wanted := max(bytes/4*3, live+min(live/2, max(live/8, 4*leastGrowth))+leastGrowth)
			debug.SetMemoryLimit(min(wanted, max(tightestLimit().Bytes, live+live/8)))
			exitIfFull(live)
		}
	}()
}

// exitIfFull ends, with a message, a process that has outgrown every forecast. That is as safe as any kill.
func exitIfFull(live int64) {
	if err := memory.CheckAtLeast(live+live/16, live+live/4); err != nil {
		tellOutOfMemory("%v. That figure is only the least. A store keeps its last checkpoint, and fewer %s may help",
			err, diagnostic.Option("workers"))
		os.Exit(1)
	}
}
