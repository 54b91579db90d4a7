package process

import (
	"sync"

	"github.com/KimMachineGun/automemlimit/memlimit"
)

// DefaultMemory is 1 GiB, or three quarters of the tightest limit of the process's
// control groups if that is less. The rest is for pages on their way to the disk.
var DefaultMemory = sync.OnceValue(func() int64 {
	const usual, least = 1 << 30, 1 << 20
	limit, err := memlimit.FromCgroup()
	if err != nil {
		return usual // there is no limit, or none that can be read
	}
	return int64(min(max(limit/4*3, least), usual))
})
