package format

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/cooma/cooma/ingest/internal/collect"
	"github.com/cooma/cooma/ingest/internal/syntax"
	"github.com/cooma/cooma/ingest/internal/table"
	"github.com/cooma/cooma/ingest/internal/text"
)

// matrixMarket reads the coordinate format. Rows and columns are named by their numbers.
type matrixMarket struct {
	Job
	sink   *collect.Sink
	filter table.RowFilter
	// mirror is what an entry's value is multiplied by across the diagonal, or 0 where the file has both triangles.
	mirror float64

	sized                  bool
	rows, columns, entries uint64
	seen                   uint64
	zeroLine               int
}

func readMatrixMarket(j Job) error {
	m := matrixMarket{Job: j, sink: j.Collector.Reading(j.Role, "").Sink()}
	if err := m.readBanner(); err != nil {
		return err
	}
	lines := text.LineReader{Text: j.Text, Mark: '%'}
	for l, ok := lines.Next(); ok; l, ok = lines.Next() {
		if err := m.readLine(l); err != nil {
			return text.Locate(err, "", l.Number)
		}
	}
	if lines.Err == nil && (!m.sized || m.seen != m.entries) {
		return text.Errorf(lines.Number(), "cut-off", "%d entries where the size line promises %d: "+
			"the file is cut off or edited; mend or fetch it again", m.seen, m.entries)
	}
	if m.filter.Report("entry"); m.zeroLine > 0 {
		m.WarnOfZero(m.zeroLine, "value", true)
	}
	return lines.Err
}

func (m *matrixMarket) readBanner() (err error) {
	var kind []string
	for _, l := range text.FirstLines(text.Trim(m.Text.Rest), 1) {
		kind = strings.Fields(strings.ToLower(l.Text))
	}
	switch {
	case slices.Contains(kind, "array"):
		return text.Errorf(1, "unread-format", "a dense Matrix Market array is not read: save it in coordinate format")
	case m.Role == text.EdgeRole:
		if len(kind) > 0 && slices.Contains([]string{"symmetric", "hermitian", "skew-symmetric"}, kind[len(kind)-1]) {
			m.Traits.Direction = Undirected
		}
	case slices.Contains(kind, "symmetric") && m.Forced.Layout == "":
		return text.Errorf(1, "swapped", "a symmetric matrix holds edges: %s If it holds items, confirm with %s",
			askSwapped, m.option("layout").With("mtx"))
	case slices.Contains(kind, "symmetric"), slices.Contains(kind, "hermitian"):
		m.mirror = 1
	case slices.Contains(kind, "skew-symmetric"):
		m.mirror = -1
	}
	m.filter, err = table.NewRowFilter(m.File, func(name string) (int, error) {
		at := slices.Index([]string{"1", "2", "3", "row", "column", "value", "", "", "weight"}, strings.ToLower(name))
		if at < 0 {
			return 0, text.Errorf(0, "no-such-column", "Matrix Market has no column %s: give %s row, column or value",
				text.Excerpt(name), m.option("where"))
		}
		return at % 3, nil
	})
	return err
}

func (m *matrixMarket) readLine(l text.Line) error {
	c := text.Cells{Rest: text.Trim(l.Text), Separator: ' '}
	var cells [4]string
	for i := range cells {
		cells[i], _ = c.Next()
	}
	if !m.sized {
		return m.readSize(l.Text, cells[0], cells[1], cells[2])
	}
	if !isIndex(cells[0], m.rows) || !isIndex(cells[1], m.columns) {
		return text.Errorf(0, "malformed", "%s is no entry of a %d by %d matrix, counted from 1: "+
			"mend it or the size line", text.Excerpt(l.Text), m.rows, m.columns)
	}
	m.seen++
	row, column := strings.TrimLeft(cells[0], "0"), strings.TrimLeft(cells[1], "0")
	value, ok := entryValue(cells[2], cells[3])
	switch {
	case !ok && m.Role == text.ItemRole && !slices.Contains(m.Forced.Missing, cells[2]):
		return text.Errorf(0, "not-a-number", "the value in %s is not a number: mend it, or say %s",
			text.Excerpt(l.Text), m.option("missing").With(cells[2]))
	case value == 0 && m.Role == text.EdgeRole && m.Forced.Where == nil:
		m.zeroLine = cmp.Or(m.zeroLine, l.Number)
	}
	err := m.add(row, column, cells[2], value)
	if err == nil && m.mirror != 0 && row != column {
		if cells[3] == "" {
			value *= m.mirror
		}
		err = m.add(column, row, strconv.FormatFloat(value, 'g', -1, 64), value)
	}
	return cmp.Or(err, m.sink.Err)
}

// entryValue is 1 for an entry of a pattern, and the magnitude for a complex one.
func entryValue(first, imaginary string) (float64, bool) {
	// Fortran writes 1.5D+02.
	parse := func(cell string) (float64, bool) { return syntax.ParseNumber(strings.Replace(cell, "D", "E", 1)) }
	value, ok := parse(cmp.Or(first, "1"))
	if other, isComplex := parse(imaginary); isComplex {
		value = math.Hypot(value, other)
	}
	return value, ok
}

func (m *matrixMarket) add(row, column, written string, value float64) error {
	admitted, err := m.filter.Admits([]string{row, column, cmp.Or(written, "1")})
	if m.Role == text.EdgeRole {
		if admitted {
			m.sink.Add(m.sink.Head(row), column)
		}
		return err
	}
	if first := m.Forced.FirstVertex; first != nil {
		number, _ := strconv.Atoi(row) // it is an index
		row = strconv.Itoa(*first + number - 1)
	}
	held := value != 0 && !math.IsNaN(value)
	if m.Forced.Above != nil {
		held = value > *m.Forced.Above
	}
	if v := m.sink.Head(row); admitted && held {
		m.sink.Add(v, column)
	}
	return err
}

func (m *matrixMarket) readSize(raw, rows, columns, entries string) error {
	var errs [3]error
	m.rows, errs[0] = strconv.ParseUint(rows, 10, 64)
	m.columns, errs[1] = strconv.ParseUint(columns, 10, 64)
	m.entries, errs[2] = strconv.ParseUint(entries, 10, 64)
	m.sized = true
	switch {
	case cmp.Or(errs[:]...) != nil:
		return text.Errorf(0, "malformed", "%s is no size line: give the numbers of rows, columns and entries",
			text.Excerpt(raw))
	case m.Role == text.EdgeRole && m.rows != m.columns:
		return text.Errorf(0, "swapped", "a %d by %d matrix is not square, so it holds no edges: %s",
			m.rows, m.columns, askSwapped)
	case m.mirror != 0 && m.rows != m.columns:
		return text.Errorf(0, "malformed", "a %d by %d matrix has no two triangles: "+
			"mend the first line or the size line", m.rows, m.columns)
	}
	return nil
}

func isIndex(raw string, size uint64) bool {
	index, err := strconv.ParseUint(raw, 10, 64)
	return err == nil && index >= 1 && index <= size
}
