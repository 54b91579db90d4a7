package process

import (
	"fmt"
	"math"
	"os"

	"golang.org/x/sys/unix"
)

// systemLimits returns the bytes of the machine and of its swap, and those that a limit on the address space leaves.
func systemLimits() (machine, swap, addresses int64) {
	machine, addresses = math.MaxInt64/2, math.MaxInt64
	if info := new(unix.Sysinfo_t); unix.Sysinfo(info) == nil {
		machine, swap = int64(info.Totalram)*int64(info.Unit), int64(info.Totalswap)*int64(info.Unit)
	}
	var limit unix.Rlimit
	if unix.Getrlimit(unix.RLIMIT_AS, &limit) != nil || limit.Cur >= math.MaxInt64 {
		return machine, swap, addresses
	}
	// Go has reserved over a gigabyte by now, of which only the first piece of the heap is of use.
	const firstArena = 64 << 20
	var pages int64
	status, _ := os.ReadFile("/proc/self/statm")
	_, _ = fmt.Sscan(string(status), &pages) // without it the limit is only too kind
	left := max(int64(limit.Cur)-pages*int64(os.Getpagesize()), 0)
	// Go never returns addresses, and a large array seldom fits where smaller ones were.
	return machine, swap, firstArena + left/3*2
}
