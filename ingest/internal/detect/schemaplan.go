package detect

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/cooma/cooma/ingest/internal/syntax"
	"github.com/cooma/cooma/ingest/internal/text"
)

func (s *study) planSchema() error {
	schema := s.Schema
	if schema.Cells == Numbers || schema.Cells == Presence {
		return s.planNamedMatrix()
	}
	_ = s.findHeader() // the schema gives it
	if schema.Cells == Counts {
		s.Reading = Reading{Layout: Lists, Tail: 1, Reach: RestOfLine, List: syntax.List{Separator: ' ', Counted: true}}
		s.ColumnsUnapplied = s.Forced.Columns != nil
		return nil
	}
	s.Layout, s.Denial = Pairs, schema.denial()
	kinds := s.findKinds()
	chosen, err := s.chosenColumns()
	switch {
	case err != nil:
		return err
	case len(chosen) > 2:
		return s.planColumns(chosen[0], s.at(chosen[1:]...))
	case len(chosen) == 2:
		if kinds = filter(kinds, func(k Kind) bool { return k.Head == chosen[0] }); kinds == nil {
			kinds = []Kind{{Head: chosen[0]}}
		}
		for i := range kinds {
			kinds[i].Tail = chosen[1]
		}
	case kinds == nil:
		return s.refuse("the columns that name its vertices are missing: pick two with %s-columns", s.Role)
	}
	if count(kinds, func(k Kind) bool { return k.Head != kinds[0].Head }) == 0 && (kinds[0].Trim == nil || chosen != nil && len(kinds) == 1) {
		kinds[0].Name = "" // there is no choice to report
	}
	s.Identifiers = s.dropNeedless(kinds)
	if s.Role == text.ItemRole {
		s.Attribute, s.List.Separator = s.Header.Cell(kinds[0].Tail), text.ParseSeparator(s.Forced.ListSeparator)
	}
	return nil
}

func (s *Schema) denial() *syntax.Condition {
	at := s.find(s.Denial[0])
	if s.Denial[0] == "" || at < 0 {
		return nil
	}
	return new(syntax.Denial(strconv.Itoa(at+1), s.Denial[1], s.Denial[2]))
}

// findKinds returns the schema's identifiers that the table has.
func (s *study) findKinds() (kinds []Kind) {
	for _, id := range s.Schema.Identifiers {
		id.Name = cmp.Or(id.Name, id.Columns[0])
		if k := (Kind{id, s.Schema.find(id.Columns[0]), s.Schema.find(cmp.Or(s.Schema.Item, id.Columns[len(id.Columns)-1]))}); k.Head >= 0 && k.Tail >= 0 {
			kinds = append(kinds, k)
		}
	}
	return kinds
}

// dropNeedless keeps one spelling of a column's names where the sample shows which joins, since each kind costs a reading of the file.
func (s *study) dropNeedless(kinds []Kind) []Kind {
	hits := func(k Kind) (n int) {
		for cell := range setOf(slices.Concat(s.rows.column(k.Head), s.rows.column(k.Tail))) {
			k.Each(cell, func(name string) { n += count([]string{name}, s.other.has) })
		}
		return n
	}
	if s.Role != text.EdgeRole {
		return kinds
	}
	return filter(kinds, func(k Kind) bool {
		return !some(kinds, func(o Kind) bool {
			return o.Head == k.Head && (o.Trim == nil) != (k.Trim == nil) && hits(o) > 0 && hits(k) == 0
		})
	})
}

// takeMatrixHead passes the lines above a named matrix's rows, and counts the columns that describe those.
func (s *study) takeMatrixHead() (captions int, err error) {
	schema, remarks := s.Schema, 0
	if schema.Sized && len(s.rows) > 0 {
		var size [4]int
		for i := range size {
			size[i], _ = strconv.Atoi(s.rows[0].Cell(i))
		}
		if !isCounts(s.rows[0]) {
			return 0, s.refuse("%s should count the rows and the columns: mend the line, or say --items-layout matrix", text.Excerpt(s.rows[0].Text))
		}
		s.Rows, captions, remarks, s.Top, s.rows = size[0], size[2]+1, size[3], s.rows[0].Number, s.rows[1:]
		if len(s.split(s.Separator, 4)[0].Cells) == 2 {
			captions = 2
		}
	}
	if s.Typed != nil {
		s.Header = typedHeader(s.Typed)
	} else if len(s.rows) > 0 {
		s.takeHeader()
	}
	for ; len(s.rows) > 0 && (remarks > 0 || slices.Contains(schema.Remarks, s.rows[0].Cells[0])); remarks-- {
		s.Top, s.rows = s.rows[0].Number, s.rows[1:]
	}
	s.survey()
	for at, heading := range s.Header.Cells[:min(len(s.Header.Cells), maxPreamble)] {
		if some(schema.Captions, func(caption string) bool { return plainHeading(caption) == plainHeading(heading) }) {
			captions = at + 1
		}
	}
	return captions, nil
}

// planNamedMatrix plans for a matrix whose first columns describe its rows. The join picks the vertices among those.
func (s *study) planNamedMatrix() error {
	captions, err := s.takeMatrixHead()
	if err != nil {
		return err
	}
	chosen, err := s.chosenColumns()
	if err != nil {
		return err
	}
	s.Layout = Matrix
	if joined := s.joined(s.columns[:min(captions, len(s.columns))]); chosen != nil {
		s.Head = chosen[0]
	} else if len(joined) > 0 && joined[0].at > 0 && joined[0].sure {
		s.Head = joined[0].at
		s.note("vertices are named by %s, which matches the edges best", s.show(joined[0]))
	}
	names := slices.Clone(s.Header.Cells)
	s.Grid = &Grid{Names: names, Ignored: make([]bool, len(names)), Presence: s.Schema.Cells == Presence, Padded: s.Tabbed}
	for at := range names {
		s.Grid.Ignored[at] = chosen == nil && at < captions || chosen != nil && !slices.Contains(chosen, at)
	}
	return nil
}
