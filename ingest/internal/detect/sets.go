package detect

import (
	"slices"

	"github.com/cooma/cooma/ingest/internal/columns"
	"github.com/cooma/cooma/ingest/internal/syntax"
	"github.com/cooma/cooma/ingest/internal/text"
	"github.com/cooma/cooma/internal/diagnostic"
)

// isBareList reports whether one of several item files has nothing but a vertex on each line.
func (s *Study) isBareList() bool {
	if s.Forced.BareItem == "" || len(s.rows) == 0 || s.Like != nil && s.Like.Item == "" {
		return false
	} else if s.rows.Width() == 1 {
		return true
	}
	// Names may hold spaces or commas.
	whole := s.split('\t', 2)
	if whole.Width() > 1 || syntax.Count(whole.Column(0), s.other.Has) <= syntax.Count(s.rows.Column(0), s.other.Has) {
		return false
	}
	s.useSeparator('\t')
	return true
}

func (s *Study) planBareList() error {
	// The options for the other files' tables are not meant for this one.
	s.ColumnsUnapplied, s.Forced.Layout, s.Forced.Header = s.Forced.Columns != nil, "", ""
	s.Reading = Reading{Layout: Lists, Item: s.Forced.BareItem, Width: 1}
	s.note("bare-list", "it is a bare list of vertices, so each gets the item %s", text.Excerpt(s.Item))
	return s.findHeader()
}

// isUndeclared reports whether the user has said nothing of the table's shape.
func (s *Study) isUndeclared() bool { return s.Forced.Layout == "" && s.Forced.Columns == nil }

// readsAsGeneSets recognises GMT that lacks its name, as from a pipe: a set, a description, and then the vertices.
func (s *Study) readsAsGeneSets() bool {
	sets := s.rows.Column(0)
	if !s.isUndeclared() || s.Forced.Header == WithHeader || s.Separator != '\t' || s.Typed != nil ||
		s.rows.Width() < 3 || syntax.Some(sets, s.other.Has) || s.rows.Repeats(0) > 0 ||
		syntax.Every(sets, syntax.IsInteger) {
		return false
	}
	descriptions, members, ragged := s.rows.Column(1), s.rows.From(2), s.rows.Widths() > 2
	if third := (columns.Column{Values: members}); s.rows.Width() == 3 && third.ListOf(s.other.Has) != (syntax.List{}) {
		return syntax.Every(descriptions, func(cell string) bool {
			return syntax.IsURL(cell) || syntax.LooksMissing(cell)
		})
	}
	known := syntax.Count(members, s.other.Has)
	if syntax.Every(descriptions, syntax.IsURL) {
		return known > 0 || ragged
	}
	return known > 0 && !isPlainHeader(s.rows[0]) &&
		!syntax.Some(descriptions, s.other.Has) && !syntax.Every(descriptions, syntax.IsValue) &&
		(ragged || 2*known > len(members) && syntax.Some(s.rows[0].From(2), s.other.Has))
}

func (s *Study) planGeneSets() (err error) {
	s.Forced.Layout = GMT
	// The sample is split again, since GMT has no quotes.
	if s.useSeparator(s.Separator); s.Forced.Header == WithHeader && len(s.rows) > 0 {
		s.takeHeader()
	}
	s.survey()
	described := syntax.Filter(s.rows, func(r Row) bool { return s.other.Has(r.Cell(1)) && r.Cell(1) != r.Cell(0) })
	if 2*len(described) > len(s.rows) {
		s.warn("description-is-vertex", "the second cell of a set is its description and is ignored, "+
			"yet %s is a vertex: if it is a member, say %s",
			text.Excerpt(described[0].Cell(1)), s.layoutOption(Sets))
	}
	if repeated, uses := columns.Repeated(s.rows.Column(0)); repeated != nil && s.rows.Repeats(0) > 0 {
		s.note("repeated-set", "%d rows have the name of an earlier set, such as %s, and add their members to it",
			uses, text.Excerpt(repeated[0]))
	}
	s.Reading = Reading{Layout: GMT, Tail: 2, Reach: AllCells}
	if s.Columns == 3 {
		s.List, err = s.memberList(s.column(2), true)
	}
	return err
}

// memberList returns the way in which a column's cells are lists of vertices. Where the edges do not show it, the
// marks in the cells may.
func (s *Study) memberList(c *columns.Column, byMarks bool) (syntax.List, error) {
	list := c.ListOf(s.other.Has)
	if s.Forced.ListSeparator == "" && (list != (syntax.List{}) || !byMarks || syntax.Most(c.Values, s.other.Has)) {
		return list, nil
	}
	if s.Layout == GMT && s.Forced.ListSeparator == "" && !syntax.Most(c.Values, func(cell string) bool {
		return len(syntax.LooseParts(cell)) > 2 // two may be a gene and its weight
	}) {
		return list, nil
	}
	return s.listIn(Lister{Cells: c.Values, Declared: true, OneOfSeveral: true, typed: c.IsList})
}

// findSets recognises rows that have many vertices and another name. It plans for them where the join proves it,
// and otherwise asks.
func (s *Study) findSets(joined []*columns.Column) (found bool, err error) {
	first := s.column(0)
	if s.Forced.Layout != "" || len(s.table.All) < 2 ||
		first.Hits > 0 && slices.Contains(joined, first) && !first.CountsRows &&
			first.ListOf(s.other.Has) == (syntax.List{}) {
		return false, nil
	}
	if s.table.IsRectangle() || s.Columns <= 2 || s.rows.Repeats(0) > 0 || first.Hits > 0 ||
		!syntax.Most(s.rows.From(1), s.other.Has) || !syntax.Most(s.rows.From(2), s.other.Has) {
		return s.findSetsInOneCell(joined)
	}
	if s.column(1).TextHit {
		return true, s.planSets(nil)
	}
	return false, s.ambiguous(diagnostic.Textf("a set and its vertices (%s) or a vertex and its items (%s), "+
		"for no row begins with a vertex of the edges", s.layoutOption(Sets), s.layoutOption(Lists)))
}

func (s *Study) findSetsInOneCell(joined []*columns.Column) (found bool, err error) {
	for _, c := range s.table.Leading() {
		list := c.ListOf(s.other.Has)
		proven := func(cell string) bool {
			return syntax.Some(list.Names(cell), func(name string) bool {
				return !syntax.IsNumber(name) && s.other.Has(name)
			})
		}
		joinsBetter := func(o *columns.Column) bool { return o != c && (o.TextHit || !syntax.Some(c.Values, proven)) }
		switch {
		case list == (syntax.List{}) || syntax.Some(joined, joinsBetter):
		case len(s.table.All) == 2 && syntax.Most(c.Values, proven):
			return true, s.planSets(nil)
		case s.column(0).Hits == 0 || syntax.Most(c.Values, proven):
			return false, s.refuse("layout-unclear", "%s lists vertices: if each row is a set of them, say %s %s; "+
				"if not, name the columns with %s", s.table.Show(c),
				s.layoutOption(Sets), s.table.Option(s.table.SetNames(c), c), itemsColumns)
		}
	}
	return false, nil
}

// findSetColumns finds the column of the sets, and then those of their vertices.
func (s *Study) findSetColumns(across bool) ([]*columns.Column, error) {
	if len(s.table.All) > 1 && (!across || s.rows.Widths() == 1 && s.table.CountMembers(s.column(1)) == 0) {
		best, members := s.table.SetMembers()
		return slices.Insert(members, 0, s.table.SetNames(best)), nil
	}
	second := s.column(1)
	if second.Hits == 0 && !second.Integers && s.column(2).Hits > 0 && s.other.Whole && len(s.rows) >= enough {
		return nil, s.refuse("layout-unclear", "no vertex is in %s: if it describes the sets, say %s; if not, %s",
			s.table.Show(second), itemsColumns.With(1, 3), itemsColumns.With(1, 2))
	}
	return s.table.At(0, 1), nil
}

// planSets plans for rows that are an item and its vertices. The user may have chosen their columns, in that order.
func (s *Study) planSets(chosen []*columns.Column) (err error) {
	across := !s.table.IsHeaded() && s.Columns > 2
	if chosen == nil {
		if chosen, err = s.findSetColumns(across); err != nil {
			return err
		}
	}
	s.Reading = Reading{Layout: Sets, Head: chosen[0].At, Tail: chosen[1].At}
	if across && len(chosen) == 2 && s.Tail > s.Head && (s.rows.Widths() > 1 || s.Forced.Columns == nil) &&
		s.Tail+1 >= len(s.Header.Cells) {
		s.Reach = AllCells
	}
	for _, c := range chosen[1:] {
		if s.List, err = s.memberList(c, s.Reach == OneCell); err != nil {
			return err
		}
		if len(chosen) > 2 {
			s.Traits = append(s.Traits, Trait{Column: c.At, List: s.List})
		}
	}
	return nil
}
