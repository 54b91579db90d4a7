package table

import (
	"errors"
	"fmt"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/cooma/cooma/ingest/internal/collect"
	"github.com/cooma/cooma/ingest/internal/text"
)

const (
	maxLanes = 16 // more would only wait for the one that reads the file
	// rowsInTurn is how many rows are read in order, where no block can be had, before one is tried for again.
	rowsInTurn = 4096
)

// read applies a plan to the whole table.
func (t *Table) read(p plan, c *collect.Collector) error {
	t.describe(p)
	find := func(column string) (int, error) { return t.findColumn(column, "-where") }
	if p.matrix != nil && t.Role == text.EdgeRole {
		find = findWeight
	}
	sieve, err := NewSieve(t.File, find)
	if err != nil {
		return err
	}
	var readings []*collect.Reading
	for _, id := range p.identifiers {
		readings = append(readings, c.Reading(t.Role, id.name))
	}
	if readings == nil {
		readings = append(readings, c.Reading(t.Role, ""))
	}
	model := lane{Table: t, plan: p, weights: t.weights(&p, &sieve), last: p.lastColumn(&sieve)}
	lanes := t.scan(p.head != unnamed, func() *lane {
		l := model
		for _, r := range readings {
			l.sinks = append(l.sinks, r.Sink())
		}
		l.sink, l.sieve = l.sinks[0], sieve.fork()
		return &l
	})
	all := lanes[0]
	for _, l := range lanes[1:] {
		all.absorb(l)
	}
	return all.conclude(readings[0])
}

// scan reads the rows, and returns the lanes that did. The first reads the sample and whatever
// must be read in order, such as quoted cells. The others take blocks of lines, on all cores.
// After a fault no more is handed out, but all that lies above it is read, so the first fault is among theirs.
func (t *Table) scan(inBlocks bool, newLane func() *lane) []*lane {
	type block struct {
		lines  *text.LineReader
		buffer []byte
	}
	var (
		cores   = min(runtime.GOMAXPROCS(0), maxLanes)
		blocks  = make(chan block, cores)
		spare   = make(chan []byte, 2*cores+2)
		lanes   = []*lane{newLane()}
		workers sync.WaitGroup
		failed  atomic.Bool
	)
	work := func(l *lane) {
		for b := range blocks {
			if l.fault == nil {
				l.readBlock(b.lines)
			}
			if spare <- b.buffer; l.fault != nil {
				failed.Store(true)
			}
		}
	}
	reader := t.rowsOf(t.lines, t.separator)
	for first := lanes[0]; !failed.Load() && first.readRows(reader, rowsInTurn); {
		for inBlocks && !failed.Load() {
			var b block
			select {
			case b.buffer = <-spare:
			default:
				b.buffer = make([]byte, text.BlockBytes)
			}
			if b.lines = t.lines.NextBlock(b.buffer); b.lines == nil {
				spare <- b.buffer
				break
			}
			if len(lanes) <= cores {
				l := newLane()
				lanes = append(lanes, l)
				workers.Go(func() { work(l) })
			}
			blocks <- b
		}
		first.sink.At(t.lines.Number())
	}
	close(blocks)
	workers.Wait()
	return lanes
}

// sighting is the first time that a lane met something.
type sighting struct {
	line   int // 0 for never
	column int
	err    error
}

func (s *sighting) note(other sighting) {
	if other.line > 0 && (s.line == 0 || other.line < s.line) {
		*s = other
	}
}

func faultOn(line int, err error) sighting {
	err = text.Locate(err, "", line)
	if fault, ok := errors.AsType[*text.Fault](err); ok {
		return sighting{line: max(fault.Line, 1), err: err}
	}
	return sighting{}
}

func (l *lane) absorb(other *lane) {
	first := faultOn(0, l.fault)
	first.note(faultOn(0, other.fault))
	l.fault = first.err
	l.zero.note(other.zero)
	l.hub.note(other.hub)
	l.irregular.note(other.irregular)
	l.count += other.count
	for i, n := range other.sieve.removed {
		l.sieve.removed[i] += n
	}
}

// conclude judges what only the whole table shows.
func (l *lane) conclude(reading *collect.Reading) error {
	var first sighting
	if l.hub.line == 0 || l.irregular.line < l.hub.line {
		first = l.irregular
	}
	if first.note(faultOn(0, l.fault)); first.err != nil {
		return first.err
	}
	if l.hub.line > 0 {
		l.describe(edgePlan(Adjacency))
	}
	if l.matrix != nil && l.Role == text.EdgeRole {
		l.sieve.Report("cell")
		return l.matrix.checkSquare(l.count, reading.Len())
	}
	l.sieve.Report("row")
	if l.oneRowEach && l.count > len(l.rows) && l.Forced.Where == nil && 10*reading.Len() < 9*l.count {
		return l.ambiguous(listsOrPairs)
	}
	if l.zero.line > 0 {
		l.WarnOfZero(l.zero.line, l.reference(l.zero.column), slices.ContainsFunc(l.rows.column(l.zero.column), func(cell string) bool { return cell[0] == '-' }))
	}
	return nil
}

// WarnOfZero tells that a column which is ignored holds a 0. Where it is signed, the remedy keeps what is below 0.
func (f *File) WarnOfZero(line int, column string, signed bool) {
	condition := column + ">0"
	if signed {
		condition = column + "!=0"
	}
	f.Warn(fmt.Sprintf("the column %s is ignored, so a 0 in it, as on line %d, counts like any other value; if 0 means none, say %s-where %s",
		text.Excerpt(column), line, f.Role, text.ShellWord(condition)))
}
