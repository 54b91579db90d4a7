package database

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/cooma/cooma/internal/disk"
	"github.com/cooma/cooma/internal/work"
)

// Claim locks a store for a run. Until Create or Reopen it changes nothing in one that exists.
func Claim(ctx context.Context, target work.Target) (*DB, error) {
	d, err := newDB(ctx, target.Dir, StoreCacheBytes)
	switch {
	case err != nil:
		return nil, err
	case !d.Exists() && !target.Create:
		return nil, errNoStore(d.Dir)
	case !d.Exists():
		if err := disk.MakeDir(d.Fuse.FS, d.Dir); err != nil {
			return nil, err
		}
	case d.Marker.Complete && !target.Overwrite:
		// A finished store is only read, so it may be in use or read-only.
		return d, d.enter(ctx, disk.LockFinished, false)
	}
	return d, d.enter(ctx, disk.LockExclusive, target.Overwrite)
}

// Peek describes a store by its marker alone, which needs no lock.
func Peek(ctx context.Context, dir string) (Summary, error) { return readMarker(disk.From(ctx), dir) }

// newDB reads the marker before the lock is taken, to keep a lock file out of folders that are not ours.
func newDB(ctx context.Context, dir string, cacheBytes int64) (*DB, error) {
	m, err := Peek(ctx, dir)
	below := &files{FS: disk.From(ctx)}
	return &DB{Dir: dir, Fuse: &disk.Fuse{FS: below}, files: below, hold: disk.Unlocked{},
		Marker: m, cacheBytes: cacheBytes}, err
}

// enter takes the lock, and then opens for reading the database that is there, if any.
// One that is to be overwritten may be damaged, and then counts as none: there is nothing to keep whole.
func (d *DB) enter(ctx context.Context, lock func(context.Context, string) (io.Closer, error),
	overwrite bool) (err error) {
	if d.hold, err = lock(ctx, d.lockPath()); err != nil {
		return d.explainLock(err)
	}
	if d.Marker, err = Peek(ctx, d.Dir); err == nil && d.Exists() {
		err = d.openExisting(true)
	}
	if overwrite && errors.Is(err, ErrDamaged) {
		d.Marker, d.State = Summary{}, State{}
	} else if err != nil {
		return cmp.Or(err, d.hold.Close())
	}
	return nil
}

func (d *DB) lockPath() string { return d.Fuse.PathJoin(d.Dir, lockFile) }

func (d *DB) explainLock(err error) error {
	switch {
	case errors.Is(err, disk.ErrWriter) || errors.Is(err, disk.ErrReaders):
		return Errorf(ErrBusy, "%s is busy: %v; wait for that to end, or stop it", d.Dir, err)
	case errors.Is(err, disk.ErrNoLocks):
		return fmt.Errorf("cannot lock %s: %w, and without them a store can only be read, once it is finished; "+
			"mount it with locks (Lustre: flock; NFS: a running lock service), "+
			"or work on a local disk and copy the finished store here", d.Dir, err)
	}
	return err
}

// Exists reports whether the store held an instance when it was opened.
func (d *DB) Exists() bool { return d.Marker.Checkpoint > 0 }

// Create opens an empty database for writing. The marker comes first, so that a later run knows the folder for ours.
func (d *DB) Create(first Summary) error {
	if err := d.Mark(first); err != nil {
		return err
	}
	// These files are of an interrupted creation, or of a damaged store.
	if err := removeMatching(d.Fuse, d.Dir, pebbleFile); err != nil {
		return err
	}
	if err := disk.SyncDir(d.Fuse, d.Dir); err != nil {
		return err
	}
	return d.files.syncOnce(d.Dir, func() error { return d.open(false) })
}

// Reopen opens for writing a database that ClosePebble has closed.
func (d *DB) Reopen() error {
	// Pebble's logs are empty here, yet it would flush them on opening, and retry for ever on a full disk.
	if err := removeMatching(d.Fuse, d.Dir, logFile); err != nil {
		return d.Explain(err)
	}
	return d.openExisting(false)
}

// Mark replaces the marker.
func (d *DB) Mark(s Summary) error { return writeMarker(d.Fuse, d.Dir, s) }

// Close releases the store.
func (d *DB) Close() error { return cmp.Or(d.ClosePebble(), d.hold.Close()) }
