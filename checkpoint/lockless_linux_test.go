package checkpoint_test

import (
	"errors"
	"runtime"
	"strings"
	"testing"
	"unsafe"

	"golang.org/x/sys/unix"

	"github.com/cooma/cooma/checkpoint"
	"github.com/cooma/cooma/internal/disk"
	"github.com/cooma/cooma/internal/testkit/oracle"
	"github.com/cooma/cooma/internal/work"
	"github.com/cooma/cooma/kv"
)

// failCall has the kernel fail each such system call of this test's goroutine, whose thread ends with it.
func failCall(t *testing.T, call uint32, fault unix.Errno) {
	runtime.LockOSThread()
	filter := []unix.SockFilter{
		{Code: unix.BPF_LD | unix.BPF_W | unix.BPF_ABS}, // the number of the call
		{Code: unix.BPF_JMP | unix.BPF_JEQ | unix.BPF_K, K: call, Jf: 1},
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
			failCall(t, unix.SYS_FLOCK, fault)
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

func TestWhereFilesCannotBeKeptReadersAndRunsTakeTurns(t *testing.T) {
	failCall(t, unix.SYS_STATFS, unix.ENOSYS)
	ctx, dir, g := t.Context(), t.TempDir(), oracle.Exponential(8)
	mustMine(ctx, t, dir, g, checkpoint.Options{RunOptions: checkpoint.RunOptions{MaxConnectors: 5}}, checkpoint.ErrLimit)
	reader, err := kv.Open(ctx, dir)
	if err != nil {
		t.Fatal(err)
	}
	expectRefusal(t, dir, kv.ErrBusy, "being read", func() (kv.Info, error) { return checkpoint.Resume(ctx, dir, checkpoint.RunOptions{}) })
	if err := reader.Close(); err != nil {
		t.Fatal(err)
	}
	run, err := kv.OpenWriter(ctx, work.Target{Dir: dir})
	if err != nil {
		t.Fatal(err)
	}
	defer run.Close()
	if _, err := kv.Open(ctx, dir); !errors.Is(err, kv.ErrBusy) || !strings.Contains(err.Error(), "cannot keep the files") {
		t.Errorf("during a run: %v", err)
	}
	if info, err := kv.Stat(ctx, dir); err != nil || !info.Running || info.Connectors == 0 {
		t.Errorf("during a run: %+v, %v", info, err)
	}
}
