package database

import (
	"cmp"
	"context"
	"errors"
	"time"

	"github.com/cooma/cooma/internal/disk"
)

const (
	// readerTimeout is how long a reader waits for a run's first checkpoint, or for one that it can catch.
	readerTimeout = 30 * time.Second
	readerPause   = 2 * time.Millisecond
)

var errAgain = errors.New("no checkpoint can be had just now")

// Open opens a store for reading, as of its last checkpoint, beside other readers and a run. It writes nothing.
func Open(ctx context.Context, dir string, cacheBytes int64) (*DB, error) {
	for deadline := time.Now().Add(readerTimeout); time.Now().Before(deadline); time.Sleep(readerPause) {
		d, err := newDB(ctx, dir, cacheBytes)
		if err == nil {
			err = d.read(ctx)
		}
		switch {
		case err == nil:
			return d, nil
		case !errors.Is(err, errAgain):
			return nil, err
		case ctx.Err() != nil:
			return nil, ctx.Err()
		}
	}
	return nil, Errorf(ErrBusy, "%s is busy: a run is writing to it, and %v; try again", dir, errAgain)
}

// Stat describes a store and says whether a run holds it, also where that run keeps readers out.
func Stat(ctx context.Context, dir string) (s Summary, running bool, err error) {
	d, err := newDB(ctx, dir, StoreCacheBytes)
	if err != nil {
		return s, false, err
	}
	if d.Marker.Format != 0 && !d.Exists() && d.probe(ctx) == nil && d.Running {
		return d.Marker, true, nil
	}
	if d, err = Open(ctx, dir, StoreCacheBytes); errors.Is(err, ErrBusy) {
		s, err = Peek(ctx, dir)
		return s, true, err
	} else if err != nil {
		return s, false, err
	}
	return d.State.Summary, d.Running, d.Close()
}

// Outdated reports whether the marker has passed the checkpoint that is open.
func (d *DB) Outdated() bool {
	now, err := readMarker(d.files, d.Dir)
	return err == nil && now.Checkpoint > d.State.Checkpoint
}

func (d *DB) probe(ctx context.Context) (err error) {
	d.Running, err = disk.Locked(ctx, d.lockPath())
	return err
}

func (d *DB) read(ctx context.Context) error {
	if d.Marker.Format == 0 {
		return errNoStore(d.Dir)
	}
	switch err := d.probe(ctx); {
	case d.Marker.Complete:
		return d.readFinished()
	case err != nil:
		return d.explainLock(err)
	case !d.Exists() && d.Running:
		return errAgain
	case !d.Exists():
		if now, err := Peek(ctx, d.Dir); err == nil && now.Checkpoint > 0 {
			return errAgain // the run ended between the two looks
		}
		return errNoStore(d.Dir)
	}
	why := disk.CanKeep(ctx, d.Dir)
	if why == nil {
		if why = d.readSnapshot(); !errors.Is(why, disk.ErrCannotKeep) {
			return why
		}
	}
	// Here a reader and a run must take turns.
	err := d.enter(ctx, disk.LockShared, false)
	if errors.Is(err, ErrBusy) {
		return Errorf(ErrBusy, "%s is busy: %v, and %v; wait for the run to end, or stop it",
			d.Dir, disk.ErrWriter, why)
	}
	d.Running = false
	return err
}

// readFinished needs no snapshot: a run writes to a finished store only to replace it.
func (d *DB) readFinished() error {
	err := d.openExisting(true)
	if (err != nil || !d.State.Complete) && d.replaced() {
		_ = d.ClosePebble() // it was only read
		return errAgain
	}
	return err
}

// replaced reports whether a run has begun to replace a store that was finished when it was opened.
func (d *DB) replaced() bool {
	if !d.Marker.Complete {
		return false
	}
	now, err := readMarker(d.files, d.Dir)
	return err == nil && (!now.Complete || now.Checkpoint != d.Marker.Checkpoint)
}

func (d *DB) readSnapshot() error {
	s := newSnapshot(d.files.FS, d.Dir)
	err := s.take()
	if err != nil && !errors.Is(err, disk.ErrCannotKeep) {
		err = d.Explain(err)
	}
	if err != nil {
		return cmp.Or(err, s.Close())
	}
	d.files.FS, d.hold = s, s
	if err = d.openExisting(true); err == nil {
		return nil
	}
	if s.changedSince() {
		err = errAgain
	}
	return cmp.Or(err, s.Close())
}
