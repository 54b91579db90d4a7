package process

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"strings"
	"sync"

	"github.com/KimMachineGun/automemlimit/memlimit"

	"github.com/cooma/cooma/internal/diagnostic"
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

// DefaultMemory is 1 GiB, or three quarters of a container's limit if that is less. The
// rest is for pages on their way to the disk.
func DefaultMemory() int64 {
	const usual, least = 1 << 30, 1 << 20
	return min(max(containerBytes()/4*3, least), usual)
}

// tightestLimit is that of the machine, of a container or of ulimit.
var tightestLimit = sync.OnceValue(func() *memory.Limit {
	// The machine's swap does not count for a container, which is seldom allowed any.
	tightest := memory.Limit{
		Bytes: containerBytes(), Source: "its container or job is allowed",
		Remedy: "Allow it more (--memory in Docker, --mem in Slurm)",
	}
	for _, l := range systemLimits() {
		if l.Bytes < tightest.Bytes {
			tightest = l
		}
	}
	return &tightest
})

// HeedLimits makes a lack of memory end the command with a message, and not with a crash.
// It may run the program again, so it must come before anything else.
func HeedLimits() {
	superviseIfLimited()
	memory.SetLimit(tightestLimit())
}

// tellOutOfMemory prints a process's last message. A supervising parent parses no
// flags, so this looks for the one it needs.
func tellOutOfMemory(format string, args ...any) {
	d := diagnostic.Errorf("out-of-memory", format, args...)
	if strings.Contains(strings.Join(os.Args, "="), "=--messages=json") {
		_ = json.NewEncoder(os.Stderr).Encode(map[string]*diagnostic.Diagnostic{"diagnostic": d})
		return
	}
	fmt.Fprintln(os.Stderr, "cooma:", d.Message().ForCommand())
}
