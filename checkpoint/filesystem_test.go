package checkpoint_test

import (
	"strings"
	"syscall"
	"testing"

	"github.com/cockroachdb/pebble/v2/vfs"
	"github.com/cockroachdb/pebble/v2/vfs/errorfs"
)

// failing fails every operation of one kind.
func failing(files vfs.FS, kind errorfs.OpKind, fault syscall.Errno) vfs.FS {
	return errorfs.Wrap(files, errorfs.InjectorFunc(func(op errorfs.Op) error {
		if op.Kind == kind {
			return fault
		}
		return nil
	}))
}

func TestNoJobNeedsHardLinks(t *testing.T) {
	for name, s := range scenarios() {
		for _, fault := range []syscall.Errno{syscall.EPERM, syscall.EACCES, syscall.ENOSYS, syscall.EOPNOTSUPP, syscall.EXDEV, syscall.EMLINK} {
			t.Run(name+" "+fault.Error(), func(t *testing.T) {
				files := vfs.NewCrashableMem()
				ctx := tinyOn(failing(files, errorfs.OpLink, fault))
				s.prepare(ctx, t)
				info, err := s.do(ctx, nil)
				if err != nil {
					t.Fatal(err)
				}
				// The copies must be as durable as links.
				s.recovers(t, files.CrashClone(vfs.CrashCloneCfg{}), info.Connectors)
			})
		}
	}
}

func TestAFailedWriteGetsTheAdviceThatFits(t *testing.T) {
	for fault, advice := range map[syscall.Errno]string{
		syscall.ENOSPC: "free some space",
		syscall.EDQUOT: "free some space or have the quota raised",
		syscall.EMFILE: "ulimit -n",
		syscall.EFBIG:  "ulimit -f",
		syscall.EROFS:  "writable",
		syscall.EPERM:  "writable",
		syscall.EIO:    "mend",
	} {
		_, err := scenarios()["mine"].do(tinyOn(failing(vfs.NewMem(), errorfs.OpFileWrite, fault)), nil)
		full := fault == syscall.ENOSPC || fault == syscall.EDQUOT
		if err == nil || !strings.Contains(err.Error(), advice) || strings.Contains(err.Error(), "space") != full {
			t.Errorf("%v: got %v", fault, err)
		}
	}
}
