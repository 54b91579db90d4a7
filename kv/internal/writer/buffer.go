package writer

import (
	"cmp"

	"github.com/cooma/cooma/internal/work"
	"github.com/cooma/cooma/kv/internal/database"
	"github.com/cooma/cooma/kv/internal/pages"
)

// buffer gathers one worker's connectors, and writes them out as sorted runs.
type buffer struct {
	pages.Sorter
	writer *Writer
	limit  int
}

// flushed is a run that is written but not yet committed.
type flushed struct {
	database.Run
	path   string
	totals pages.Totals
}

// NewBuffer returns a buffer of about this many bytes. Each may be used by one goroutine.
func (w *Writer) NewBuffer(bytes int) work.Buffer {
	return &buffer{Sorter: pages.Sorter{BitmapsFrom: w.State.BitmapsFrom}, writer: w, limit: min(bytes, w.tuning.BufferBytes)}
}

func (b *buffer) Add(vertices []uint32, edges, items int) error {
	if b.AddConnector(vertices, edges, items, b.limit); b.Bytes() >= b.limit {
		return b.Flush()
	}
	return nil
}

func (b *buffer) Flush() error {
	if b.Len() == 0 {
		return nil
	}
	defer b.Reset()
	w := b.writer
	f := flushed{Run: database.Run{ID: w.newRunID()}}
	var err error
	f.path, err = w.writeTable(func(t *table) error {
		out := newPageTable(t, database.RunPrefix(f.ID), w.tuning.PageBytes)
		err := cmp.Or(b.Each(out.add), out.Flush())
		f.Bytes, f.totals = out.bytes, out.tally.Totals()
		return err
	})
	if err != nil {
		// These connectors are lost, so no later checkpoint may claim them.
		return w.Explain(w.Fuse.Blow(err))
	}
	w.mu.Lock()
	defer w.mu.Unlock()
	w.flushed = append(w.flushed, f)
	return nil
}

func (w *Writer) newRunID() uint32 {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.nextRun++
	return w.nextRun - 1
}
