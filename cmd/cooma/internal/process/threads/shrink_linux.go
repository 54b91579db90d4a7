//go:build cgo

package threads

import (
	"os"
	"syscall"
)

const (
	arenaVariable          = "MALLOC_ARENA_MAX"
	smallStack, usualStack = 1 << 20, 8 << 20
)

func init() {
	var stack syscall.Rlimit
	if syscall.Getrlimit(syscall.RLIMIT_STACK, &stack) != nil {
		return
	}
	StackBytes = int64(min(stack.Cur, usualStack))
	if os.Getenv(arenaVariable) != "1" && (limited(syscall.RLIMIT_AS) || limited(syscall.RLIMIT_DATA)) {
		restart(stack)
	}
}

func limited(resource int) bool {
	var limit syscall.Rlimit
	return syscall.Getrlimit(resource, &limit) == nil && int64(limit.Cur) >= 0
}

// restart returns only if it fails, and the program then goes on as it is.
func restart(stack syscall.Rlimit) {
	self, err := os.Executable()
	if err != nil || os.Setenv(arenaVariable, "1") != nil {
		return
	}
	_ = syscall.Setrlimit(syscall.RLIMIT_STACK, &syscall.Rlimit{Cur: min(stack.Cur, smallStack), Max: stack.Max})
	_ = syscall.Exec(self, os.Args, os.Environ())
	_ = syscall.Setrlimit(syscall.RLIMIT_STACK, &stack)
}
