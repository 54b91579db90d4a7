package table

import (
	"maps"
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/cooma/cooma/ingest/internal/collect"
	"github.com/cooma/cooma/ingest/internal/detect"
	"github.com/cooma/cooma/ingest/internal/text"
)

const (
	maxLoaders = 16 // more would only wait for the one that reads the file
	// blocksAhead keeps the loaders busy while the reader waits for a core.
	blocksAhead = 12
	// rowsInTurn is how many rows are read in order, where no block can be had, before one is tried for again.
	rowsInTurn = 4096
)

// apply reads the whole table by its plan.
func (t *Table) apply(c *collect.Collector) error {
	p := t.plan
	find := func(column string) (int, error) { return p.Find(column, t.Role.Of("where")) }
	if p.Grid != nil && t.Role == text.EdgeRole {
		find = findWeight
	}
	filter, err := NewRowFilter(t.File, find)
	if err == nil && p.Grid != nil && p.Grid.NamedByRows {
		err = t.nameColumnsByRows()
	}
	if err != nil {
		return err
	}
	model := newLoader(t, &filter)
	if err := t.Typed.CheckColumns(model.wants); err != nil {
		return err
	}
	var readings []*collect.Reading
	for _, id := range p.Identifiers {
		readings = append(readings, c.Reading(t.Role, id.Name))
	}
	if readings == nil {
		readings = append(readings, c.Reading(t.Role, ""))
	}
	fork := func() *loader {
		l := model
		for _, r := range readings {
			l.sinks = append(l.sinks, r.Sink())
		}
		l.sink, l.filter = l.sinks[0], filter.fork()
		l.sink.IsBlank, l.identities.all = t.isBlank, map[string]bool{}
		return &l
	}
	scan := t.scan
	if t.Typed != nil && t.Typed.Split != nil && p.Head != detect.Unnamed {
		scan = t.scanParts
	}
	loaders := scan(fork)
	all := loaders[0]
	for _, l := range loaders[1:] {
		all.absorb(l)
		all.blank.add(l.blank)
		all.alone.add(l.alone)
		maps.Copy(all.identities.all, l.identities.all)
	}
	if err := all.conclude(readings[0]); err != nil {
		return err
	}
	for i, r := range readings {
		r.Merged = all.identities.mergedBy(p.Identifiers, i)
	}
	all.warnOfSharedVertices(readings[0])
	return all.reportBlanks()
}

// scan reads the rows, and returns the loaders that did. The first reads the sample and whatever
// must be read in order, such as cells of several lines. The others take blocks of lines, on all cores.
// After a fault no more is handed out, but all that lies above it is read, so the first fault is among theirs.
func (t *Table) scan(newLoader func() *loader) []*loader {
	type block struct {
		lines  *text.LineReader
		buffer []byte
	}
	var (
		cores   = min(runtime.GOMAXPROCS(0), maxLoaders)
		blocks  = make(chan block, cores+blocksAhead)
		spare   = make(chan []byte, 2*cores+blocksAhead+2)
		loaders = []*loader{newLoader()}
		workers sync.WaitGroup
		failed  atomic.Bool
	)
	work := func(l *loader) {
		for b := range blocks {
			if l.fault == nil {
				l.readBlock(b.lines)
			}
			if spare <- b.buffer; l.fault != nil {
				failed.Store(true)
			}
		}
	}
	reader := t.plan.RowsOf(t.lines)
	for first, rows := loaders[0], t.lines.Buffered(); !failed.Load() &&
		first.readRows(reader, rows); rows = rowsInTurn {
		for t.plan.Head != detect.Unnamed && !failed.Load() {
			var b block
			select {
			case b.buffer = <-spare:
			default:
				b.buffer = make([]byte, text.BlockBytes)
			}
			if b.lines = t.lines.NextBlock(b.buffer, t.plan.Separator); b.lines == nil {
				spare <- b.buffer
				break
			}
			if len(loaders) <= cores {
				l := newLoader()
				loaders = append(loaders, l)
				workers.Go(func() { work(l) })
			}
			blocks <- b
		}
		first.sink.At(t.lines.Number())
	}
	close(blocks)
	workers.Wait()
	return loaders
}
