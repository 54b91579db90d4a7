package detect

import (
	"slices"
	"strings"

	"github.com/cooma/cooma/ingest/internal/syntax"
	"github.com/cooma/cooma/ingest/internal/text"
)

// verdict is what a row near the top of a table turns out to be.
type verdict int

const (
	isData verdict = iota
	isHeader
	isUnclear
)

// isPlainHeader reports whether a row reads as headings whatever stands below it.
func isPlainHeader(r Row) bool {
	return namesEnds(r.Cells) || (isHeading(r.Cell(0)) && isHeading(r.Cell(1)) && !hasDigit(r.Cell(0)))
}

// leadingCells returns those of a row that usually are vertices.
func (s *study) leadingCells(r Row) []string {
	switch {
	case s.Role == text.EdgeRole:
		return r.Cells[:min(len(r.Cells), 3)]
	case s.Forced.Layout == Sets:
		return append(r.from(1), looseParts(strings.Join(r.from(1), " "))...)
	}
	return r.Cells[:1]
}

// judge weighs the evidence about a first row, strongest first.
func (s *study) judge(first Row, body rows) verdict {
	if found := s.judgeNumbering(first, body); found != isData {
		return found
	}
	body = body.without(first.Text)
	recurs := func(cell string) bool { return s.other.has(cell) || body.holds(cell) }
	switch {
	case s.hasExpected(first), s.Role != text.EdgeRole && (s.headsVertices(first, body) || s.headsMatrix(first, body)),
		arePlaceholders(first.Cells) && !syntax.IsInteger(first.Cell(1)) && !some(first.Cells, recurs),
		isPlainHeader(first) && !s.bearsOut(first, body, recurs), s.headsIndex(first, body, recurs):
		return isHeader
	case some(s.leadingCells(first), s.other.has), some(first.Cells[:min(len(first.Cells), 2)], body.holds), s.joinsAsBelow(first, body):
		return isData
	}
	return s.judgeByLook(first, body.top())
}

// judgeNumbering decides about a row 0, 1, 2, with which pandas heads columns without names. It gives isData where it knows nothing.
func (s *study) judgeNumbering(first Row, body rows) verdict {
	if !countsColumns(first) || len(body) == 0 || body.width() != len(first.Cells) {
		return isData
	}
	lists := s.Role == text.ItemRole && body.repeats(0) == 0 && some(body.column(1), func(cell string) bool { return looseParts(cell) != nil })
	switch {
	case headsOtherKind(first, body), lists && slices.Contains(body.column(0), "0"):
		return isHeader
	case s.Separator == ',' && len(body) >= enough && s.other.whole && !s.other.has("0") && !body.holds("0"):
		return isUnclear
	}
	return isData
}

// headsIndex reports whether a row has the empty corner that pandas and R write above their rows' names.
func (s *study) headsIndex(first Row, body rows, recurs func(string) bool) bool {
	return first.Cells[0] == "" && (len(first.Cells) > 2 || len(body.column(0)) == len(body) && len(body) > 0) &&
		(!some(first.Cells, recurs) || ascend(first.Cells[1:]) && every(body.column(0), syntax.IsInteger) || s.headsMatrix(first, body))
}

// headsOtherKind reports whether one of a row's integers stands over a column that has none.
func headsOtherKind(first Row, body rows) bool {
	for column := range first.Cells {
		if every(body.column(column), func(cell string) bool {
			return isList(cell) || !syntax.IsInteger(cell) && !some(looseParts(cell), syntax.IsInteger)
		}) {
			return true
		}
	}
	return false
}

// headsVertices reports whether a row has a heading, which is no vertex, over a column of them.
func (s *study) headsVertices(first Row, body rows) bool {
	for column, cell := range first.Cells[:min(len(first.Cells), sampleCells)] {
		if column > 0 && vertexWords.heads(cell) && !hasDigit(cell) && !s.other.has(cell) && !body.holds(cell) && len(body) >= enough && most(body.column(column), s.other.has) {
			return true
		}
	}
	return false
}

// joinsAsBelow reports whether a row names a vertex in a column whose other rows do.
func (s *study) joinsAsBelow(first Row, body rows) bool {
	for column, cell := range first.Cells {
		if !syntax.IsNumber(cell) && !isHeading(cell) && s.other.has(cell) && some(body.column(column), s.other.has) {
			return true
		}
	}
	return false
}

func (s *study) hasExpected(r Row) bool {
	return some(s.expected, func(name string) bool {
		return !syntax.IsInteger(name) && some(r.Cells, func(cell string) bool { return sameHeading(cell, name) })
	})
}

// bearsOut reports whether names that read as headings are in use as data all the same.
func (s *study) bearsOut(first Row, body rows, recurs func(string) bool) bool {
	switch {
	case s.Role != text.EdgeRole:
		// A vertex named like a heading has a row of its own further down, unless this is it.
		return s.other.has(first.Cells[0]) && (recurs(first.Cell(1)) || !slices.Contains(body.column(0), first.Cells[0]))
	case namesEnds(first.Cells):
		return every(first.Cells[:2], recurs)
	}
	return some(first.Cells[:2], recurs)
}

// judgeByLook decides about a row whose names occur nowhere else.
func (s *study) judgeByLook(first Row, body rows) verdict {
	a, b, heads, seconds := first.Cell(0), first.Cell(1), body.column(0), body.column(1)
	switch {
	case a+b == "uv" && !most(heads, func(name string) bool { return len(name) == 1 && !s.other.has(name) }):
		return isHeader
	case s.Role == text.EdgeRole && (a+b == "xy" || a+b == "ij") && inSeries(a, heads):
		return isUnclear
	case inSeries(a, heads) || syntax.IsNumber(a) || syntax.IsMissingWord(a):
		return isData
	case looksLikeHeadings(first, body):
		return isHeader
	case len(body) == 0 || b == "" || some(first.Cells, syntax.IsNumber) || inSeries(b, seconds) || sharesParts(b, body):
		return isData
	}
	return isUnclear
}

// looksLikeHeadings reports whether a row begins with the words of headings, or has words over numbers or codes.
func looksLikeHeadings(first Row, body rows) bool {
	a, b := first.Cell(0), first.Cell(1)
	if len(body) == 0 {
		return isHeading(a) && isHeading(b)
	}
	return isHeading(a) || isHeading(b) && !inSeries(b, body.column(1)) || !some(first.Cells, syntax.IsNumber) && headsNumbers(first, body) ||
		areTwins(a, b) && !some(body.column(0), func(name string) bool { return stem(name) != "" }) ||
		!hasDigit(a+b) && b != "" && unlikeColumns(first, body) > 1
}

// unlikeColumns counts those whose cells all have a trait that the row's lacks. One of lists counts twice.
// Of those whose few values recur, and are never the row's, one counts.
func unlikeColumns(first Row, body rows) int {
	n, novel := 0, 0
	for column, cell := range first.Cells[:min(len(first.Cells), 16)] {
		below := body.column(column)
		lacks := func(trait func(string) bool) bool { return !trait(cell) && every(below, trait) }
		switch {
		case lacks(isList):
			n += 2
		case lacks(hasDigit), len(below) >= enough && (lacks(hasSpace) || lacks(hasUpper)):
			n++
		case len(below) >= enough && 3*len(setOf(below)) <= len(below) && !slices.Contains(below, cell):
			novel = 1
		}
	}
	return n + novel
}

// headsNumbers reports whether a word of the row stands over a column of numbers.
func headsNumbers(first Row, body rows) bool {
	for column, cell := range first.Cells[:min(len(first.Cells), 16)] {
		if cell != "" && !isMeasure(cell) && !syntax.IsMissingWord(cell) && (!hasDigit(cell) || areTwins(cell, first.Cell(column+1))) &&
			every(body.column(column), isMeasure) {
			return true
		}
	}
	return false
}

// sharesParts reports whether a cell and a list below it have a name in common.
func sharesParts(cell string, body rows) bool {
	own := setOf(append(looseParts(cell), cell))
	return some(body.from(1), func(other string) bool { return own.has(other) || some(looseParts(other), own.has) })
}

// headsMatrix reports whether a row names the items of a 0/1 matrix below it.
func (s *study) headsMatrix(first Row, body rows) bool {
	width, corner := len(first.Cells), first.Cells[0]
	body = body.top()
	switch {
	case width < 2 || body.width() > width+1 || first.hasTwice(1) || !areTruths(body.from(1)):
		return false
	case corner == "":
		return true
	case every(body, func(r Row) bool { return len(r.Cells) == width+1 }): // R writes no heading above the vertices
		return !s.other.has(corner) && !some(first.Cells, syntax.IsNumber) || width > 2 && every(body, func(r Row) bool { return r.hasTwice(1) })
	}
	return !s.other.has(corner) && !inSeries(corner, body.column(0)) && !areTruths(first.Cells[1:]) && !strings.ContainsAny(first.Cells[1], ",;")
}

// judgeInMatrix decides about the first row of what the user calls a matrix.
func (s *study) judgeInMatrix(first Row, body rows) verdict {
	corner, cells := first.Cells[0], first.from(1)
	values := most(cells, func(cell string) bool { _, ok := syntax.Value(cell); return ok && (isValue(cell) || body.holds(cell)) })
	if len(cells) == 1 && s.other.has(corner) || values && corner != "" && (body.width() <= len(first.Cells) || body.widths() > 1) &&
		(s.other.has(corner) || !isHeading(corner) && (first.hasTwice(1) || inSeries(corner, body.column(0)))) {
		return isData
	}
	return isHeader
}
