package disk

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"syscall"
	"time"

	"github.com/cockroachdb/pebble/v2/vfs"
	"github.com/gofrs/flock"
)

// The reasons for which a lock is refused.
var (
	ErrWriter  = errors.New("a run is writing to it")
	ErrReaders = errors.New("it is being read, by a query or a server that keeps runs out " +
		"(one of an older cooma, or on a network file system)")
	ErrNoLocks = errors.New("its file system offers no locks")
)

// Unlocked stands for a lock where none is needed.
type Unlocked struct{}

// Close does nothing.
func (Unlocked) Close() error { return nil }

// LockShared keeps writers out until it is closed.
func LockShared(ctx context.Context, path string) (io.Closer, error) {
	if From(ctx) != vfs.Default {
		return Unlocked{}, nil
	}
	lock := flock.New(path, flock.SetPermissions(0o666))
	locked, err := lock.TryRLock()
	switch {
	case locked:
		return lock, nil
	case err == nil:
		return nil, ErrWriter
	}
	// A read-only copy may lack the file. No writer can be at work without one.
	if _, statErr := os.Stat(path); errors.Is(statErr, fs.ErrNotExist) {
		return Unlocked{}, nil
	}
	return nil, nameNoLocks(err)
}

// Locked reports whether a writer holds a lock. It creates nothing, and keeps writers out only for an instant.
func Locked(ctx context.Context, path string) (bool, error) {
	if From(ctx) != vfs.Default {
		return false, nil
	}
	probe := flock.New(path, flock.SetFlag(os.O_RDONLY))
	free, err := probe.TryRLock()
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return false, nil
	case err != nil:
		return false, nameNoLocks(err)
	}
	return !free, probe.Close()
}

// nameNoLocks marks the errors by which a file system says that it cannot lock at all.
func nameNoLocks(err error) error {
	if errors.Is(err, errors.ErrUnsupported) || errors.Is(err, syscall.ENOLCK) {
		return fmt.Errorf("%w (flock: %w)", ErrNoLocks, err)
	}
	return err
}

// LockFinished is LockShared for a store that no run will write to again, which is
// safe to read where there are no locks.
func LockFinished(ctx context.Context, path string) (io.Closer, error) {
	lock, err := LockShared(ctx, path)
	if errors.Is(err, ErrNoLocks) {
		return Unlocked{}, nil
	}
	return lock, err
}

// readerGrace lets a run start although readers look whether one is under way.
const readerGrace = time.Second

// LockExclusive keeps everyone else out until it is closed.
func LockExclusive(ctx context.Context, path string) (io.Closer, error) {
	if From(ctx) != vfs.Default {
		return Unlocked{}, nil
	}
	// NFS grants exclusive locks only on files that are open for writing.
	lock := flock.New(path, flock.SetFlag(os.O_CREATE|os.O_RDWR), flock.SetPermissions(0o666))
	for deadline := time.Now().Add(readerGrace); time.Now().Before(deadline); time.Sleep(2 * time.Millisecond) {
		if locked, err := lock.TryLock(); locked || err != nil {
			return lock, nameNoLocks(err)
		}
		if held, err := Locked(ctx, path); held || err != nil {
			return nil, cmp.Or(err, ErrWriter)
		}
	}
	return nil, ErrReaders
}
