package detect

import (
	"slices"
	"strconv"
	"strings"

	"github.com/cooma/cooma/ingest/internal/columns"
	"github.com/cooma/cooma/ingest/internal/syntax"
	"github.com/cooma/cooma/ingest/internal/text"
)

func (s *Study) listIn(e Lister) (syntax.List, error) {
	list, warning, err := e.Choose(s.Forced.ListSeparator)
	if warning != nil {
		s.tell(warning)
	}
	return list, err
}

// findLists looks for lists within the cells that the plan reads.
func (s *Study) findLists() (err error) {
	tail := s.column(s.Tail)
	e := Lister{Cells: tail.Values, Heading: tail.Heading, Declared: s.Forced.Layout == Lists,
		repeats: s.rows.Repeats(max(s.Head, 0)), typed: tail.IsList}
	across := s.Reach == AllCells && syntax.Some(s.rows, func(r Row) bool { return len(r.From(s.Tail)) > 1 })
	switch {
	case s.Reach == AllCells && s.Typed == nil && s.spillsOver(s.Head):
		s.Reach, e.Declared, e.Cells = RestOfLine, true, s.restsOfLines(s.Tail)
	case s.Reach == AllCells && !across:
		if e.Cells = s.rows.From(s.Tail); s.quotesNames(e.Cells) {
			s.Reach = RestOfLine
		}
	case s.Forced.ListSeparator == "" && !tail.IsList && (s.Forced.Layout == Pairs || across):
		s.findCounts(s.rows.From(s.Tail))
		return nil
	}
	if !across && s.holdsVectors(tail) {
		s.planVectors(tail)
		return nil
	}
	if s.List, err = s.listIn(e); s.List.Separator != 0 {
		s.Layout = Lists
		s.findCounts(e.Cells)
	}
	return err
}

// spillsOver knows a list that the table's separator has cut up: "v1 a, b" or "v1,[a, b]".
func (s *Study) spillsOver(head int) bool {
	wide := syntax.Filter(s.rows, func(r Row) bool { return len(r.Cells) > head+2 })
	if syntax.Every(wide, func(r Row) bool {
		_, whole := syntax.Unwrap(r.Cells[head+1] + r.Cells[len(r.Cells)-1])
		_, first := syntax.Unwrap(r.Cells[head+1])
		return r.Cells[head+1] != "" && whole && !first
	}) {
		return true
	}
	return s.Separator == ' ' && head >= 0 && s.rows.Repeats(head) == 0 && wide != nil &&
		!s.areUnlike(s.column(head)) &&
		syntax.Some(wide, func(r Row) bool { return strings.ContainsAny(outsideQuotes(r.Text), ",;") })
}

// quotesNames reports whether lists go unquoted here, so that quotes keep one name whole.
func (s *Study) quotesNames(cells []string) bool {
	return s.Separator == '\t' && s.Typed == nil && syntax.LikelyMark(cells) == ',' &&
		!syntax.Most(cells, syntax.IsList) &&
		syntax.Some(s.rows, func(r Row) bool {
			return strings.HasSuffix(r.Text, `"`) &&
				!strings.Contains(r.Text, `""`)
		}) &&
		syntax.Some(s.rows, func(r Row) bool { return strings.Contains(outsideQuotes(r.Text), ",") })
}

func (s *Study) restsOfLines(column int) (rests []string) {
	for _, r := range s.rows {
		c := s.CellsOf(r.Line)
		c.Take(column)
		rests = append(rests, c.Remainder())
	}
	return rests
}

// findCounts knows lists of name:count, as in LIBSVM. In GO:0001, chr1:5000 and age:3 the number is part of the name.
func (s *Study) findCounts(cells []string) {
	var names, counts []string
	for _, cell := range cells {
		for _, item := range s.List.Names(cell) {
			name, count, ok := syntax.CutCount(item)
			if !ok || len(count) > 1 && count[0] == '0' && syntax.IsInteger(count) {
				return
			}
			names, counts = append(names, name), append(counts, count)
		}
	}
	distinct := len(syntax.SetOf(names))
	if s.Forced.Layout == "" && s.Layout == Lists && distinct > 2 && len(names) < distinct*len(s.rows)*9/10 &&
		(distinct >= len(syntax.SetOf(counts)) || syntax.Some(counts, syntax.IsFraction)) {
		s.List.Counted = true
		s.note("counted-items", "in %s and its like, the number is read as a count and is no part of the item's name; "+
			"if it is, say %s", text.Excerpt(names[0]+":"+counts[0]), s.layoutOption(Lists))
	}
}

// vectorList is the way to read a column's cells if they are the rows of a matrix.
func (s *Study) vectorList(c *columns.Column) syntax.List {
	list := syntax.GuessList(c.Given)
	if list.Literal = false; list.Separator == 0 {
		list.Separator = ' '
	}
	return list
}

// holdsVectors reports whether a column's lists are of one length and hold values: 0 and 1, or numbers that no set of
// items would.
func (s *Study) holdsVectors(c *columns.Column) bool {
	if len(c.Given) < 2 || s.Forced.Layout != "" && s.Forced.Layout != Matrix || s.Forced.ListSeparator == "none" {
		return false
	}
	list, twice := s.vectorList(c), 0
	length := len(list.Names(c.Given[0]))
	var values []string
	for _, cell := range c.Given {
		vector := list.Names(cell)
		if length < 2 || len(vector) != length {
			return false
		}
		if values = append(values, vector...); syntax.HasRepeat(syntax.Filter(vector, syntax.IsTruth)) {
			twice++
		}
	}
	if !areValues(values) || syntax.Every(c.Given, syntax.IsNumber) {
		return false
	}
	areBits := syntax.Every(values, syntax.IsTruth) && (twice > 0 || c.Distinct > 1)
	areEmbeddings := list.Bracketed && len(syntax.SetOf(values)) > len(values)/2 &&
		syntax.Most(values, func(value string) bool { return strings.Contains(value, ".") })
	return s.Forced.Layout == Matrix || 2*twice > len(c.Given) || areBits || areEmbeddings
}

func (s *Study) planVectors(c *columns.Column) {
	s.Layout, s.Reach, s.List = Matrix, OneCell, s.vectorList(c)
	names := slices.Clone(s.List.Names(c.Given[0]))
	for i := range names {
		names[i] = strconv.Itoa(i)
	}
	s.Grid = &Grid{Names: names, InCell: true}
	s.note("vectors", "each cell such as %s is read as a row of a matrix, whose items are named 0 to %d; "+
		"if it lists items, say %s", text.Excerpt(c.Given[0]), len(names)-1, s.layoutOption(Lists))
}
