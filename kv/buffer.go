package kv

import (
	"cmp"
	"slices"

	"github.com/cooma/cooma/internal/work"
)

// buffer gathers one worker's connectors, and writes them out as sorted runs.
type buffer struct {
	sorter
	writer *writer
	limit  int
}

// flushed is a run that is written but not yet committed.
type flushed struct {
	run
	path   string
	totals totals
}

// NewBuffer returns a buffer of about this many bytes. Each may be used by one goroutine.
func (w *writer) NewBuffer(bytes int) work.Buffer {
	return &buffer{writer: w, limit: min(bytes, w.tuning.BufferBytes)}
}

func (b *buffer) Add(vertices []uint32, edges, items int) error {
	if room := maxOrderedBytes*(len(vertices)+5) + slack; cap(b.arena)-len(b.arena) < room {
		b.arena = slices.Grow(b.arena, max(room, b.growth(len(b.arena))))
	}
	if len(b.entries) == cap(b.entries) {
		b.entries = slices.Grow(b.entries, b.growth(len(b.entries)))
	}
	at := len(b.arena)
	b.arena = appendKey(b.arena, vertices)
	b.finishRecord(at, edges, items)
	if b.bytes() >= b.limit {
		return b.Flush()
	}
	return nil
}

// growth says how much to add to a full part of the buffer: three times as much
// again, for fresh memory is dear, but no more than the limit will let it use.
func (b *buffer) growth(length int) int {
	return 64 + int(float64(length)*min(3, 1.05*float64(b.limit)/float64(b.bytes()+1)-1))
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
		err := cmp.Or(b.each(pages.add), pages.flush())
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

func (w *writer) newRunID() uint32 {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.nextRun++
	return w.nextRun - 1
}
