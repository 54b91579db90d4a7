// Package memory says what a graph takes, and refuses with a message what the process cannot hold: Go cannot
// recover from a failed allocation, and a container ends a process without any message.
//
// The limit is the process's, and only the command sets it. Without one nothing is refused.
package memory

import (
	"math"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync/atomic"

	"github.com/dustin/go-humanize"

	"github.com/cooma/cooma/internal/diagnostic"
)

// Limit is the most memory that the process can have.
type Limit struct {
	Bytes  int64
	Source string // completes "... 2 GiB", as in "this machine has"
	Remedy string // for that source
}

var limit atomic.Pointer[Limit]

// SetLimit has Check hold needs against l.
func SetLimit(l *Limit) { limit.Store(l) }

// ShortError says that a graph does not fit.
type ShortError struct {
	Needed int64
	Limit
}

func (e *ShortError) Error() string { return e.Unwrap().Error() }

// Unwrap returns the refusal as a diagnostic.
func (e *ShortError) Unwrap() error {
	type option = diagnostic.Option
	return diagnostic.Errorf("out-of-memory",
		"the graph needs about %s of memory, and %s %s. %s, or make the graph smaller with %s or %s. "+
			"%s, the thresholds and %s do not help, since every run holds the whole graph",
		humanize.IBytes(uint64(e.Needed)), e.Source, humanize.IBytes(uint64(e.Bytes)), e.Remedy,
		option("edges-where"), option("items-where"), option("memory"), option("shard"))
}

// Available returns the most bytes that the process can have.
func Available() int64 {
	if l := limit.Load(); l != nil {
		return l.Bytes
	}
	return math.MaxInt64
}

// Check returns a *ShortError if the process cannot take this many bytes in all.
func Check(needed int64) error { return CheckAtLeast(needed, needed) }

// CheckAtLeast is Check for a need that is only expected, though sure to be at least so much.
func CheckAtLeast(sure, expected int64) error {
	if l := limit.Load(); l != nil && sure > l.Bytes {
		return &ShortError{expected, *l}
	}
	return nil
}

// Claim is Check for this many bytes beside those that are in use.
func Claim(more int64) error {
	if limit.Load() == nil || more < Large {
		return nil
	}
	runtime.GC()
	return Check(program + Live() + more)
}

// Live returns the bytes that were in use at the end of the last collection.
func Live() int64 {
	sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(sample)
	return int64(sample[0].Value.Uint64())
}

// Large is the size from which memory is worth a pause to give back.
const Large = 64 << 20

// Release gives back to the system arrays of this many bytes that have just become garbage.
// Left to the collector, they would still count while the next ones are made.
func Release(bytes int) {
	if bytes >= Large {
		debug.FreeOSMemory()
	}
}
