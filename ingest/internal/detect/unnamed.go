package detect

import (
	"math"

	"github.com/cooma/cooma/ingest/internal/columns"
	"github.com/cooma/cooma/ingest/internal/syntax"
	"github.com/cooma/cooma/ingest/internal/text"
)

// planUnnamed plans for rows that do not name their vertex, which is their place in the file.
func (s *Study) planUnnamed() error {
	if err := s.findUnnamedHeader(); err != nil {
		return err
	}
	defer func() { s.FirstVertex = *s.Forced.FirstVertex }()
	chosen, err := s.chosenColumns()
	switch {
	case err != nil:
		return err
	case chosen != nil:
		return s.planColumns(Unnamed, s.table.At(chosen...))
	case s.Forced.Layout == Matrix,
		s.Forced.Layout == "" && (s.isUnnamedMatrix() || s.Columns == 1 && s.holdsVectors(s.column(0))):
		return s.planMatrix(Unnamed, nil)
	}
	s.Reading = Reading{Layout: Lists, Head: Unnamed, Reach: AllCells}
	if s.Forced.Layout == Pairs {
		s.Layout, s.Reach = Pairs, OneCell
	}
	first := s.column(0)
	e := Lister{Cells: first.Values, Heading: first.Heading, Declared: true, typed: first.IsList}
	if s.Forced.ListSeparator != "" || s.IsSheet && s.Columns == 1 && s.Layout == Lists ||
		syntax.GuessList(e.Cells).Bracketed {
		s.List, err = s.listIn(e)
	}
	s.findCounts(s.rows.From(0))
	return err
}

// findUnnamedHeader takes words above numbers for a header. A wrong choice would shift every vertex.
func (s *Study) findUnnamedHeader() error {
	if s.Typed != nil || s.Forced.Header == NoHeader || len(s.rows) == 0 {
		return s.findHeader()
	}
	defer s.survey()
	first, body := s.rows[0], s.rows[1:]
	if (s.Forced.Header == WithHeader || s.hasExpected(s.commentRow())) && s.takeComment() {
		return nil
	}
	counts := countsColumns(first) && len(first.Cells) > 2 && body.Width() == len(first.Cells) &&
		(s.Forced.Layout == Matrix || syntax.Every(body, repeatsAName))
	switch {
	case s.Forced.Header == WithHeader, s.hasExpected(first), counts,
		!syntax.Some(first.Cells, syntax.IsValue) &&
			(s.Forced.Layout == Matrix || syntax.Most(body.From(0), syntax.IsValue)):
		s.takeHeader()
	case syntax.Every(first.Cells, columns.IsHeading) && !syntax.Some(first.Cells, body.Holds):
		return s.refuse(HeaderUnclear, "cannot tell whether %s is a header: say %s or %s",
			text.Excerpt(first.Text), s.headerOption(WithHeader), s.headerOption(NoHeader))
	case s.rows.Width() == 1 && isOddOneOut(first.Cells[0], body.Column(0)):
		s.warn(HeaderUnclear, "line %d, %s, is read as the first vertex's item, and no other has it; "+
			"if it is a header, say %s", first.Number, text.Excerpt(first.Text), s.headerOption(WithHeader))
	}
	return nil
}

// isOddOneOut reports whether a word is not among cells whose few values recur.
func isOddOneOut(word string, cells []string) bool {
	return len(cells) >= enough && 3*len(syntax.SetOf(cells)) <= len(cells) &&
		!syntax.HasDigit(word) && !sharesParts(word, cells)
}

// isUnnamedMatrix reports whether rows of one length hold values, and not sets of numbered items.
func (s *Study) isUnnamedMatrix() bool {
	top := s.rows.Top()
	cells := top.From(0)
	switch {
	case s.Header.Cells != nil && areTruths(cells):
		return true
	case top.Widths() != 1 || !syntax.Most(cells, syntax.IsValue):
		return false
	}
	return syntax.Most(top, repeatsAName) ||
		top.Width() > 1 && (areTruths(cells) || syntax.Most(cells, syntax.IsFraction))
}

// lacksNames knows, where the user has not said so, files such as OGB's and FIMI's whose first column is no vertex.
func (s *Study) lacksNames() bool {
	first := s.column(0)
	heads := first.Values
	switch {
	case s.Columns < 3 || len(s.rows) < 4 || !syntax.Every(heads, syntax.IsValue) && !areTruths(heads):
		return false
	case areTruths(heads) && areTruths(s.rows.From(1)):
		return !columns.IsHeading(first.Heading)
	case s.Header.Cells != nil:
		return false
	case !syntax.Most(heads, syntax.IsInteger):
		isVertex := func(name string) bool { return !syntax.IsInteger(name) && s.other.Has(name) }
		return !syntax.Some(heads, isVertex) && s.isUnnamedMatrix() &&
			syntax.Some(heads, func(name string) bool {
				value, _ := syntax.ParseNumber(name)
				return value != math.Trunc(value) || value == 0
			})
	}
	// The rows of FIMI are sets that ascend from their first cell on, and many begin alike.
	return 3*s.rows.Repeats(0) >= len(s.rows) && (s.rows.Widths() > 2 || s.Columns > 5) &&
		syntax.Every(s.rows, func(r Row) bool { return columns.Ascend(r.Cells) })
}

func (s *Study) likelyFirstVertex() int {
	if s.other.Has("0") || !s.other.Has("1") {
		return 0
	}
	return 1
}
