package detect

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/cooma/cooma/ingest/internal/syntax"
	"github.com/cooma/cooma/ingest/internal/text"
)

func (s *Study) planSchema() error {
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
	chosen, err := s.chosenColumns()
	kinds := s.findKinds(chosen)
	switch {
	case err != nil:
		return err
	case len(chosen) > 2:
		return s.planColumns(chosen[0], s.table.At(chosen[1:]...))
	case kinds == nil:
		return s.refuse("no-such-column", "the columns that name its vertices are missing: pick two with %s",
			s.Role.Of("columns"))
	}
	oneColumn := syntax.Every(kinds, func(k Kind) bool { return k.Head == kinds[0].Head })
	if oneColumn && (kinds[0].Trim == nil || chosen != nil && len(kinds) == 1) {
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

// findKinds returns the schema's identifiers that the table has, or those in the two columns that the user chose.
func (s *Study) findKinds(chosen []int) (kinds []Kind) {
	for _, id := range s.Schema.Identifiers {
		id.Name = cmp.Or(id.Name, id.Columns[0])
		head, tail := s.Schema.find(id.Columns[0]), s.Schema.find(cmp.Or(s.Schema.Item, id.Columns[len(id.Columns)-1]))
		if head >= 0 && tail >= 0 {
			kinds = append(kinds, Kind{id, head, tail})
		}
	}
	if len(chosen) != 2 {
		return kinds
	}
	if kinds = syntax.Filter(kinds, func(k Kind) bool { return k.Head == chosen[0] }); kinds == nil {
		kinds = []Kind{{Head: chosen[0]}}
	}
	for i := range kinds {
		kinds[i].Tail = chosen[1]
	}
	return kinds
}

// countCaptions counts the columns that describe a named matrix's rows. Only the first with each heading is one,
// since a sample may be called QC too.
func (s *Study) countCaptions() (captions int) {
	for _, caption := range s.Schema.Captions {
		isCaption := func(heading string) bool { return plainHeading(heading) == plainHeading(caption) }
		captions = max(captions, 1+slices.IndexFunc(syntax.First(s.Header.Cells, maxPreamble), isCaption))
	}
	return captions
}

// dropNeedless keeps one spelling of a column's names where the sample shows which joins, since each kind costs a
// reading of the file.
func (s *Study) dropNeedless(kinds []Kind) []Kind {
	hits := func(k Kind) (n int) {
		for cell := range syntax.SetOf(slices.Concat(s.rows.Column(k.Head), s.rows.Column(k.Tail))) {
			k.Each(cell, func(name string) { n += syntax.Count([]string{name}, s.other.Has) })
		}
		return n
	}
	if s.Role != text.EdgeRole {
		return kinds
	}
	return syntax.Filter(kinds, func(k Kind) bool {
		return !syntax.Some(kinds, func(o Kind) bool {
			return o.Head == k.Head && (o.Trim == nil) != (k.Trim == nil) && hits(o) > 0 && hits(k) == 0
		})
	})
}

// takeMatrixHead passes the lines above a named matrix's rows, and counts the columns that describe those.
func (s *Study) takeMatrixHead() (captions int, err error) {
	schema, remarks := s.Schema, 0
	if schema.Sized && len(s.rows) > 0 {
		var size [4]int
		for i := range size {
			size[i], _ = strconv.Atoi(s.rows[0].Cell(i))
		}
		if !isSizeLine(s.rows[0]) {
			return 0, s.refuse("size-line", "%s should count the rows and the columns: mend the line, or say %s",
				text.Excerpt(s.rows[0].Text), s.layoutOption(Matrix))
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
	return max(captions, s.countCaptions()), nil
}

// planNamedMatrix plans for a matrix whose first columns describe its rows. The join picks the vertices among those.
func (s *Study) planNamedMatrix() error {
	captions, err := s.takeMatrixHead()
	if err != nil {
		return err
	}
	chosen, err := s.chosenColumns()
	if err != nil {
		return err
	}
	s.Layout = Matrix
	if joined := s.table.Joined(s.table.All[:min(captions, len(s.table.All))]); chosen != nil {
		s.Head = chosen[0]
	} else if len(joined) > 0 && joined[0].At > 0 && joined[0].TextHit {
		s.Head = joined[0].At
		s.note("identifier-chosen", "vertices are named by %s, which matches the edges best", s.table.Show(joined[0]))
	}
	names := slices.Clone(s.Header.Cells)
	s.Grid = &Grid{Names: names, Ignored: make([]bool, len(names)), Padded: s.IsSheet}
	s.Grid.Presence = s.Schema.Cells == Presence
	for at := range names {
		s.Grid.Ignored[at] = chosen == nil && at < captions || chosen != nil && !slices.Contains(chosen, at)
	}
	return nil
}
