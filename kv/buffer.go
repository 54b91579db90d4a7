package kv

import "github.com/cooma/cooma/internal/work"

// buffer gathers one worker's connectors, and writes them out as sorted runs.
type buffer struct {
	sorter
	writer *Writer
	limit  int
}

// flushed is a run that is written but not yet committed.
type flushed struct {
	run
	path   string
	totals totals
}

// NewBuffer returns a buffer of about this many bytes. Each may be used by one goroutine.
func (w *Writer) NewBuffer(bytes int) work.Buffer {
	return &buffer{writer: w, limit: min(bytes, w.tuning.BufferBytes)}
}

func (b *buffer) Add(vertices []uint32, edges, items int) error {
	if len(b.entries) == cap(b.entries) {
		b.grow()
	}
	at := len(b.arena)
	b.arena = appendKey(b.arena, vertices)
	b.finishRecord(at, edges, items)
	if b.bytes() >= b.limit {
		return b.Flush()
	}
	return nil
}

// grow goes from a small start straight to full size, of which only the part
// that gets used becomes resident. Doubling would leave as much again in garbage.
func (b *buffer) grow() {
	const start = 1 << 10
	if len(b.entries) >= start {
		most := b.limit/entryBytes + 1
		b.entries, b.spare = append(make([]entry, 0, most), b.entries...), make([]entry, 0, most)
		b.arena = append(make([]byte, 0, max(b.limit/2, len(b.arena))), b.arena...)
	}
}

func (b *buffer) Flush() error {
	if len(b.entries) == 0 {
		return nil
	}
	defer b.reset()
	w := b.writer
	f := flushed{run: run{ID: w.newRunID()}}
	var err error
	f.path, err = w.writeTable(func(t *table) error {
		pages := newPageTable(t, runPrefix(f.ID), w.tuning.PageBytes)
		err := firstError(b.each(pages.add), pages.flush())
		f.Bytes, f.totals = pages.bytes, pages.totals
		return err
	})
	if err != nil {
		// These connectors are lost, so no later checkpoint may claim them.
		return w.explain(w.fuse.Blow(err))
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
