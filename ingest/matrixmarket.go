package ingest

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
)

// matrixMarket reads the coordinate format. Rows and columns are named by their numbers.
type matrixMarket struct {
	sink                   sink
	sized                  bool
	rows, columns, entries uint64
	seen                   uint64
}

func readMatrixMarket(text *window, s sink) error {
	lines := lineReader{text: text}
	banner, _ := lines.nextRaw()
	kind := strings.Fields(strings.ToLower(banner[:min(len(banner), 200)]))
	switch {
	case slices.Contains(kind, "array"):
		return errorAt(1, "a dense Matrix Market array is not read: save it in coordinate format")
	case s.origin == inItems && slices.Contains(kind, "symmetric"):
		return errorAt(1, "a symmetric matrix holds edges: are --edges and --items swapped?")
	case trim(banner) != "":
		lines.replay = []line{{banner, 1}}
	}
	m := matrixMarket{sink: s}
	for l, ok := lines.next(); ok; l, ok = lines.next() {
		if err := m.readLine(trim(l.text)); err != nil {
			return locate(err, "", l.number)
		}
	}
	if lines.err == nil && (!m.sized || m.seen != m.entries) {
		return errorAt(lines.number, "%d entries where the size line promises %d: the file is cut off or edited; mend or fetch it again", m.seen, m.entries)
	}
	return lines.err
}

func (m *matrixMarket) readLine(text string) error {
	if text[0] == '%' {
		return nil
	}
	c := cells{rest: text, separator: ' '}
	row, _ := c.next()
	column, _ := c.next()
	value, _ := c.next()
	if !m.sized {
		return m.readSize(text, row, column, value)
	}
	if !isIndex(row, m.rows) || !isIndex(column, m.columns) {
		return errorAt(0, "%s is no entry of a %d by %d matrix, counted from 1: mend it or the size line", excerpt(text), m.rows, m.columns)
	}
	m.seen++
	v := m.sink.head(strings.TrimLeft(row, "0"))
	if held, known := truth(value); m.sink.origin == inEdges || value == "" || held || !known {
		m.sink.add(v, strings.TrimLeft(column, "0"))
	}
	return m.sink.err
}

func (m *matrixMarket) readSize(text, rows, columns, entries string) error {
	var errs [3]error
	m.rows, errs[0] = strconv.ParseUint(rows, 10, 64)
	m.columns, errs[1] = strconv.ParseUint(columns, 10, 64)
	m.entries, errs[2] = strconv.ParseUint(entries, 10, 64)
	m.sized = true
	switch {
	case cmp.Or(errs[:]...) != nil:
		return errorAt(0, "%s is no size line: give the numbers of rows, columns and entries", excerpt(text))
	case m.sink.origin == inEdges && m.rows != m.columns:
		return errorAt(0, "a %d by %d matrix is not square, so it holds no edges: are --edges and --items swapped?", m.rows, m.columns)
	}
	return nil
}

func isIndex(text string, size uint64) bool {
	index, err := strconv.ParseUint(text, 10, 64)
	return err == nil && index >= 1 && index <= size
}
