package detect

import (
	"slices"

	"github.com/cooma/cooma/ingest/internal/syntax"
	"github.com/cooma/cooma/ingest/internal/text"
)

// isBareList knows, among several item files, one that has nothing but a vertex on each line.
func (s *study) isBareList() bool {
	if s.Forced.BareItem == "" || len(s.rows) == 0 || s.Like != nil && s.Like.Item == "" {
		return false
	} else if s.rows.width() == 1 {
		return true
	}
	// Names may hold spaces or commas.
	whole := s.split('\t', 2)
	if whole.width() > 1 || count(whole.column(0), s.other.has) <= count(s.rows.column(0), s.other.has) {
		return false
	}
	s.useSeparator('\t')
	return true
}

func (s *study) planBareList() error {
	// The flags for the other files' tables are not meant for this one.
	s.ColumnsUnapplied, s.Forced.Layout, s.Forced.Header = s.Forced.Columns != nil, "", ""
	s.Reading = Reading{Layout: Lists, Item: s.Forced.BareItem, Width: 1}
	s.note("it is a bare list of vertices, so each gets the item %s", text.Excerpt(s.Item))
	return s.findHeader()
}

// readsAsGeneSets knows GMT that lacks its name, as from a pipe: a set, a description, and then the vertices.
func (s *study) readsAsGeneSets() bool {
	sets, descriptions, members := s.rows.column(0), s.rows.column(1), s.rows.from(2)
	if s.Forced.Layout != "" || s.Forced.Columns != nil || s.Forced.Header == WithHeader || s.Separator != '\t' || s.Typed != nil || len(members) == 0 ||
		s.rows.repeats(0) > 0 || some(sets, s.other.has) || every(sets, syntax.IsInteger) {
		return false
	}
	known := count(members, s.other.has)
	if every(descriptions, syntax.IsURL) {
		return known > 0 || s.rows.widths() > 2
	}
	return known > 0 && !isPlainHeader(s.rows[0]) && !some(descriptions, s.other.has) && !every(descriptions, isValue) &&
		(s.rows.widths() > 2 || 2*known > len(members) && some(s.rows[0].from(2), s.other.has))
}

func (s *study) planGeneSets() {
	s.Forced.Layout = GMT
	if s.useSeparator(s.Separator); s.Forced.Header == WithHeader && len(s.rows) > 0 {
		s.takeHeader()
	}
	s.survey()
	if described := filter(s.rows, func(r Row) bool { return s.other.has(r.Cell(1)) && r.Cell(1) != r.Cell(0) }); 2*len(described) > len(s.rows) {
		s.warn("the second cell of a set is its description and is ignored, yet %s is a vertex: if it is a member, say --items-layout sets", text.Excerpt(described[0].Cell(1)))
	}
	s.Reading = Reading{Layout: GMT, Tail: 2, Reach: AllCells}
}

// findSets knows rows that have many vertices and another name. Where the join proves it, it plans for them, and otherwise asks.
func (s *study) findSets(joined []*column) (found bool, err error) {
	first := s.column(0)
	if s.Forced.Layout != "" || len(s.columns) < 2 || first.hits > 0 && slices.Contains(joined, first) && !first.countsRows && s.vertexList(first, s.other.has) == (syntax.List{}) {
		return false, nil
	}
	if !s.isRectangle() && s.Columns > 2 && s.rows.repeats(0) == 0 && first.hits == 0 && most(s.rows.from(1), s.other.has) && most(s.rows.from(2), s.other.has) {
		if s.column(1).sure {
			return true, s.planSets(nil)
		}
		return false, s.ambiguous("a set and its vertices (--items-layout sets) or a vertex and its items (--items-layout lists), for no row begins with a vertex of the edges")
	}
	return s.findSetsInOneCell(joined)
}

func (s *study) findSetsInOneCell(joined []*column) (found bool, err error) {
	for _, c := range s.columns[:min(len(s.columns), 64)] {
		list := s.vertexList(c, s.other.has)
		proven := func(cell string) bool {
			return some(list.Names(cell), func(name string) bool { return !syntax.IsNumber(name) && s.other.has(name) })
		}
		if list == (syntax.List{}) || some(joined, func(o *column) bool { return o != c && (o.sure || !some(c.values, proven)) }) {
			continue
		}
		if len(s.columns) == 2 && most(c.values, proven) {
			return true, s.planSets(nil)
		}
		if s.column(0).hits == 0 || most(c.values, proven) {
			return false, s.refuse("%s lists vertices: if each row is a set of them, say --items-layout sets %s; if not, name the columns with --items-columns", s.show(c), s.flag(s.setColumn(c), c))
		}
	}
	return false, nil
}

// setColumn returns the one that names the sets whose vertices are in another.
func (s *study) setColumn(members *column) *column {
	could := prefer(without(s.columns, members), func(c *column) bool { return !c.isIndex && !c.isMeasured() && (c.heading != "" || !s.isHeaded()) })
	return prefer(prefer(could, func(c *column) bool { return c.distinct == len(s.rows) }), (*column).namesItems)[0]
}

// setColumns finds the column of the sets, and then those of their vertices.
func (s *study) setColumns(across bool) ([]*column, error) {
	if len(s.columns) > 1 && (!across || s.rows.widths() == 1 && s.countMembers(s.column(1)) == 0) {
		members := prefer(s.columns, func(c *column) bool {
			return !c.countsRows && !c.isMeasured() && c.at > 0 || c.sure || s.vertexList(c, s.other.has) != syntax.List{}
		})
		best := slices.MaxFunc(members, func(a, b *column) int { return s.countMembers(a) - s.countMembers(b) })
		return append(s.at(s.setColumn(best).at), filter(members, func(c *column) bool { return c == best || areTwins(c.heading, best.heading) })...), nil
	}
	if second := s.column(1); second.hits == 0 && !second.integers && s.column(2).hits > 0 && s.other.whole && len(s.rows) >= enough {
		return nil, s.refuse("no vertex is in %s: if it describes the sets, say --items-columns 1,3; if not, --items-columns 1,2", s.show(second))
	}
	return s.at(0, 1), nil
}

// planSets plans for rows that are an item and its vertices. The user may have chosen their columns, in that order.
func (s *study) planSets(chosen []*column) (err error) {
	across := !s.isHeaded() && s.Columns > 2
	if chosen == nil {
		if chosen, err = s.setColumns(across); err != nil {
			return err
		}
	}
	s.Reading = Reading{Layout: Sets, Head: chosen[0].at, Tail: chosen[1].at}
	if across && len(chosen) == 2 && s.Tail > s.Head && (s.rows.widths() > 1 || s.Forced.Columns == nil) && s.Tail+1 >= len(s.Header.Cells) {
		s.Reach = AllCells
	}
	for _, c := range chosen[1:] {
		list := s.vertexList(c, s.other.has)
		if s.Forced.ListSeparator != "" || list == (syntax.List{}) && s.Reach == OneCell && !most(c.values, s.other.has) {
			if list, err = s.listIn(Lister{Cells: c.values, Declared: true, OneOfSeveral: true, typed: c.isList}); err != nil {
				return err
			}
		}
		if s.List = list; len(chosen) > 2 {
			s.Traits = append(s.Traits, Trait{Column: c.at, List: list})
		}
	}
	return nil
}

func (s *study) countMembers(c *column) (n int) {
	list := s.vertexList(c, s.other.has)
	for _, cell := range c.values {
		n += count(list.Names(cell), s.other.has)
	}
	return n
}
