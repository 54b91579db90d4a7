//go:build linux || darwin

package disk

import (
	"context"
	"fmt"
	"math"
	"runtime/debug"
	"syscall"

	"github.com/cockroachdb/pebble/v2/vfs"
	"golang.org/x/sys/unix"
)

// CanKeep fails with [ErrCannotKeep] where another machine could delete a kept file for good.
func CanKeep(ctx context.Context, dir string) error {
	if From(ctx) != vfs.Default {
		return nil
	}
	var stat unix.Statfs_t
	if err := unix.Statfs(dir, &stat); err != nil {
		return fmt.Errorf("%w on a file system of unknown kind (statfs: %w)", ErrCannotKeep, err)
	}
	if kind := networkKind(&stat); kind != "" {
		return fmt.Errorf("%w on %s", ErrCannotKeep, kind)
	}
	return nil
}

type mapping []byte

func mapFile(fd uintptr, size int64) (content, error) {
	if size == 0 {
		return mapping(nil), nil
	}
	data, err := unix.Mmap(int(fd), 0, int(min(size, math.MaxInt)), unix.PROT_READ, unix.MAP_SHARED)
	if err != nil {
		return nil, fmt.Errorf("%w, as it cannot map them (mmap: %w; see ulimit -v and vm.max_map_count)",
			ErrCannotKeep, err)
	}
	return mapping(data), nil
}

// releaseUnit is the most that the kernel maps around a page that is touched.
const releaseUnit = 2 << 20

// ReadAt is for a span inside the file. It hands the pages back, or all that was ever
// read would count as the process's memory.
func (m mapping) ReadAt(p []byte, offset int64) (n int, err error) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		if recover() != nil { // the disk failed, or the file was cut short
			n, err = 0, syscall.EIO
		}
	}()
	n = copy(p, m[offset:])
	from := max(int(offset)-releaseUnit, 0) &^ (releaseUnit - 1)
	_ = unix.Madvise(m[from:min(int(offset)+n+releaseUnit, len(m))], unix.MADV_DONTNEED)
	return n, nil
}

func (m mapping) Close() error {
	if m == nil {
		return nil
	}
	return unix.Munmap(m)
}
