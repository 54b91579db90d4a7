package table

import (
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/cooma/cooma/ingest/internal/detect"
	"github.com/cooma/cooma/ingest/internal/syntax"
	"github.com/cooma/cooma/ingest/internal/text"
	"github.com/cooma/cooma/internal/gather"
)

// scanParts is scan for a typed source that comes in parts. They are begun in order,
// and each is read to its end or its fault, so the first fault is among the loaders'.
func (t *Table) scanParts(newLoader func() *loader) []*loader {
	var (
		loaders = []*loader{newLoader()}
		parts   = t.Typed.Split(new(*loaders[0]).wants) // of a copy, since reading changes a loader
		next    atomic.Int64
		workers sync.WaitGroup
	)
	for len(loaders) < min(runtime.GOMAXPROCS(0), maxLoaders, len(parts)) {
		loaders = append(loaders, newLoader())
	}
	for _, l := range loaders {
		workers.Go(func() {
			for at := next.Add(1); at <= int64(len(parts)); at = next.Add(1) {
				for batch, err := range parts[at-1] {
					if l.fault = err; err == nil {
						l.readBatch(batch)
					}
					if l.fault != nil {
						next.Store(int64(len(parts)))
						return
					}
				}
			}
		})
	}
	workers.Wait()
	return loaders
}

// wants reports whether the plan looks at a column.
func (l *loader) wants(column int) bool {
	if l.Grid != nil && !l.Grid.InCell && column < len(l.Grid.Ignored) && !l.Grid.Ignored[column] {
		return true
	}
	return column == l.Head || column == l.Tail || column > l.Tail && l.Reach != detect.OneCell ||
		l.Weights>>column&1 != 0 ||
		slices.ContainsFunc(l.filter.tests, func(t test) bool { return t.at == column }) ||
		slices.ContainsFunc(l.Traits, func(t detect.Trait) bool { return t.Column == column }) ||
		slices.ContainsFunc(l.Identifiers, func(k detect.Kind) bool { return k.Head == column || k.Tail == column })
}

// readBatch takes two plain columns as they are stored, and anything else as lines.
func (l *loader) readBatch(b text.Batch) {
	if !l.skims() || !l.ReadsTwoColumns() || l.List != (syntax.List{}) {
		l.readBlock(b.Lines())
		return
	}
	l.sink.At(b.Above())
	if !l.addNumbers(b) && !l.addNames(b) {
		l.readBlock(b.Lines())
		return
	}
	for column := 0; l.Weights>>column != 0; column++ {
		if l.Weights>>column&1 != 0 {
			if row := firstZero(b, column); row >= 0 {
				l.zero, l.Weights = firstOccurrence{line: b.Above() + row + 1, column: column}, 0
			}
		}
	}
}

// addNumbers declines a batch unless both its columns are small numbers.
func (l *loader) addNumbers(b text.Batch) bool {
	heads, tails := b.Numbers(l.Head, gather.NumberKeys), b.Numbers(l.Tail, gather.NumberKeys)
	if heads == nil || tails == nil {
		return false
	}
	for row, head := range heads {
		l.sink.AddNumbers(head, tails[row:row+1])
	}
	l.count += len(heads)
	return true
}

// addNames declines a batch in which a name is missing.
func (l *loader) addNames(b text.Batch) bool {
	heads, tails := b.Names(l.Head), b.Names(l.Tail)
	if slices.Contains(heads, "") || slices.Contains(tails, "") || slices.Contains(tails, syntax.None) {
		return false
	}
	if row := l.sink.AddPairs(heads, tails); l.sink.Err != nil {
		l.fault = text.Locate(l.sink.Err, "", b.Above()+row+1)
	}
	l.count += len(heads)
	return true
}

func firstZero(b text.Batch, column int) int {
	if numbers := b.Numbers(column, 1<<32-1); numbers != nil {
		return slices.Index(numbers, 0)
	}
	return slices.IndexFunc(b.Names(column), syntax.IsZero)
}
