package format

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/cooma/cooma/ingest/internal/collect"
	"github.com/cooma/cooma/ingest/internal/table"
	"github.com/cooma/cooma/ingest/internal/text"
)

// matrixMarket reads the coordinate format. Rows and columns are named by their numbers.
type matrixMarket struct {
	sink                   collect.Sink
	sized                  bool
	rows, columns, entries uint64
	seen                   uint64
}

func readMatrixMarket(j Job) error {
	raw, s := j.Text, j.Sink
	lines := text.LineReader{Text: raw}
	banner, _ := lines.NextRaw()
	kind := strings.Fields(strings.ToLower(banner[:min(len(banner), 200)]))
	switch {
	case slices.Contains(kind, "array"):
		return text.ErrorAt(1, "a dense Matrix Market array is not read: save it in coordinate format")
	case s.Origin == collect.InItems && slices.Contains(kind, "symmetric"):
		return text.ErrorAt(1, "a symmetric matrix holds edges: are --edges and --items swapped?")
	case text.Trim(banner) != "":
		lines.Replay = []text.Line{{Text: banner, Number: 1}}
	}
	m := matrixMarket{sink: s}
	for l, ok := lines.Next(); ok; l, ok = lines.Next() {
		if err := m.readLine(text.Trim(l.Text)); err != nil {
			return text.Locate(err, "", l.Number)
		}
	}
	if lines.Err == nil && (!m.sized || m.seen != m.entries) {
		return text.ErrorAt(lines.Number, "%d entries where the size line promises %d: the file is cut off or edited; mend or fetch it again", m.seen, m.entries)
	}
	return lines.Err
}

func (m *matrixMarket) readLine(raw string) error {
	if raw[0] == '%' {
		return nil
	}
	c := text.Cells{Rest: raw, Separator: ' '}
	row, _ := c.Next()
	column, _ := c.Next()
	value, _ := c.Next()
	if !m.sized {
		return m.readSize(raw, row, column, value)
	}
	if !isIndex(row, m.rows) || !isIndex(column, m.columns) {
		return text.ErrorAt(0, "%s is no entry of a %d by %d matrix, counted from 1: mend it or the size line", text.Excerpt(raw), m.rows, m.columns)
	}
	m.seen++
	v := m.sink.Head(strings.TrimLeft(row, "0"))
	if held, known := table.Truth(value); m.sink.Origin == collect.InEdges || value == "" || held || !known {
		m.sink.Add(v, strings.TrimLeft(column, "0"))
	}
	return m.sink.Err
}

func (m *matrixMarket) readSize(raw, rows, columns, entries string) error {
	var errs [3]error
	m.rows, errs[0] = strconv.ParseUint(rows, 10, 64)
	m.columns, errs[1] = strconv.ParseUint(columns, 10, 64)
	m.entries, errs[2] = strconv.ParseUint(entries, 10, 64)
	m.sized = true
	switch {
	case cmp.Or(errs[:]...) != nil:
		return text.ErrorAt(0, "%s is no size line: give the numbers of rows, columns and entries", text.Excerpt(raw))
	case m.sink.Origin == collect.InEdges && m.rows != m.columns:
		return text.ErrorAt(0, "a %d by %d matrix is not square, so it holds no edges: are --edges and --items swapped?", m.rows, m.columns)
	}
	return nil
}

func isIndex(raw string, size uint64) bool {
	index, err := strconv.ParseUint(raw, 10, 64)
	return err == nil && index >= 1 && index <= size
}
