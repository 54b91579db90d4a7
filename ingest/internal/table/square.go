package table

import "slices"

// square is the shape of an adjacency matrix.
type square struct {
	titles        int // rows above it
	headed, named bool
}

// findSquare knows an adjacency matrix, with the vertices' names above it, beside it, both or neither.
func (t *Table) findSquare() (square, bool) {
	forced := t.Forced.Layout == Matrix
	if !forced && (t.Forced.Layout != "" || t.Forced.Columns != nil) || len(t.rows) < 2 {
		return square{}, forced
	}
	titles := 0
	for titles < min(len(t.rows)-2, maxTitleRows) && len(t.rows[titles:titles+1].from(0)) == 1 {
		titles++
	}
	all := t.rows[titles:min(len(t.rows), titles+surveyRows)]
	for _, s := range []square{{titles, true, true}, {titles, false, false}, {titles, false, true}, {titles, true, false}} {
		if s.headed && t.Forced.Header == NoHeader || !s.headed && t.Forced.Header == WithHeader {
			continue
		}
		if t.isSquare(s, all, forced) {
			return s, true
		}
	}
	// The reader tells what is wrong with it.
	return square{titles, !every(all[:1].from(1), isValue) || all[0].cells[0] == "", !every(all[1:].column(0), isValue)}, forced
}

func (t *Table) isSquare(s square, all rows, forced bool) bool {
	body, left, count := all, 0, len(t.rows)-s.titles
	if s.headed {
		body, count = all[1:], count-1
	}
	if s.named {
		left = 1
	}
	// A matrix too tall for the sample is at least as wide.
	if all.width() < min(count, sampleCells) || !areValues(body.from(left)) {
		return false
	}
	n := len(t.wholeRow(body[0])) - left
	if s.headed && s.named {
		return t.namesAgree(all, count, forced)
	}
	if body.widths() > 1 || n < count || t.lines.SampledAll() && n != count ||
		s.headed && (len(t.wholeRow(all[0])) != n || all[0].hasTwice(0) || headerJudge{}.isPlainHeader(all[0])) || s.named && body.repeats(0) > 0 {
		return false
	}
	return forced || body.looksSquare(n, left)
}

// looksSquare tells the top of a matrix of n vertices from a table that happens to have n rows and n columns.
func (all rows) looksSquare(n, left int) bool {
	zero, even := all.diagonal(left)
	symmetric := all.isSymmetric(left)
	return n >= 4 && (zero || even && symmetric || onlyTruths(all.from(left))) || n == 3 && zero && symmetric
}

// namesAgree reports whether the header names the vertices that begin the rows.
func (t *Table) namesAgree(all rows, count int, forced bool) bool {
	names, body := t.wholeRow(all[0]), all[1:]
	heads := body.column(0)
	if !slices.ContainsFunc(heads, func(head string) bool { return isRespelt(head, names[0]) }) && len(t.wholeRow(body[0])) <= len(names) {
		names = names[1:] // the corner
	}
	inOrder := len(names) >= len(heads) && slices.EqualFunc(heads, names[:len(heads)], isRespelt)
	if body.repeats(0) > 0 || !inOrder && !every(heads, setOf(names).has) || len(names) < count || t.lines.SampledAll() && len(names) != count {
		return false
	}
	// Where the names are numbers too, a few rows of an edge list or of adjacency lists can look like this.
	_, even := body.diagonal(1)
	return forced || !every(heads, isValue) || (onlyTruths(body.from(1)) || even && len(names) > 2) && !IsNumber(all[0].cells[0]) || body.width() > len(all[0].cells) && even
}

// isRespelt knows what R makes of a name in a header: HLA.A for HLA-A, and X7 for 7.
func isRespelt(name, heading string) bool {
	plain := plainHeading(heading)
	return name == heading || plain != "" && (plain == plainHeading(name) || plain == "x"+plainHeading(name))
}

// areValues allows for a few cells that are none, which are faults to report.
func areValues(cells []string) bool {
	return len(cells) > 0 && 10*count(cells, isValue) >= 9*len(cells)
}

func onlyTruths(cells []string) bool {
	return every(cells, func(cell string) bool { _, ok := Truth(cell); return ok })
}

// diagonal reports whether it is all 0, and whether it is all one value.
func (all rows) diagonal(left int) (zero, even bool) {
	for i, r := range all {
		if r.cell(left+i) != all[0].cell(left) {
			return false, false
		}
	}
	value, _ := cellValue(all[0].cell(left))
	return value == 0, true
}

func (all rows) isSymmetric(left int) bool {
	for i := range all {
		for j := range i {
			if all[i].cell(left+j) != all[j].cell(left+i) {
				return false
			}
		}
	}
	return true
}
