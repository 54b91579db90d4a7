package detect

import (
	"math"

	"github.com/cooma/cooma/ingest/internal/syntax"
	"github.com/cooma/cooma/ingest/internal/text"
)

// planUnnamed plans for rows that do not name their vertex, which is their place in the file.
func (s *study) planUnnamed() error {
	if err := s.findUnnamedHeader(); err != nil {
		return err
	}
	defer func() { s.FirstVertex = *s.Forced.FirstVertex }()
	chosen, err := s.chosenColumns()
	switch {
	case err != nil:
		return err
	case chosen != nil:
		return s.planColumns(Unnamed, s.at(chosen...))
	case s.Forced.Layout == Matrix, s.Forced.Layout == "" && (s.isUnnamedMatrix() || s.Columns == 1 && s.holdsVectors(s.column(0))):
		return s.planMatrix(Unnamed, nil)
	}
	s.Reading = Reading{Layout: Lists, Head: Unnamed, Reach: AllCells}
	if s.Forced.Layout == Pairs {
		s.Layout, s.Reach = Pairs, OneCell
	}
	e := Lister{Cells: s.column(0).values, Declared: true, typed: s.column(0).isList}
	if s.Forced.ListSeparator != "" || e.brackets().Bracketed {
		s.List, err = s.listIn(e)
	}
	s.findCounts(s.rows.from(0))
	return err
}

// findUnnamedHeader takes words above numbers for a header. A wrong choice would shift every vertex.
func (s *study) findUnnamedHeader() error {
	if s.Typed != nil || s.Forced.Header == NoHeader || len(s.rows) == 0 {
		return s.findHeader()
	}
	defer s.survey()
	first, body := s.rows[0], s.rows[1:]
	if (s.Forced.Header == WithHeader || s.hasExpected(s.commentRow())) && s.takeComment() {
		return nil
	}
	counts := countsColumns(first) && len(first.Cells) > 2 && body.width() == len(first.Cells) &&
		(s.Forced.Layout == Matrix || every(body, func(r Row) bool { return r.hasTwice(0) }))
	switch {
	case s.Forced.Header == WithHeader, s.hasExpected(first), counts, !some(first.Cells, isValue) && (s.Forced.Layout == Matrix || most(body.from(0), isValue)):
		s.takeHeader()
	case every(first.Cells, isHeading) && !some(first.Cells, body.holds):
		return s.refuse("cannot tell whether %s is a header: say --items-header yes or --items-header no", text.Excerpt(first.Text))
	}
	return nil
}

// isUnnamedMatrix reports whether rows of one length hold values, and not sets of numbered items.
func (s *study) isUnnamedMatrix() bool {
	top := s.rows.top()
	cells := top.from(0)
	return s.Header.Cells != nil && areTruths(cells) || top.widths() == 1 && most(cells, isValue) &&
		(most(top, func(r Row) bool { return r.hasTwice(0) }) || top.width() > 1 && (areTruths(cells) || most(cells, isFraction)))
}

// lacksNames knows, where the user has not said so, files such as OGB's and FIMI's whose first column is no vertex.
func (s *study) lacksNames() bool {
	first := s.column(0)
	heads := first.values
	switch {
	case s.Columns < 3 || len(s.rows) < 4 || !every(heads, isValue) && !areTruths(heads):
		return false
	case areTruths(heads) && areTruths(s.rows.from(1)):
		return !isHeading(first.heading)
	case s.Header.Cells != nil:
		return false
	case !most(heads, syntax.IsInteger):
		return !some(heads, func(name string) bool { return !syntax.IsInteger(name) && s.other.has(name) }) && s.isUnnamedMatrix() &&
			some(heads, func(name string) bool {
				value, _ := syntax.ParseNumber(name)
				return value != math.Trunc(value) || value == 0
			})
	}
	// The rows of FIMI are sets that ascend from their first cell on, and many begin alike.
	return 3*s.rows.repeats(0) >= len(s.rows) && (s.rows.widths() > 2 || s.Columns > 5) && every(s.rows, func(r Row) bool { return ascend(r.Cells) })
}

func (s *study) likelyFirstVertex() int {
	if s.other.has("0") || !s.other.has("1") {
		return 0
	}
	return 1
}
