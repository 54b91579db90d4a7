package kv

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"io"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/cockroachdb/pebble/v2"

	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/internal/disk"
	"github.com/cooma/cooma/internal/tuning"
	"github.com/cooma/cooma/internal/work"
)

// writer is the work.Store that package checkpoint fills.
type writer struct {
	database
	tuning   tuning.Settings
	lock     io.Closer
	marker   marker // as it was found
	writable bool
	graph    *graph.Graph
	queue    *queue
	tables   atomic.Uint64 // names temporary files

	mu      sync.Mutex
	nextRun uint32
	flushed []flushed
	syncing []chan struct{}
}

// OpenWriter is for package checkpoint. Its types are internal, so other programs have no use for it.
func OpenWriter(ctx context.Context, target work.Target) (work.Store[Info], error) {
	w, err := openWriter(ctx, target)
	if err != nil {
		return nil, err
	}
	return w, nil
}

// openWriter locks a store. Until Create or Resume it changes nothing in one that exists.
func openWriter(ctx context.Context, target work.Target) (*writer, error) {
	files := disk.From(ctx)
	w := &writer{database: newDatabase(files, target.Dir, storeCacheBytes), tuning: tuning.From(ctx)}
	// The first look keeps a lock file out of folders that are not ours.
	m, err := readMarker(files, w.dir)
	switch {
	case err != nil:
		return nil, err
	case m.Checkpoint == 0 && !target.Create:
		return nil, errNoStore(w.dir)
	case m.Checkpoint == 0:
		if err := disk.MakeDir(files, w.dir); err != nil {
			return nil, err
		}
	}
	// A finished store is only read, so it may be in use or read-only.
	lock := disk.LockExclusive
	if m.Complete {
		lock = disk.LockShared
	}
	if w.lock, err = lock(ctx, files.PathJoin(w.dir, lockFile)); err != nil {
		return nil, explainLock(w.dir, err)
	}
	if w.marker, err = readMarker(files, w.dir); err == nil && w.Exists() {
		err = w.openExisting(w.marker, true)
	}
	if err != nil {
		return nil, cmp.Or(err, w.lock.Close())
	}
	return w, nil
}

func explainLock(dir string, err error) error {
	if errors.Is(err, disk.ErrWriter) || errors.Is(err, disk.ErrReaders) {
		return errorOf(ErrBusy, "%s is busy: %v; wait for that to end, or stop it", dir, err)
	}
	return err
}

// Exists reports whether the store held an instance when it was opened.
func (w *writer) Exists() bool { return w.marker.Checkpoint > 0 }

// Info describes the store as of its last commit.
func (w *writer) Info() Info { return w.state.Info }

// Cursor returns where the search stood at the last commit.
func (w *writer) Cursor() work.Cursor { return w.state.Cursor }

// Graph returns the store's instance.
func (w *writer) Graph() (g *graph.Graph, err error) {
	if w.graph == nil {
		w.graph, err = w.readInstance()
	}
	return w.graph, err
}

// Resume readies an existing store for more commits, and clears away what the last run left.
func (w *writer) Resume() error {
	if w.state.FromShards && !w.state.Complete {
		return errorOf(ErrMismatch, "%s is an unfinished merge; run the same cooma merge again", w.dir)
	}
	return w.reopen()
}

func (w *writer) reopen() error {
	if w.marker.Complete {
		return nil
	}
	if err := cmp.Or(w.close(), w.clearTempFolder()); err != nil {
		return w.explain(err)
	}
	// Pebble's logs are empty here, yet it would flush them on opening, and retry for ever on a full disk.
	if err := removeMatching(w.fuse, w.dir, logFile); err != nil {
		return w.explain(err)
	}
	if err := w.openExisting(w.marker, false); err != nil {
		return err
	}
	w.nextRun = w.state.NextRun
	return w.explain(w.dropDeadRuns())
}

func (w *writer) clearTempFolder() error {
	w.writable = true
	temp := w.fuse.PathJoin(w.dir, tempFolder)
	return w.fuse.Blow(cmp.Or(w.fuse.RemoveAll(temp), w.fuse.MkdirAll(temp, 0o777)))
}

// Commit makes a checkpoint of the flushed connectors, the queue's changes and the cursor.
func (w *writer) Commit(c work.Checkpoint) error {
	taken, err := w.closeQueue()
	if err != nil {
		return w.explain(err)
	}
	next := w.state
	next.Cursor, next.Blocks, next.BlocksDone = c.Cursor, c.Blocks, c.BlocksDone
	next.NextTask += uint64(len(c.Tasks))
	next.Runs = slices.Clone(next.Runs)
	var paths []string
	for _, f := range w.flushed {
		next.Runs, paths = append(next.Runs, f.run), append(paths, f.path)
		next.add(f.totals)
	}
	w.flushed = nil
	return w.commit(next, paths, func(t *table) error { return writeQueueChanges(t, taken, c.Tasks, w.state.NextTask) })
}

// commit ingests the tables and the next state in one atomic step. afterState
// may add keys that sort after the state's.
func (w *writer) commit(next state, paths []string, afterState func(*table) error) error {
	next.Checkpoint++
	next.NextRun = w.nextRun
	path, err := w.writeTable(func(t *table) error {
		value, err := json.Marshal(next)
		if err = cmp.Or(err, t.Set([]byte{spaceState}, value)); err != nil || afterState == nil {
			return err
		}
		return afterState(t)
	})
	if err = cmp.Or(err, w.awaitSyncs()); err == nil {
		err = w.change(func() error { return w.ingest(append(paths, path), next.Complete) })
	}
	if err != nil {
		return w.explain(err)
	}
	w.state = next
	if next.Complete {
		return nil // Close marks it, once nothing is left to clear away
	}
	return w.explain(w.mark())
}

func (w *writer) ingest(paths []string, last bool) error {
	if !last {
		return w.db.Ingest(context.Background(), paths)
	}
	scaffolding := pebble.KeyRange{Start: []byte{spaceRuns}, End: []byte{spaceTasks + 1}}
	_, err := w.db.IngestAndExcise(context.Background(), paths, nil, nil, scaffolding)
	return err
}

// change runs a step that edits the manifest. Pebble can return nil from one that failed.
func (w *writer) change(do func() error) error {
	_ = w.fuse.Blow(survive(do))
	return w.fuse.Err()
}

func (w *writer) mark() error {
	return writeMarker(w.fuse, w.dir, marker{w.state.Info, w.state.Checkpoint})
}

// Close releases the store. What was not committed is dropped.
func (w *writer) Close() error {
	_, err := w.closeQueue()
	_ = w.awaitSyncs()
	err = cmp.Or(err, w.close())
	if w.writable {
		// This goes round the fuse: nothing refers to these files, and a full disk needs the room.
		err = cmp.Or(err, w.fuse.Blow(w.fuse.RemoveAll(w.fuse.PathJoin(w.dir, tempFolder))))
		if err == nil && w.state.Complete {
			err = w.mark()
		}
	}
	return w.explain(cmp.Or(err, w.lock.Close()))
}
