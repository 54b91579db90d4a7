package detect

import (
	"slices"

	"github.com/cooma/cooma/ingest/internal/columns"
	"github.com/cooma/cooma/ingest/internal/syntax"
	"github.com/cooma/cooma/ingest/internal/text"
)

// hasSetInEachColumn recognises GMX that lacks its name, and the like sheets that people make: the first row names the
// sets, and each column lists different vertices from the top down.
func (s *Study) hasSetInEachColumn() bool {
	if !s.isUndeclared() || s.Forced.FirstVertex != nil || s.Forced.Header == NoHeader || len(s.rows) < 3 {
		return false
	}
	names, body, described := s.setColumns()
	return len(body) >= 2 && body.Width() <= len(names.Cells) && !syntax.Some(names.Cells, s.other.Has) &&
		s.areSets(names, body, described)
}

func (s *Study) areSets(names Row, body columns.Rows, described bool) bool {
	first, width := firstSetColumn(names, body), len(names.Cells)
	if width < first+2 {
		return false
	}
	var lengths []int
	byText, byNumbers := 0, 0
	for at := first; at < width; at++ {
		members, isSet := setIn(body, at)
		if lengths = append(lengths, len(members)); !isSet {
			return false
		}
		if known := syntax.Filter(members, s.other.Has); known != nil && !syntax.Every(known, syntax.IsNumber) {
			byText++
		} else if known != nil && (described || 2*len(known) > len(members)) {
			byNumbers++
		}
	}
	// Numbers match by chance, so they need a shape that no table with a vertex in each row has.
	ownShape := described || lengths[0] < slices.Max(lengths)
	if ownShape || len(slices.Compact(slices.Clone(lengths))) > 2 &&
		!slices.IsSortedFunc(lengths, func(a, b int) int { return b - a }) {
		byText += byNumbers
	}
	return 4*byText > 3*len(lengths) && (ownShape || !mayBeginWithVertex(names.Cells[first:], lengths))
}

// firstSetColumn is 1 if the first only numbers the rows, as pandas and R write it, and otherwise 0.
func firstSetColumn(names Row, body columns.Rows) int {
	if names.Cell(0) == "" && columns.Ascend(body.Column(0)) {
		return 1
	}
	return 0
}

// setIn returns a column's names, and whether they stand together at its top, with hardly any twice.
func setIn(body columns.Rows, at int) (members []string, isSet bool) {
	for i, r := range body {
		if cell := r.Cell(at); cell != "" && !syntax.IsNotAvailable(cell) {
			if members = append(members, cell); len(members) <= i {
				return nil, false
			}
		}
		// Most tables are none of this kind, and show it soon.
		if i == 63 && 2*len(syntax.SetOf(members)) < len(members) {
			return nil, false
		}
	}
	return members, 20*len(syntax.SetOf(members)) >= 19*len(members)
}

// mayBeginWithVertex reports whether columns of these lengths could also be a vertex and the vertices that it points
// to.
func mayBeginWithVertex(headings []string, lengths []int) bool {
	switch {
	case columns.NamesEnds(headings), len(lengths) == 2 && lengths[0] == lengths[1]:
		return true
	case columns.AreNumbered(headings):
		return columns.ArePlaceholders(headings)
	}
	return columns.IsHeading(headings[0]) || columns.AreNumbered(headings[1:])
}

// setColumns parts such a table into the names of the sets and their members. GMX has descriptions between those.
func (s *Study) setColumns() (names Row, members columns.Rows, described bool) {
	if members = s.rows; s.Typed != nil {
		return typedHeader(s.Typed), members, false
	}
	members = members[s.countLoneTitles():]
	names, members = members[0], members[1:]
	if len(members) > 0 && members[0].Number == names.Number+1 {
		cells := members[0].From(0)
		isDescription := func(cell string) bool {
			return syntax.LooksMissing(cell) || syntax.HasSpace(cell) || syntax.IsURL(cell) ||
				slices.Contains(names.Cells, cell)
		}
		described = !syntax.Some(syntax.Filter(cells, syntax.Not(isDescription)), s.other.Has) &&
			(s.Forced.Layout == GMX && s.Separator == '\t' && !s.IsSheet ||
				syntax.Most(cells, isDescription) && !syntax.Most(cells, s.other.Has))
	}
	if described {
		members = members[1:]
	}
	return names, members, described
}

func (s *Study) planSetColumns() error {
	if s.Forced.Columns != nil && !s.Forced.Several || len(s.rows) == 0 {
		return s.refuse("not-gmx", "in this layout each column is a set, under its name: "+
			"give it a row of names, and drop any %s", itemsColumns)
	}
	names, members, described := s.setColumns()
	s.takeTitles(s.countLoneTitles())
	if s.Header, s.Top = names, names.Number; described {
		s.Top = s.rows[1].Number
	}
	s.Header.Cells, s.rows, s.ColumnsUnapplied = s.wholeRow(names), members, s.Forced.Columns != nil
	s.Columns, s.Sampled = members.Width(), len(members)
	s.Reading = Reading{Layout: GMX, Grid: &Grid{Names: s.Header.Cells, Ignored: make([]bool, len(s.Header.Cells))}}
	if firstSetColumn(names, members) > 0 {
		s.Grid.Ignored[0] = true
	}
	if s.Forced.Layout != GMX {
		s.note("set-in-each-column", "each column is read as a set of vertices, whose item is its heading, "+
			"such as %s; if not, say %s", text.Excerpt(names.From(0)[0]), itemsColumns)
	}
	return nil
}
