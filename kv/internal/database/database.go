package database

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"syscall"

	"github.com/cockroachdb/pebble/v2"
	"github.com/cockroachdb/pebble/v2/sstable"

	"github.com/cooma/cooma/internal/disk"
	"github.com/cooma/cooma/internal/memory"
)

// DB is a store's open Pebble database and its state.
type DB struct {
	Dir    string
	Fuse   *disk.Fuse
	Pebble *pebble.DB
	State  State
	Marker Summary // as it was found; its Checkpoint is 0 until the instance is stored

	Running bool // a run held the store when this reader opened it

	files      *files
	hold       io.Closer // a lock, or a snapshot
	cacheBytes int64
}

// Caches are small because pages are read once. A merge has many shards open.
const (
	StoreCacheBytes = 2 << 20
	ShardCacheBytes = 64 << 10
)

func (d *DB) open(readOnly bool) error {
	options := &pebble.Options{
		FS:                  d.Fuse,
		ReadOnly:            readOnly,
		FormatMajorVersion:  pebbleFormat,
		CacheSize:           d.cacheBytes,
		MemTableSize:        256 << 10,
		DisableWAL:          true, // every write is an ingestion
		DisableTableStats:   true,
		MaxManifestFileSize: 1 << 20, // each reader of a run replays it
		Logger:              fuseLogger{d.Fuse},
		EventListener: &pebble.EventListener{
			BackgroundError: func(err error) {
				if !errors.Is(err, pebble.ErrCancelledCompaction) {
					_ = d.Fuse.Blow(err)
				}
			},
			DataCorruption: func(pebble.DataCorruptionInfo) {}, // the read that met it fails
		},
	}
	if readOnly {
		options.MemTableSize = 16 << 10 // it stays empty, and a merge opens many
	}
	options.Experimental.DisableIngestAsFlushable = func() bool { return true }
	options.Experimental.FileCacheShards = 1
	options.ApplyCompressionSettings(func() pebble.DBCompressionSettings { return pebble.DBCompressionNone })
	return catchPanic(func() (err error) {
		d.Pebble, err = pebble.Open(d.Dir, options)
		return err
	})
}

// TableOptions are those of the tables that the database ingests.
var TableOptions = sstable.WriterOptions{
	TableFormat: pebbleFormat.MaxTableFormat(),
	Compression: sstable.NoCompression, // pages are front-coded, and compress little further
}

// fuseLogger makes Pebble's fatal errors ordinary ones. That is safe because
// nothing reaches the disk once the fuse is blown.
type fuseLogger struct{ fuse *disk.Fuse }

func (fuseLogger) Infof(string, ...any)  {}
func (fuseLogger) Errorf(string, ...any) {}
func (l fuseLogger) Fatalf(format string, args ...any) {
	_ = l.fuse.Blow(fmt.Errorf(format, args...))
}

// catchPanic turns a panic, which is how Pebble reports some faults, into an error.
func catchPanic(do func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%v", cause)
		}
	}()
	return do()
}

// Change runs a step that edits the manifest. Pebble can return nil from one that failed.
func (d *DB) Change(do func() error) error {
	_ = d.Fuse.Blow(catchPanic(do))
	return d.Fuse.Err()
}

// openExisting opens the database that the marker describes, and loads its state.
func (d *DB) openExisting(readOnly bool) error {
	err := d.open(readOnly)
	if err == nil {
		err = d.Get([]byte{SpaceState}, func(value []byte) error { return json.Unmarshal(value, &d.State) })
	}
	if err == nil && d.State.Checkpoint < d.Marker.Checkpoint {
		err = fmt.Errorf("it ends at checkpoint %d of %d", d.State.Checkpoint, d.Marker.Checkpoint)
	}
	if d.State.Checkpoint == d.Marker.Checkpoint { // a run may have announced its blocks since
		d.State.Blocks = max(d.State.Blocks, d.Marker.Blocks)
	}
	if err != nil {
		err = d.Explain(err)
		_ = d.ClosePebble()
	}
	return err
}

// Explain says what a failure means for the user.
func (d *DB) Explain(err error) error {
	var known explained
	var system syscall.Errno
	var short *memory.ShortError
	switch fault := d.Fuse.Err(); {
	case err == nil, errors.As(err, &known), errors.As(err, &short),
		errors.Is(err, context.Canceled), errors.Is(err, context.DeadlineExceeded):
		return err
	case fault != nil && (errors.As(fault, &system) || !pebble.IsCorruptionError(fault)):
		return fmt.Errorf("cannot write to %s: %w; its last checkpoint is intact, so %s, and run again",
			d.Dir, fault, disk.Remedy(fault))
	case errors.As(err, &system) && !errors.Is(system, fs.ErrNotExist):
		// As an explained error, a shard's fault does not get the name of the merge's own store.
		return Errorf(system, "cannot read %s: %v", d.Dir, system)
	case d.replaced():
		return Errorf(ErrBusy, "%s was replaced while it was read; try again", d.Dir)
	}
	return damaged(d.Dir, err)
}

// ClosePebble closes the database, and keeps the lock.
func (d *DB) ClosePebble() error {
	if d.Pebble == nil {
		return nil
	}
	db := d.Pebble
	d.Pebble = nil
	return catchPanic(db.Close)
}

// Get shows use the value of a key that must exist.
func (d *DB) Get(key []byte, use func(value []byte) error) error {
	value, closer, err := d.Pebble.Get(key)
	if err != nil {
		return err
	}
	return errors.Join(use(value), closer.Close())
}

// Each visits the keys that begin with prefix.
func (d *DB) Each(prefix []byte, visit func(key, value []byte) error) error {
	it, err := d.Pebble.NewIter(Within(prefix...))
	if err != nil {
		return err
	}
	for ok := it.First(); ok && err == nil; ok = it.Next() {
		var value []byte
		if value, err = it.ValueAndErr(); err == nil {
			err = visit(it.Key(), value)
		}
	}
	return cmp.Or(err, it.Close())
}
