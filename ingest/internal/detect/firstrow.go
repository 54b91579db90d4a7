package detect

import (
	"slices"
	"strings"

	"github.com/cooma/cooma/ingest/internal/columns"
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
	return columns.NamesEnds(r.Cells) ||
		columns.IsHeading(r.Cell(0)) && columns.IsHeading(r.Cell(1)) && !syntax.HasDigit(r.Cell(0))
}

// leadingCells returns those of a row that usually are vertices.
func (s *Study) leadingCells(r Row) []string {
	switch {
	case s.Role == text.EdgeRole:
		return r.Cells[:min(len(r.Cells), 3)]
	case s.Forced.Layout == Sets:
		return append(r.From(1), syntax.LooseParts(strings.Join(r.From(1), " "))...)
	}
	return r.Cells[:1]
}

// judge weighs the evidence about a first row, strongest first.
func (s *Study) judge(first Row, body columns.Rows) verdict {
	if found := s.judgeNumbering(first, body); found != isData {
		return found
	}
	body = body.Without(first.Text)
	recurs := func(cell string) bool { return s.other.Has(cell) || body.Holds(cell) }
	switch {
	case s.hasExpected(first), s.Role != text.EdgeRole && (s.headsVertices(first, body) || s.headsMatrix(first, body)),
		s.Role == text.ItemRole && s.headsSamples(first, body.Top()),
		columns.ArePlaceholders(first.Cells) && !syntax.IsInteger(first.Cell(1)) && !syntax.Some(first.Cells, recurs),
		isPlainHeader(first) && !s.isUsedAsData(first, body, recurs), s.headsIndex(first, body, recurs):
		return isHeader
	case syntax.Some(s.leadingCells(first), s.other.Has), syntax.Some(syntax.First(first.Cells, 2), body.Holds),
		s.joinsAsBelow(first, body):
		return isData
	}
	return s.judgeByLook(first, body.Top())
}

// judgeNumbering decides about a row 0, 1, 2, with which pandas heads columns that have no names. It gives isData
// where it knows nothing.
func (s *Study) judgeNumbering(first Row, body columns.Rows) verdict {
	if !countsColumns(first) || len(body) == 0 || body.Width() != len(first.Cells) {
		return isData
	}
	lists := s.Role == text.ItemRole && body.Repeats(0) == 0 &&
		syntax.Some(body.Column(1), func(cell string) bool { return syntax.LooseParts(cell) != nil })
	switch {
	case headsOtherKind(first, body), lists && slices.Contains(body.Column(0), "0"):
		return isHeader
	case s.Separator == ',' && len(body) >= enough && s.other.Whole && !s.other.Has("0") && !body.Holds("0"):
		return isUnclear
	}
	return isData
}

// headsIndex reports whether a row has the empty corner that pandas and R write above their rows' names.
func (s *Study) headsIndex(first Row, body columns.Rows, recurs func(string) bool) bool {
	if first.Cells[0] != "" || len(first.Cells) <= 2 && (len(body) == 0 || len(body.Column(0)) < len(body)) {
		return false
	}
	return !syntax.Some(first.Cells, recurs) || s.headsMatrix(first, body) ||
		columns.Ascend(first.Cells[1:]) && syntax.Every(body.Column(0), syntax.IsInteger)
}

// headsOtherKind reports whether one of a row's integers stands over a column that has none.
func headsOtherKind(first Row, body columns.Rows) bool {
	for column := range first.Cells {
		if syntax.Every(body.Column(column), func(cell string) bool {
			return syntax.IsList(cell) ||
				!syntax.IsInteger(cell) && !syntax.Some(syntax.LooseParts(cell), syntax.IsInteger)
		}) {
			return true
		}
	}
	return false
}

// headsVertices reports whether a row has a heading, which is no vertex, over a column of them.
func (s *Study) headsVertices(first Row, body columns.Rows) bool {
	for column, cell := range first.Cells[:min(len(first.Cells), columns.SampleCells)] {
		if column > 0 && columns.VertexWords.Heads(cell) && !syntax.HasDigit(cell) && !s.other.Has(cell) &&
			!body.Holds(cell) && len(body) >= enough && syntax.Most(body.Column(column), s.other.Has) {
			return true
		}
	}
	return false
}

// joinsAsBelow reports whether a row names a vertex in a column whose other rows do.
func (s *Study) joinsAsBelow(first Row, body columns.Rows) bool {
	for column, cell := range first.Cells {
		if !syntax.IsNumber(cell) && !columns.IsHeading(cell) && s.other.Has(cell) &&
			syntax.Some(body.Column(column), s.other.Has) {
			return true
		}
	}
	return false
}

func (s *Study) hasExpected(r Row) bool {
	return syntax.Some(s.expected, func(name string) bool {
		return !syntax.IsInteger(name) &&
			syntax.Some(r.Cells, func(cell string) bool { return columns.SameHeading(cell, name) })
	})
}

// isUsedAsData reports whether names that read as headings occur as vertices or items too.
func (s *Study) isUsedAsData(first Row, body columns.Rows, recurs func(string) bool) bool {
	switch {
	case s.Role != text.EdgeRole:
		// A vertex named like a heading has a row of its own further down, unless this is it.
		return s.other.Has(first.Cells[0]) &&
			(recurs(first.Cell(1)) || !slices.Contains(body.Column(0), first.Cells[0]))
	case columns.NamesEnds(first.Cells):
		return syntax.Every(first.Cells[:2], recurs)
	}
	return syntax.Some(first.Cells[:2], recurs)
}

// judgeByLook decides about a row whose names occur nowhere else.
func (s *Study) judgeByLook(first Row, body columns.Rows) verdict {
	a, b, heads, seconds := first.Cell(0), first.Cell(1), body.Column(0), body.Column(1)
	switch {
	case a+b == "uv" && !syntax.Most(heads, func(name string) bool { return len(name) == 1 && !s.other.Has(name) }):
		return isHeader
	case s.Role == text.EdgeRole && (a+b == "xy" || a+b == "ij") && syntax.InSeries(a, heads):
		return isUnclear
	case syntax.InSeries(a, heads) || syntax.IsNumber(a) || syntax.IsMissingWord(a):
		return isData
	case looksLikeHeadings(first, body):
		return isHeader
	case len(body) == 0 || b == "" || syntax.Some(first.Cells, syntax.IsNumber) || syntax.InSeries(b, seconds) ||
		sharesParts(b, body.From(1)):
		return isData
	}
	return isUnclear
}

// looksLikeHeadings reports whether a row begins with the words of headings, or has words over numbers or codes.
func looksLikeHeadings(first Row, body columns.Rows) bool {
	a, b := first.Cell(0), first.Cell(1)
	if len(body) == 0 {
		return columns.IsHeading(a) && columns.IsHeading(b)
	}
	isNumbered := func(name string) bool { return columns.Stem(name) != "" }
	return columns.IsHeading(a) || columns.IsHeading(b) && !syntax.InSeries(b, body.Column(1)) ||
		!syntax.Some(first.Cells, syntax.IsNumber) && headsNumbers(first, body) ||
		columns.ArePaired(a, b) && !syntax.Some(body.Column(0), isNumbered) ||
		!syntax.HasDigit(a+b) && b != "" && unlikeColumns(first, body) > 1
}

// unlikeColumns counts those whose cells all have a trait that the row's lacks. One of lists counts twice.
// Of those whose few values recur, and are never the row's, one counts.
func unlikeColumns(first Row, body columns.Rows) int {
	n, novel := 0, 0
	for column, cell := range first.Cells[:min(len(first.Cells), 16)] {
		below := syntax.Filter(body.Column(column), syntax.Not(syntax.LooksMissing))
		lacks := func(trait func(string) bool) bool { return !trait(cell) && syntax.Every(below, trait) }
		switch {
		case lacks(syntax.IsList):
			n += 2
		case lacks(syntax.HasDigit), len(below) >= enough && (lacks(syntax.HasSpace) || lacks(syntax.HasUpper)):
			n++
		case len(below) >= enough && 3*len(syntax.SetOf(below)) <= len(below) && !slices.Contains(below, cell):
			novel = 1
		}
	}
	return n + novel
}

// headsNumbers reports whether a word of the row stands over a column of numbers.
func headsNumbers(first Row, body columns.Rows) bool {
	for column, cell := range first.Cells[:min(len(first.Cells), 16)] {
		if cell != "" && !syntax.IsMeasure(cell) && !syntax.IsMissingWord(cell) &&
			(!syntax.HasDigit(cell) || columns.ArePaired(cell, first.Cell(column+1))) &&
			syntax.Every(body.Column(column), syntax.IsMeasure) {
			return true
		}
	}
	return false
}

// sharesParts reports whether a cell and a list below it have a name in common.
func sharesParts(cell string, others []string) bool {
	own := syntax.SetOf(append(syntax.LooseParts(cell), cell))
	return syntax.Some(others, func(other string) bool {
		return own.Has(other) || syntax.Some(syntax.LooseParts(other), own.Has)
	})
}

// headsMatrix reports whether a row names the items of a 0/1 matrix below it.
func (s *Study) headsMatrix(first Row, body columns.Rows) bool {
	width, corner := len(first.Cells), first.Cells[0]
	body = body.Top()
	switch {
	case width < 2 || body.Width() > width+1 || first.HasRepeat(1) || !areTruths(body.From(1)):
		return false
	case corner == "":
		return true
	case syntax.Every(body, func(r Row) bool { return len(r.Cells) == width+1 }):
		// R writes no heading above the vertices.
		return !s.other.Has(corner) && !syntax.Some(first.Cells, syntax.IsNumber) ||
			width > 2 && syntax.Every(body, func(r Row) bool { return r.HasRepeat(1) })
	}
	return !s.other.Has(corner) && !syntax.InSeries(corner, body.Column(0)) &&
		!areTruths(first.Cells[1:]) && !strings.ContainsAny(first.Cells[1], ",;")
}

// judgeInMatrix decides about the first row of what the user calls a matrix.
func (s *Study) judgeInMatrix(first Row, body columns.Rows) verdict {
	corner, cells := first.Cells[0], first.From(1)
	values := syntax.Most(cells, func(cell string) bool {
		_, ok := syntax.Value(cell)
		return ok && (syntax.IsValue(cell) || body.Holds(cell))
	})
	fits := corner != "" && (body.Width() <= len(first.Cells) || body.Widths() > 1)
	likeRows := !columns.IsHeading(corner) && (first.HasRepeat(1) || syntax.InSeries(corner, body.Column(0)))
	if len(cells) == 1 && s.other.Has(corner) || values && fits && (s.other.Has(corner) || likeRows) {
		return isData
	}
	return isHeader
}
