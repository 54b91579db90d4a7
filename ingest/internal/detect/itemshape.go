package detect

import (
	"strings"

	"github.com/cooma/cooma/ingest/internal/columns"
	"github.com/cooma/cooma/ingest/internal/syntax"
	"github.com/cooma/cooma/ingest/internal/text"
)

// judgeItems tells a matrix, lists across the cells, and columns of which one holds the items.
func (s *Study) judgeItems(head *columns.Column) (Layout, error) {
	repeats, headed, ragged := s.rows.Repeats(head.At), s.table.IsHeaded(), s.rows.Widths() > 1
	later := s.Header.Cells[min(head.At+1, len(s.Header.Cells)):]
	switch {
	case s.isMatrix(head):
		return Matrix, nil
	case columns.NamesEndsOfOneKind(s.Header.Cells):
		return "", s.refuse("files-swapped",
			"the header %s is that of edges: the files seem swapped. Exchange %s and %s, "+
				"or confirm with %s", text.Excerpt(strings.Join(s.Header.Cells, " ")), edgesOption, itemsOption,
			s.layoutOption(Pairs))
	case headed && columns.AreNumbered(later) && !s.areUnlike(head) &&
		(repeats == 0 || ragged || !columns.ArePlaceholders(s.Header.Cells)):
		if syntax.Every(s.rows.From(head.At+1), syntax.IsNumber) && s.rows.Widths() == 1 {
			s.warn("numbers-as-items", "the numbers in each row are read as its items; "+
				"if they are counts under the items' names, say %s", itemsAbove.With(0))
		}
		return Lists, nil
	case !headed || len(s.table.All) <= 2:
		return s.judgeUnheaded(head, repeats)
	case s.Separator == ' ' && ragged && repeats == 0 && !syntax.Some(s.table.All, (*columns.Column).NamesItems):
		return Lists, nil // the header is a title
	}
	return Pairs, nil
}

// judgeUnheaded is judgeItems for rows whose cells have no heading each, or are just two.
func (s *Study) judgeUnheaded(head *columns.Column, repeats int) (Layout, error) {
	switch after := s.Columns - head.At - 1; {
	case after <= 1 && (repeats > 0 || head.At > 0):
		return Pairs, nil
	case after <= 1, columns.IsPlural(s.Header.Cell(head.At + 1)), s.spillsOver(head.At):
		return Lists, nil
	case head.At > 0 && (s.rows.Widths() == 1 || s.areUnlike(head)),
		len(s.Header.Cells) == 2 && repeats > 0 && !syntax.Most(s.rows, func(r Row) bool { return len(r.Cells) > 2 }):
		return Pairs, nil
	case head.At > 0:
		return Lists, nil
	}
	return s.judgeWide(repeats)
}

// judgeWide decides about rows of three or more cells that no header explains.
func (s *Study) judgeWide(repeats int) (Layout, error) {
	ragged, numeric := s.rows.Widths() > 1, syntax.Every(s.rows.From(2), syntax.IsNumber)
	shared := s.sharesItemsAcrossColumns()
	switch {
	case s.readsAsLabelledEdges(repeats):
		return "", s.refuse("files-swapped",
			"%s reads as an edge, u label v: the files seem swapped. Exchange %s and %s, "+
				"or pick columns with %s", text.Excerpt(s.rows[0].Text), edgesOption, itemsOption, itemsColumns)
	case s.areUnlike(s.column(0)):
		return Pairs, nil
	case repeats == 0 && ragged, s.rows.Widths() > 2 && 2*repeats < len(s.rows), shared && !numeric:
		return Lists, nil
	case repeats > 0 && ragged && 2*repeats < len(s.rows):
	case 10*repeats > len(s.rows), repeats > 0 && !numeric,
		len(s.rows) > enough && syntax.Some(s.rows, func(r Row) bool { return r.HasRepeat(1) }):
		return Pairs, nil
	case s.Columns > 4:
		return Lists, nil
	case repeats == 0 && (!numeric || s.holdsSortedSets(shared)):
		s.warn("row-as-list", "each row is read as a list of items; if only its second cell is one, say %s",
			s.layoutOption(Pairs))
		return Lists, nil
	}
	return "", s.ambiguous(listsOrPairs)
}

// sharesItemsAcrossColumns reports whether a name in the second column stands further right in another row.
func (s *Study) sharesItemsAcrossColumns() bool {
	seconds := syntax.SetOf(s.column(1).Values)
	return syntax.Some(s.rows, func(r Row) bool {
		return syntax.Some(r.From(2), func(cell string) bool {
			return seconds.Has(cell) && cell != r.Cells[1] && !syntax.LooksMissing(cell)
		})
	})
}

func (s *Study) readsAsLabelledEdges(repeats int) bool {
	further, third := s.rows.From(2), s.column(2)
	return repeats > 0 && s.column(1).Distinct == 1 && third.Distinct > 1 &&
		(s.rows.Widths() <= 1 && s.Columns == 3 && syntax.Every(further, syntax.SetOf(s.column(0).Values).Has) ||
			2*repeats > len(s.rows) && third.Distinct > 2 && syntax.Every(further, syntax.IsInteger))
}

// holdsSortedSets knows sets of numbers by their order, in which programs write them.
func (s *Study) holdsSortedSets(shared bool) bool {
	return (shared || s.Columns > 3) && syntax.Every(s.rows, func(r Row) bool { return columns.Ascend(r.Cells[1:]) })
}

// areUnlike reports whether the columns after the vertices differ in kind, as the cells of one list do not: a full
// column holds lists, or holds numbers or dates where another does not.
func (s *Study) areUnlike(head *columns.Column) bool {
	full := syntax.Filter(syntax.First(s.table.All[head.At+1:], 7), func(c *columns.Column) bool {
		return 2*len(c.Given) > len(s.rows) || syntax.Most(c.Given, syntax.IsFraction)
	})
	standsOut := func(c *columns.Column) bool {
		differs := func(o *columns.Column) bool {
			return !syntax.Some(o.Values, syntax.IsMeasure) || syntax.Some(o.Values, syntax.IsList) ||
				!c.Integers && (o.Integers ||
					syntax.Some(o.Values, syntax.IsInteger) && !syntax.Some(c.Values, syntax.IsInteger))
		}
		return s.Separator != ' ' && len(full) > 1 && len(s.rows) >= enough && c.IsListed() ||
			syntax.Every(c.Given, syntax.IsMeasure) && syntax.Some(full, differs)
	}
	return s.rows.Widths() <= 2 && syntax.Some(full, standsOut)
}
