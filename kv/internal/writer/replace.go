package writer

import (
	"errors"
	"io/fs"

	"github.com/cooma/cooma/internal/disk"
	"github.com/cooma/cooma/kv/internal/database"
	"github.com/cooma/cooma/kv/internal/labels"
)

// A store is replaced inside its own database. One ingestion adds the new instance and state and drops every
// old key, so at any moment the folder holds the old store whole, or the first checkpoint of the new one.

// beginReplacing opens the old store for writing, and changes none of its keys.
func (w *Writer) beginReplacing() error {
	// The marker may fall behind the database, but must not call the new store
	// complete, or let an older release open it.
	w.Marker = w.State.Summary
	w.Marker.Format, w.Marker.Complete = database.CurrentFormat, false
	if err := w.Mark(w.Marker); err != nil {
		return err
	}
	if err := disk.SyncDir(w.Fuse, w.Dir); err != nil {
		return err
	}
	err := w.reopen()
	w.nextRun = 0
	return err
}

func (w *Writer) removeLabels() error {
	if err := w.Fuse.Remove(w.Fuse.PathJoin(w.Dir, labels.Name)); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}
