package process

import (
	"fmt"
	"math"
	"os"
	"runtime"

	"golang.org/x/sys/unix"

	"github.com/cooma/cooma/internal/memory"
)

// threadStackBytes is what each thread takes outside Go's heap. Without the C library that is nothing.
var threadStackBytes int64

// systemLimits returns those of the machine, with its swap, and of ulimit.
func systemLimits() (limits []memory.Limit) {
	if info := new(unix.Sysinfo_t); unix.Sysinfo(info) == nil {
		bytes := (int64(info.Totalram) + int64(info.Totalswap)) * int64(info.Unit)
		limits = append(limits, memory.Limit{Bytes: bytes, Source: "this machine has", Remedy: "Use a larger machine"})
	}
	var addressPages, dataPages, skipped int64
	status, _ := os.ReadFile("/proc/self/statm")
	// Without these figures the limits merely come out too high.
	_, _ = fmt.Sscan(string(status), &addressPages, &skipped, &skipped, &skipped, &skipped, &dataPages)
	for _, l := range []struct {
		resource    int
		name        string
		pages, heap int64 // that are taken already, and the bytes of those which the heap can use
	}{
		{unix.RLIMIT_AS, "ulimit -v", addressPages, 64 << 20}, // Go reserves over a gigabyte as it starts
		{unix.RLIMIT_DATA, "ulimit -d", dataPages, 32 << 20},
	} {
		const spareThreads = 8
		stacks := int64(runtime.GOMAXPROCS(0)+spareThreads) * threadStackBytes
		left := max(rlimit(l.resource)-l.pages*int64(os.Getpagesize())-stacks, 0)
		// Go never returns addresses, and a large array seldom fits where smaller ones were.
		limits = append(limits,
			memory.Limit{Bytes: l.heap + left/3*2, Source: l.name + " leaves it", Remedy: "Raise " + l.name})
	}
	return limits
}

// rlimit returns math.MaxInt64 for a resource that has no limit.
func rlimit(resource int) int64 {
	var limit unix.Rlimit
	if unix.Getrlimit(resource, &limit) != nil {
		return math.MaxInt64
	}
	return int64(min(limit.Cur, math.MaxInt64))
}
