package disk

import (
	"syscall"
	"testing"

	"github.com/cockroachdb/pebble/v2/vfs"
	"github.com/cockroachdb/pebble/v2/vfs/errorfs"
)

func TestOnlyOnWindowsARenameWaitsForAReader(t *testing.T) {
	defer func(was bool) { windows = was }(windows)
	for _, windows = range []bool{true, false} {
		refusals := 3
		fuse := &Fuse{FS: errorfs.Wrap(vfs.NewMem(), errorfs.InjectorFunc(func(op errorfs.Op) error {
			if op.Kind == errorfs.OpRename && refusals > 0 {
				refusals--
				return syscall.Errno(windowsSharingViolation)
			}
			return nil
		}))}
		if err := Replace(fuse, "marker", "temp", []byte("new")); (err == nil) != windows || (fuse.Err() == nil) != windows {
			t.Errorf("on Windows: %v; got %v", windows, err)
		}
	}
}
