package kv

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"syscall"

	"github.com/cockroachdb/pebble/v2"
	"github.com/cockroachdb/pebble/v2/sstable"
	"github.com/cockroachdb/pebble/v2/vfs"
	"github.com/klauspost/compress/zstd"

	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/internal/disk"
)

// database is a store's open Pebble database and its state.
type database struct {
	dir        string
	fuse       *disk.Fuse
	db         *pebble.DB
	state      state
	cacheBytes int64
}

// Caches are small because pages are read once. A merge may have thousands of shards open.
const (
	storeCacheBytes = 2 << 20
	shardCacheBytes = 64 << 10
)

func (d *database) open(readOnly bool) error {
	options := &pebble.Options{
		FS:                 d.fuse,
		ReadOnly:           readOnly,
		FormatMajorVersion: pebbleFormat,
		CacheSize:          d.cacheBytes,
		MemTableSize:       256 << 10,
		DisableWAL:         true, // every write is an ingestion
		DisableTableStats:  true,
		Logger:             fuseLogger{d.fuse},
		EventListener: &pebble.EventListener{
			BackgroundError: func(err error) {
				if !errors.Is(err, pebble.ErrCancelledCompaction) {
					_ = d.fuse.Blow(err)
				}
			},
			DataCorruption: func(pebble.DataCorruptionInfo) {}, // the read that met it fails
		},
	}
	options.Experimental.DisableIngestAsFlushable = func() bool { return true }
	options.Experimental.FileCacheShards = 1
	options.ApplyCompressionSettings(func() pebble.DBCompressionSettings { return pebble.DBCompressionNone })
	return survive(func() (err error) {
		d.db, err = pebble.Open(d.dir, options)
		return err
	})
}

var tableOptions = sstable.WriterOptions{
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

// survive turns a panic, which is how Pebble reports some faults, into an error.
func survive(do func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%v", cause)
		}
	}()
	return do()
}

// openExisting opens the database that m describes, and loads its state.
func (d *database) openExisting(m marker, readOnly bool) error {
	err := d.open(readOnly)
	if err == nil {
		err = d.get([]byte{spaceState}, func(value []byte) error { return json.Unmarshal(value, &d.state) })
	}
	if err == nil && d.state.Checkpoint < m.Checkpoint {
		err = fmt.Errorf("it ends at checkpoint %d of %d", d.state.Checkpoint, m.Checkpoint)
	}
	if err != nil {
		err = d.explain(err)
		_ = d.close()
	}
	return err
}

// explain says what a failure means for the user.
func (d *database) explain(err error) error {
	var known *kindError
	var system syscall.Errno
	switch fault := d.fuse.Err(); {
	case err == nil || errors.As(err, &known) || errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded):
		return err
	case fault != nil && (errors.As(fault, &system) || !pebble.IsCorruptionError(fault)):
		return fmt.Errorf("cannot write to %s: %w; its last checkpoint is intact, so free some space or mend the disk, and run again", d.dir, fault)
	case errors.As(err, &system) && !errors.Is(system, fs.ErrNotExist):
		return fmt.Errorf("cannot read %s: %w", d.dir, system)
	}
	return damaged(d.dir, err)
}

func (d *database) close() error {
	if d.db == nil {
		return nil
	}
	db := d.db
	d.db = nil
	return survive(db.Close)
}

// get shows use the value of a key that must exist.
func (d *database) get(key []byte, use func(value []byte) error) error {
	value, closer, err := d.db.Get(key)
	if err != nil {
		return err
	}
	return errors.Join(use(value), closer.Close())
}

// each visits the keys that begin with prefix.
func (d *database) each(prefix []byte, visit func(key, value []byte) error) error {
	it, err := d.db.NewIter(within(prefix...))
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

func (d *database) readInstance() (*graph.Graph, error) {
	var packed []byte
	err := d.each([]byte{spaceInstance}, func(_, chunk []byte) error {
		packed = append(packed, chunk...)
		return nil
	})
	if err != nil {
		return nil, d.explain(err)
	}
	data, err := zstd.DecodeTo(nil, packed)
	if err == nil && digest(data) != d.state.Instance {
		err = errors.New("its instance fails its checksum")
	}
	g := new(graph.Graph)
	if err == nil {
		err = g.UnmarshalBinary(data)
	}
	if err != nil {
		return nil, d.explain(err)
	}
	return g, nil
}

func digest(instance []byte) string {
	sum := sha256.Sum256(instance)
	return hex.EncodeToString(sum[:])
}

func newDatabase(files vfs.FS, dir string, cacheBytes int64) database {
	return database{dir: dir, fuse: &disk.Fuse{FS: files}, cacheBytes: cacheBytes}
}
