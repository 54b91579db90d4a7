// Package writer fills a store: with its instance, with sorted runs at each checkpoint, and at last with their merge.
package writer

import (
	"cmp"
	"context"
	"encoding/json"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/cockroachdb/pebble/v2"

	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/internal/tuning"
	"github.com/cooma/cooma/internal/work"
	"github.com/cooma/cooma/kv/internal/database"
	"github.com/cooma/cooma/kv/internal/holdings"
)

// Writer is the store that a run fills.
type Writer struct {
	*database.DB
	tuning     tuning.Settings
	writable   bool
	queue      *queue
	held       *holdings.Table // of a small instance that this writer stored
	tables     atomic.Uint64   // names temporary files
	openTables chan struct{}   // has a token for each table that is not yet synced and closed

	mu      sync.Mutex
	nextRun uint32
	flushed []flushed
	syncing []chan struct{}
}

// Open locks a store. Until Create or Resume it changes nothing in one that exists.
func Open(ctx context.Context, target work.Target) (*Writer, error) {
	db, err := database.Claim(ctx, target)
	if err != nil {
		return nil, err
	}
	return &Writer{DB: db, tuning: tuning.From(ctx), openTables: make(chan struct{}, database.DescriptorShare())}, nil
}

// IsUnfinishedMerge reports whether only a merge can go on with the store.
func (w *Writer) IsUnfinishedMerge() bool { return w.State.FromShards && !w.State.Complete }

// Spec returns what is mined.
func (w *Writer) Spec() work.Spec { return w.State.Spec }

// Forecast returns what was expected at the last commit.
func (w *Writer) Forecast() work.Forecast { return w.State.Forecast }

// Cursor returns where the search stood at the last commit.
func (w *Writer) Cursor() work.Cursor { return w.State.Cursor }

// Graph reads the store's instance. The writer keeps no hold on it, nor on a large one that it is given.
func (w *Writer) Graph() (*flat.Graph, error) { return w.Instance().Whole() }

// Resume readies an existing store for more commits, and clears away what the last run left.
func (w *Writer) Resume() error {
	if w.IsUnfinishedMerge() {
		return database.Errorf(database.ErrMismatch, "%s is an unfinished merge; run the same cooma merge again", w.Dir)
	}
	return w.reopen()
}

func (w *Writer) reopen() error {
	if w.Marker.Complete {
		return nil
	}
	if err := cmp.Or(w.ClosePebble(), w.clearTempFolder()); err != nil {
		return w.Explain(err)
	}
	if err := w.Reopen(); err != nil {
		return err
	}
	w.nextRun = w.State.NextRun
	return w.Explain(w.dropDeadRuns())
}

func (w *Writer) clearTempFolder() error {
	w.writable = true
	temp := w.Fuse.PathJoin(w.Dir, tempFolder)
	return w.Fuse.Blow(cmp.Or(w.Fuse.RemoveAll(temp), w.Fuse.MkdirAll(temp, 0o777)))
}

// Announce puts the number of blocks in the marker. That takes one sync, where a checkpoint takes four.
func (w *Writer) Announce(blocks int) error {
	w.State.Blocks = blocks
	return w.Explain(w.Mark(w.State.Summary))
}

// Commit makes a checkpoint of the flushed connectors, the queue's changes and the cursor.
func (w *Writer) Commit(c work.Checkpoint) error {
	taken, err := w.closeQueue()
	if err != nil {
		return w.Explain(err)
	}
	next := w.State
	next.Cursor, next.Blocks, next.BlocksDone = c.Cursor, c.Blocks, c.BlocksDone
	next.Forecast = c.Forecast
	next.NextTask += uint64(len(c.Tasks))
	next.Runs = slices.Clone(next.Runs)
	var paths []string
	for _, f := range w.flushed {
		next.Runs, paths = append(next.Runs, f.Run), append(paths, f.path)
		next.Add(f.totals)
	}
	w.flushed = nil
	if c.Plan != nil {
		path, err := w.writeTable(func(t *table) error { return writePlan(t, c.Plan) })
		if err != nil {
			return w.Explain(err)
		}
		paths = append(paths, path)
	}
	return w.commit(next, paths, func(t *table) error { return writeQueueChanges(t, taken, c.Tasks, w.State.NextTask) })
}

func writePlan(t *table, parts [][]byte) error {
	for shard, part := range parts {
		if err := t.Set(database.PlanKey(shard), part); err != nil {
			return err
		}
	}
	return nil
}

var (
	allKeys = pebble.KeyRange{Start: []byte{database.SpaceConnectors}, End: []byte{database.SpaceTasks + 1}}
	// workingKeys are of use only to an unfinished store, but for the state, which each commit writes anew.
	workingKeys = pebble.KeyRange{Start: []byte{database.SpacePlan}, End: allKeys.End}
)

// commit ingests the tables and the next state in one atomic step. afterState
// may add keys that sort after the state's.
func (w *Writer) commit(next database.State, paths []string, afterState func(*table) error) error {
	var drop pebble.KeyRange
	if next.Complete {
		drop = workingKeys
	}
	return w.commitDropping(drop, next, paths, afterState)
}

// commitDropping is commit that also drops, in the same step, the old keys of a range, if that is not zero.
func (w *Writer) commitDropping(drop pebble.KeyRange, next database.State,
	paths []string, afterState func(*table) error) error {
	next.Checkpoint++
	next.NextRun = w.nextRun
	path, err := w.writeTable(func(t *table) error {
		value, err := json.Marshal(next)
		if err = cmp.Or(err, t.Set([]byte{database.SpaceState}, value)); err != nil || afterState == nil {
			return err
		}
		return afterState(t)
	})
	if err = cmp.Or(err, w.awaitSyncs()); err == nil {
		err = w.Change(func() error { return w.ingest(append(paths, path), drop) })
	}
	if err != nil {
		return w.Explain(err)
	}
	w.State = next
	if next.Complete {
		return nil // Close marks it, once nothing is left to clear away
	}
	return w.Explain(w.Mark(w.State.Summary))
}

func (w *Writer) ingest(paths []string, drop pebble.KeyRange) error {
	if !drop.Valid() {
		return w.Pebble.Ingest(context.Background(), paths)
	}
	_, err := w.Pebble.IngestAndExcise(context.Background(), paths, nil, nil, drop)
	return err
}

// Close releases the store. What was not committed is dropped.
func (w *Writer) Close() error {
	_, err := w.closeQueue()
	_ = w.awaitSyncs()
	err = cmp.Or(err, w.ClosePebble())
	if w.writable {
		// This works even after a failed write: nothing refers to these files, and a full disk needs the space.
		err = cmp.Or(err, w.Fuse.Blow(w.Fuse.RemoveAll(w.Fuse.PathJoin(w.Dir, tempFolder))))
		if err == nil && w.State.Complete {
			err = w.Mark(w.State.Summary)
		}
	}
	return w.Explain(cmp.Or(err, w.DB.Close()))
}
