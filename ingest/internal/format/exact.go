package format

import (
	"cmp"
	"runtime"
	"slices"
	"strconv"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/cooma/cooma/ingest/internal/collect"
	"github.com/cooma/cooma/ingest/internal/detect"
	"github.com/cooma/cooma/ingest/internal/table"
	"github.com/cooma/cooma/ingest/internal/text"
	"github.com/cooma/cooma/internal/diagnostic"
	"github.com/cooma/cooma/internal/encode"
	"github.com/cooma/cooma/internal/gather"
)

// exactTable reads two columns in which every cell is a name just as it stands. Nothing is detected,
// trimmed or split, and no row is a comment. Programs write such tables: see [encode.DumpHeadings].
type exactTable struct {
	Job
	reading       *collect.Reading
	first, second int // the columns
	sieve         table.Sieve
	wanted        []int // the two columns, and those that conditions test
}

func readExact(j Job) error {
	if err := j.refuseMatrixOptions(); err != nil {
		return err
	}
	j.Traits.Exact = true
	t := &exactTable{Job: j, reading: j.Collector.Reading(j.Role, ""), second: 1}
	read := t.readText
	if j.Typed != nil {
		read = t.readTyped
	}
	err := read()
	t.sieve.Report("row")
	return err
}

// useHeadings settles the columns and the conditions. The headings are nil if the table has none.
func (t *exactTable) useHeadings(headings []string, width int) (err error) {
	t.Report.Header = headings
	if t.Traits.Mined = isDumpHeader(headings); t.Traits.Mined {
		if err := t.readDumpHeadings(encode.DumpHeadings(headings)); err != nil {
			return err
		}
	}
	find := func(name string) (int, error) {
		at := slices.Index(headings, name)
		if number, err := strconv.Atoi(name); at < 0 && err == nil && number <= width {
			at = number - 1
		}
		if at < 0 {
			return 0, diagnostic.Errorf("no-such-column", "no column is %s: "+
				"give a number from 1 to %d, or one of the headings %s",
				text.Excerpt(name), width, text.Several(headings, 40))
		}
		t.wanted = append(t.wanted, at)
		return at, nil
	}
	if err := t.chooseColumns(find, width); err != nil {
		return err
	}
	t.wanted = append(t.wanted, t.first, t.second)
	t.sieve, err = table.NewSieve(t.File, find)
	return err
}

func (t *exactTable) chooseColumns(find func(name string) (int, error), width int) error {
	chosen := t.Forced.Columns
	if width < 2 || len(chosen) > 2 {
		return diagnostic.Errorf("not-two-columns", "the layout exact reads two columns: "+
			"check %s and %s, or choose another layout",
			t.option("separator"), t.option("columns"))
	}
	if len(chosen) < 2 {
		return nil
	}
	first, errFirst := find(chosen[0])
	second, errSecond := find(chosen[1])
	if err := cmp.Or(errFirst, errSecond); err != nil {
		if t.Report.ColumnsUnapplied = t.Forced.Several; t.Forced.Several {
			return nil
		}
		return err
	}
	t.first, t.second, t.Report.Columns = first, second, []int{first + 1, second + 1}
	return nil
}

func isDumpHeader(headings []string) bool {
	all := []encode.DumpHeadings{encode.DumpedEdges, encode.DumpedArcs, encode.DumpedItems, encode.DumpedAbsentItems}
	return len(headings) == 2 && slices.Contains(all, encode.DumpHeadings(headings))
}

// readDumpHeadings records what the headings of a dump say of its direction and its items.
func (t *exactTable) readDumpHeadings(headings encode.DumpHeadings) error {
	switch holdsEdges := headings == encode.DumpedEdges || headings == encode.DumpedArcs; {
	case holdsEdges != (t.Role == text.EdgeRole):
		return diagnostic.Errorf("swapped", "this is the other table of a dump: %s", askSwapped)
	case headings == encode.DumpedEdges:
		t.Traits.Direction = Undirected
	case headings == encode.DumpedArcs:
		t.Traits.Direction = Directed
	}
	t.Traits.ItemsAbsent = headings == encode.DumpedAbsentItems
	return nil
}

func (t *exactTable) newSink() *collect.Sink {
	s := t.reading.Sink()
	s.Verbatim = true
	return s
}

// add takes one row. An empty cell leaves the name in the other cell on its own.
func (t *exactTable) add(s *collect.Sink, first, second string) {
	switch {
	case first != "" && second != "":
		s.Add(s.Head(first), second)
	case first != "" && t.Traits.Mined && t.Role == text.ItemRole:
		t.addItemless(s, first)
	case first != "":
		s.Head(first)
	case second == "":
	case t.Role == text.EdgeRole:
		s.Head(second)
	default:
		s.ItemKey(second)
	}
}

// addAdmitted is add for a row that the conditions may leave out.
func (t *exactTable) addAdmitted(s *collect.Sink, cells []string) error {
	admitted, err := t.sieve.Admits(cells)
	if admitted {
		t.add(s, cells[t.first], cells[t.second])
	} else if s.Mention(cells[t.first]); t.Role == text.EdgeRole {
		s.Mention(cells[t.second])
	}
	return cmp.Or(err, s.Err)
}

func (t *exactTable) readText() error {
	rows := newExactRows(t.Text, text.ParseSeparator(t.Forced.Separator))
	t.Report.Separator = text.SeparatorName(rows.separator)
	s, width := t.newSink(), 0
	for cells := range rows.all {
		var err error
		if rows.line <= t.Forced.Skip {
			continue
		}
		if width == 0 {
			var headings []string
			if width = len(cells); t.Forced.Header != detect.NoHeader {
				headings = slices.Clone(cells)
			}
			if err = t.useHeadings(headings, width); err == nil && headings != nil {
				continue
			}
		}
		if err == nil {
			err = t.addLine(s, cells, width, rows.line)
		}
		if err != nil {
			return text.Locate(err, "", rows.line)
		}
	}
	return text.Locate(rows.err, "", rows.line)
}

// linesPerReport is how often a sink is told where it is, which lets the check of memory count its pairs.
const linesPerReport = 1 << 14

func (t *exactTable) addLine(s *collect.Sink, cells []string, width, line int) error {
	if len(cells) != width {
		return diagnostic.Errorf("ragged-row", "the row has %d cells, and the first row %d: "+
			"quote a name that holds the separator",
			len(cells), width)
	}
	if line%linesPerReport == 0 {
		s.At(line)
	}
	if t.Traits.Mined {
		cells[0], cells[1] = encode.UnescapeDumped(cells[0]), encode.UnescapeDumped(cells[1])
	}
	return t.addAdmitted(s, cells)
}

func (t *exactTable) readTyped() error {
	headings := headingsOf(t.Typed)
	if err := t.useHeadings(headings, len(headings)); err != nil {
		return err
	}
	if t.Typed.Split == nil || t.Typed.Columns[t.first].List || t.Typed.Columns[t.second].List {
		return diagnostic.Errorf("not-exact", "the layout exact reads CSV, TSV or Parquet with one name in each cell: "+
			"drop %s", t.option("layout"))
	}
	t.Source.Verbatim = true
	parts := t.Typed.Split(func(column int) bool { return slices.Contains(t.wanted, column) })
	workers := min(runtime.GOMAXPROCS(0), len(parts))
	if t.Forced.Where != nil {
		workers = 1 // a sieve is for one goroutine
	}
	var group errgroup.Group
	var next atomic.Int64
	for range workers {
		s := t.newSink()
		group.Go(func() error {
			for at := next.Add(1); at <= int64(len(parts)); at = next.Add(1) {
				if err := t.readPart(s, parts[at-1]); err != nil {
					next.Store(int64(len(parts)))
					return err
				}
			}
			return nil
		})
	}
	return group.Wait()
}

func (t *exactTable) readPart(s *collect.Sink, part text.Part) error {
	for batch, err := range part {
		if err == nil {
			s.At(batch.Above())
			err = t.readBatch(s, batch)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (t *exactTable) readBatch(s *collect.Sink, b text.Batch) error {
	if t.Forced.Where == nil && t.Forced.Missing == nil && t.addWhole(s, b) {
		return s.Err
	}
	columns := make([][]string, len(t.Typed.Columns))
	for _, column := range t.wanted {
		columns[column] = b.Names(column)
	}
	cells := make([]string, len(columns))
	for row := range columns[t.first] {
		for _, column := range t.wanted {
			cells[column] = columns[column][row]
		}
		if err := t.addAdmitted(s, cells); err != nil {
			return text.Locate(err, "", b.Above()+row+1)
		}
	}
	return nil
}

// addWhole takes a batch column by column, which is faster, if it has no empty cell.
func (t *exactTable) addWhole(s *collect.Sink, b text.Batch) bool {
	firsts, seconds := b.Numbers(t.first, gather.NumberKeys), b.Numbers(t.second, gather.NumberKeys)
	if firsts != nil && seconds != nil {
		for row, first := range firsts {
			s.AddNumbers(first, seconds[row:row+1])
		}
		return true
	}
	heads, tails := b.Names(t.first), b.Names(t.second)
	if slices.Contains(heads, "") || slices.Contains(tails, "") {
		return false
	}
	s.AddPairs(heads, tails)
	return true
}
