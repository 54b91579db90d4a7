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
	writer      *Writer
	most, limit int // the bytes that it may hold, and holds for now
}

// flushed is a run that is written but not yet committed.
type flushed struct {
	database.Run
	path   string
	totals pages.Totals
}

// NewBuffer returns a buffer of about this many bytes. Each may be used by one goroutine.
func (w *Writer) NewBuffer(bytes int) work.Buffer {
	most := min(bytes, w.tuning.BufferBytes)
	return &buffer{Sorter: pages.Sorter{Form: w.State.Form}, writer: w,
		most: most, limit: bufferLimit(w.State.NextRun, most)}
}

// bufferLimit returns the size of a buffer once a store has had this many runs. A small one
// sorts in the cache and touches little fresh memory; a large one only spares the merge runs.
func bufferLimit(runs uint32, most int) int {
	switch {
	case runs < 32:
		return min(4<<20, most)
	case runs < 256:
		return min(16<<20, most)
	}
	return most
}

func (b *buffer) Add(vertices []uint32, edges, items int) error {
	b.AddConnector(vertices, edges, items, b.limit)
	return b.flushIfFull()
}

func (b *buffer) AddBits(words []uint64, edges, items int) error {
	b.Sorter.AddBits(words, edges, items, b.limit)
	return b.flushIfFull()
}

func (b *buffer) flushIfFull() error {
	if b.Bytes() >= b.limit {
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
	b.limit = bufferLimit(f.ID, b.most)
	var err error
	f.path, err = w.writeTable(func(t *table) error {
		out := newPageTable(t, database.RunPrefix(f.ID), w.tuning.PageBytes)
		err := cmp.Or(b.Each(out.Add), out.Flush())
		f.Bytes, f.totals = out.bytes, out.Totals()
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
