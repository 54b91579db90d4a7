package process

import (
	"math"
	"sync"

	"github.com/KimMachineGun/automemlimit/memlimit"

	"github.com/cooma/cooma/internal/memory"
)

// containerBytes is the tightest limit of the process's control groups.
var containerBytes = sync.OnceValue(func() int64 {
	limit, err := memlimit.FromCgroup()
	if err != nil {
		return math.MaxInt64 / 2 // there is no limit, or none that can be read
	}
	return int64(min(limit, math.MaxInt64/2))
})

// DefaultMemory is 1 GiB, or three quarters of a container's limit if that is less. The rest is for pages on their way to the disk.
func DefaultMemory() int64 {
	const usual, least = 1 << 30, 1 << 20
	return min(max(containerBytes()/4*3, least), usual)
}

// tightestLimit is that of the machine, of a container or of the address space.
var tightestLimit = sync.OnceValue(func() *memory.Limit {
	machine, swap, addresses := systemLimits()
	tightest := memory.Limit{Bytes: machine + swap, Source: "this machine has", Remedy: "Use a larger machine"}
	for _, l := range []memory.Limit{
		{Bytes: containerBytes() + swap, Source: "its container or job is allowed", Remedy: "Allow it more (--memory in Docker, --mem in Slurm)"},
		{Bytes: addresses, Source: "ulimit -v leaves it", Remedy: "Raise ulimit -v"},
	} {
		if l.Bytes < tightest.Bytes {
			tightest = l
		}
	}
	return &tightest
})

// HeedLimits has a graph that cannot fit refused in words.
func HeedLimits() { memory.SetLimit(tightestLimit()) }
