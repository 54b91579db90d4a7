package checkpoint_test

import (
	"runtime"
	"strings"
	"testing"
	"unsafe"

	"golang.org/x/sys/unix"

	"github.com/cooma/cooma/checkpoint"
	"github.com/cooma/cooma/internal/disk"
	"github.com/cooma/cooma/internal/testkit/oracle"
	"github.com/cooma/cooma/kv"
)

// failFlock has the kernel fail each flock of this test's goroutine, whose thread ends with it.
func failFlock(t *testing.T, fault unix.Errno) {
	runtime.LockOSThread()
	filter := []unix.SockFilter{
		{Code: unix.BPF_LD | unix.BPF_W | unix.BPF_ABS}, // the number of the call
		{Code: unix.BPF_JMP | unix.BPF_JEQ | unix.BPF_K, K: unix.SYS_FLOCK, Jf: 1},
		{Code: unix.BPF_RET | unix.BPF_K, K: unix.SECCOMP_RET_ERRNO | uint32(fault)},
		{Code: unix.BPF_RET | unix.BPF_K, K: unix.SECCOMP_RET_ALLOW},
	}
	program := unix.SockFprog{Len: uint16(len(filter)), Filter: &filter[0]}
	if err := unix.Prctl(unix.PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0); err != nil {
		t.Skip("seccomp is not available:", err)
	}
	if _, _, errno := unix.Syscall(unix.SYS_PRCTL, unix.PR_SET_SECCOMP, unix.SECCOMP_MODE_FILTER, uintptr(unsafe.Pointer(&program))); errno != 0 {
		t.Skip("seccomp is not available:", errno)
	}
}

func TestWithoutLocksOnlyAFinishedStoreOpens(t *testing.T) {
	g, opts := oracle.Exponential(8), checkpoint.Options{MinItems: 1}
	finished, unfinished := t.TempDir(), t.TempDir()
	mustMine(t.Context(), t, finished, g, opts, nil)
	mustMine(t.Context(), t, unfinished, g, checkpoint.Options{RunOptions: checkpoint.RunOptions{MaxConnectors: 5}}, checkpoint.ErrLimit)
	for _, fault := range []unix.Errno{unix.ENOSYS, unix.ENOLCK, unix.EOPNOTSUPP} {
		t.Run(fault.Error(), func(t *testing.T) {
			failFlock(t, fault)
			ctx := t.Context()
			expectFinished(ctx, t, finished, answer(g, opts))
			mustMine(ctx, t, finished, g, opts, nil)

			const remedy = "mount it with locks"
			expectRefusal(t, unfinished, disk.ErrNoLocks, remedy, func() (kv.Info, error) { return kv.Stat(ctx, unfinished) })
			expectRefusal(t, unfinished, fault, remedy, func() (kv.Info, error) { return checkpoint.Resume(ctx, unfinished, opts.RunOptions) })
			fresh := t.TempDir()
			if _, err := checkpoint.Mine(ctx, fresh, g, opts); err == nil || !strings.Contains(err.Error(), fresh) || !strings.Contains(err.Error(), remedy) {
				t.Errorf("a new store: got %v", err)
			}
		})
	}
}
