package disk

import (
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
	ErrReaders = errors.New("it is being read (by a query or a server)")
	ErrNoLocks = errors.New("its file system offers no locks")
)

type unlocked struct{}

func (unlocked) Close() error { return nil }

// LockShared keeps writers out until it is closed.
func LockShared(ctx context.Context, path string) (io.Closer, error) {
	if From(ctx) != vfs.Default {
		return unlocked{}, nil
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
		return unlocked{}, nil
	}
	return nil, nameNoLocks(err)
}

// nameNoLocks marks the errors by which a file system says that it cannot lock at all.
func nameNoLocks(err error) error {
	if errors.Is(err, errors.ErrUnsupported) || errors.Is(err, syscall.ENOLCK) {
		return fmt.Errorf("%w (flock: %w)", ErrNoLocks, err)
	}
	return err
}

// LockFinished is LockShared for a store that no run will write to again, which is safe to read where there are no locks.
func LockFinished(ctx context.Context, path string) (io.Closer, error) {
	lock, err := LockShared(ctx, path)
	if errors.Is(err, ErrNoLocks) {
		return unlocked{}, nil
	}
	return lock, err
}

// readerGrace lets a run start although something polls the store's progress.
const readerGrace = time.Second

// LockExclusive keeps everyone else out until it is closed.
func LockExclusive(ctx context.Context, path string) (io.Closer, error) {
	if From(ctx) != vfs.Default {
		return unlocked{}, nil
	}
	// NFS grants exclusive locks only on files that are open for writing.
	lock := flock.New(path, flock.SetFlag(os.O_CREATE|os.O_RDWR), flock.SetPermissions(0o666))
	for deadline := time.Now().Add(readerGrace); time.Now().Before(deadline); time.Sleep(2 * time.Millisecond) {
		if locked, err := lock.TryLock(); locked || err != nil {
			return lock, nameNoLocks(err)
		}
		probe, err := LockShared(ctx, path)
		if err != nil {
			return nil, err
		}
		if err := probe.Close(); err != nil {
			return nil, err
		}
	}
	return nil, ErrReaders
}
