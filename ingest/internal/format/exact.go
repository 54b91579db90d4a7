package format

import (
	"cmp"
	"context"
	"runtime"
	"slices"

	"github.com/cooma/cooma/ingest/internal/collect"
	"github.com/cooma/cooma/ingest/internal/detect"
	"github.com/cooma/cooma/ingest/internal/text"
	"github.com/cooma/cooma/internal/diagnostic"
	"github.com/cooma/cooma/internal/encode"
	"github.com/cooma/cooma/internal/gather"
	"github.com/cooma/cooma/internal/parallel"
)

// exactTable reads two columns in which every cell is a name just as it stands. Nothing is detected,
// trimmed or split, and no row is a comment. Programs write such tables: see [encode.DumpHeadings].
type exactTable struct {
	Job
	reading *collect.Reading
}

// dumpTraits are what the headings of a dump say. Only those of edges give a direction.
var dumpTraits = map[encode.DumpHeadings]Traits{
	encode.DumpedEdges:       {Exact: true, Mined: true, Direction: Undirected},
	encode.DumpedArcs:        {Exact: true, Mined: true, Direction: Directed},
	encode.DumpedItems:       {Exact: true, Mined: true},
	encode.DumpedAbsentItems: {Exact: true, Mined: true, ItemsAbsent: true},
}

func isDumpHeader(headings []string) bool {
	return len(headings) == 2 && dumpTraits[encode.DumpHeadings(headings)].Mined
}

func readExact(j Job) error {
	if err := j.skipTableOptions(); err != nil {
		return err
	}
	j.Traits.Exact = true
	t := exactTable{j, j.Collector.Reading(j.Role, "")}
	if j.Typed != nil {
		return t.readTyped()
	}
	return t.readText()
}

func (t exactTable) useHeadings(headings []string) error {
	if t.Report.Header = slices.Clone(headings); isDumpHeader(headings) {
		*t.Traits = dumpTraits[encode.DumpHeadings(headings)]
	}
	if t.Traits.Mined && (t.Traits.Direction == Undeclared) == (t.Role == text.EdgeRole) {
		return diagnostic.Errorf("swapped", "this is the other table of a dump: %s", askSwapped)
	}
	return nil
}

// add takes one row. An empty cell leaves the name in the other cell on its own.
func (t exactTable) add(s *collect.Sink, first, second string) {
	switch {
	case first != "" && second != "":
		s.Add(s.Head(first), second)
	case first != "" && t.Traits.Mined && t.Role == text.ItemRole:
		t.addItemless(s, first)
	case first != "" || second != "" && t.Role == text.EdgeRole:
		s.Head(cmp.Or(first, second))
	case second != "":
		s.ItemKey(second)
	}
}

// linesPerReport is how often a sink is told where it is, which lets the check of memory count its pairs.
const linesPerReport = 1 << 14

func (t exactTable) readText() error {
	rows := newExactRows(t.Text, text.ParseSeparator(t.Forced.Separator))
	t.Report.Separator = text.SeparatorName(rows.separator)
	s, isHeader := verbatimSink(t.reading), t.Forced.Header != detect.NoHeader
	for cells := range rows.all {
		switch {
		case rows.line <= t.Forced.Skip:
		case len(cells) != 2:
			s.Err = diagnostic.Errorf("not-two-columns", "the layout exact reads two columns, and this row has %d: "+
				"quote a name that holds the separator", len(cells))
		case isHeader:
			isHeader, s.Err = false, t.useHeadings(cells)
		case t.Traits.Mined:
			t.add(s, encode.UnescapeDumped(cells[0]), encode.UnescapeDumped(cells[1]))
		default:
			t.add(s, cells[0], cells[1])
		}
		if s.Err != nil {
			break
		}
		if rows.line%linesPerReport == 0 {
			s.At(rows.line)
		}
	}
	return text.Locate(cmp.Or(s.Err, rows.err), "", rows.line)
}

func (t exactTable) readTyped() error {
	if columns := t.Typed.Columns; t.Typed.Split == nil || len(columns) != 2 || columns[0].List || columns[1].List {
		return diagnostic.Errorf("not-two-columns", "the layout exact reads CSV, TSV or Parquet in two columns, "+
			"with one name in each cell: choose another with %s", t.option("layout"))
	}
	if err := t.useHeadings(t.Headings()); err != nil {
		return err
	}
	t.Verbatim = true
	parts := t.Typed.Split(func(int) bool { return true })
	// A reading hands out its sinks to one goroutine only, so they are made here.
	sinks, errs := make(chan *collect.Sink, runtime.GOMAXPROCS(0)), make([]error, len(parts))
	for range cap(sinks) {
		sinks <- verbatimSink(t.reading)
	}
	// The parts themselves end once the reading is cancelled.
	_ = parallel.Each(context.Background(), cap(sinks), len(parts), func() func(int) {
		s := <-sinks
		return func(at int) { errs[at] = t.readPart(s, parts[at]) }
	})
	return cmp.Or(errs...)
}

func (t exactTable) readPart(s *collect.Sink, part text.Part) error {
	for batch, err := range part {
		if err = cmp.Or(err, s.Err); err != nil {
			return err
		}
		s.At(batch.Above())
		t.addBatch(s, batch)
	}
	return s.Err
}

// addBatch takes whole columns where it can, which is faster: that is, unless a cell is empty.
func (t exactTable) addBatch(s *collect.Sink, b text.Batch) {
	firsts, seconds := b.Numbers(0, gather.NumberKeys), b.Numbers(1, gather.NumberKeys)
	if firsts != nil && seconds != nil && t.Forced.Missing == nil {
		for row, first := range firsts {
			s.AddNumbers(first, seconds[row:row+1])
		}
		return
	}
	heads, tails := b.Names(0), b.Names(1)
	if !slices.Contains(heads, "") && !slices.Contains(tails, "") {
		s.AddPairs(heads, tails)
		return
	}
	for row, head := range heads {
		t.add(s, head, tails[row])
	}
}

// verbatimSink returns a sink that admits names with line breaks.
func verbatimSink(r *collect.Reading) *collect.Sink {
	s := r.Sink()
	s.Verbatim = true
	return s
}
