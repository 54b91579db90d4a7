package detect

import (
	"strings"

	"github.com/cooma/cooma/ingest/internal/syntax"
	"github.com/cooma/cooma/ingest/internal/text"
)

// judgeItems tells a matrix, lists across the cells, and columns of which one holds the items.
func (s *study) judgeItems(head *column) (Layout, error) {
	repeats := s.rows.repeats(head.at)
	later := s.Header.Cells[min(head.at+1, len(s.Header.Cells)):]
	switch {
	case s.isMatrix(head):
		return Matrix, nil
	case namesEnds(s.Header.Cells):
		return "", s.refuse("the header %s is that of edges: the files seem swapped. Exchange --edges and --items, or confirm with --items-layout pairs", text.Excerpt(strings.Join(s.Header.Cells, " ")))
	case s.isHeaded() && areNumbered(later) && !s.areUnlike(head) && (repeats == 0 || !arePlaceholders(s.Header.Cells) || s.rows.widths() > 1):
		if every(s.rows.from(head.at+1), syntax.IsNumber) && s.rows.widths() == 1 {
			s.warn("the numbers in each row are read as its items; if they are counts under the items' names, say --items-above 0")
		}
		return Lists, nil
	case s.isHeaded() && len(s.columns) > 2 && s.Separator == ' ' && s.rows.widths() > 1 && repeats == 0 && !some(s.columns, (*column).namesItems):
		return Lists, nil // under a title
	case s.isHeaded() && len(s.columns) > 2:
		return Pairs, nil
	}
	return s.judgeUnheaded(head, repeats)
}

// judgeUnheaded is judgeItems for rows whose cells have no heading each, or are just two.
func (s *study) judgeUnheaded(head *column, repeats int) (Layout, error) {
	switch after := s.Columns - head.at - 1; {
	case after <= 1 && (repeats > 0 || head.at > 0):
		return Pairs, nil
	case after <= 1, isPlural(s.Header.Cell(head.at + 1)), s.spillsOver(head.at):
		return Lists, nil
	case head.at > 0 && (s.rows.widths() == 1 || s.areUnlike(head)),
		len(s.Header.Cells) == 2 && repeats > 0 && !most(s.rows, func(r Row) bool { return len(r.Cells) > 2 }): // whose reader reports the wide row
		return Pairs, nil
	case head.at > 0:
		return Lists, nil
	}
	return s.judgeWide(repeats)
}

// judgeWide decides about rows of three or more cells that no header explains.
func (s *study) judgeWide(repeats int) (Layout, error) {
	ragged, numeric, seconds := s.rows.widths() > 1, every(s.rows.from(2), syntax.IsNumber), setOf(s.column(1).values)
	shared := some(s.rows, func(r Row) bool {
		return some(r.from(2), func(cell string) bool { return seconds.has(cell) && cell != r.Cells[1] && !syntax.LooksMissing(cell) })
	})
	switch {
	case s.readsAsLabelledEdges(repeats):
		return "", s.refuse("%s reads as an edge, u label v: the files seem swapped. Exchange --edges and --items, or pick columns with --items-columns", text.Excerpt(s.rows[0].Text))
	case s.areUnlike(s.column(0)):
		return Pairs, nil
	case repeats == 0 && ragged, s.rows.widths() > 2 && 2*repeats < len(s.rows), shared && !numeric:
		return Lists, nil
	case repeats > 0 && ragged && 2*repeats < len(s.rows):
	case 10*repeats > len(s.rows), repeats > 0 && !numeric, len(s.rows) > enough && some(s.rows, func(r Row) bool { return r.hasTwice(1) }):
		return Pairs, nil
	case s.Columns > 4:
		return Lists, nil
	case repeats == 0 && (!numeric || s.holdsSortedSets(shared)):
		s.warn("each row is read as a list of items; if only its second cell is one, say --items-layout pairs")
		return Lists, nil
	}
	return "", s.ambiguous(listsOrPairs)
}

func (s *study) readsAsLabelledEdges(repeats int) bool {
	further, third := s.rows.from(2), s.column(2)
	return repeats > 0 && s.column(1).distinct == 1 && third.distinct > 1 &&
		(s.rows.widths() <= 1 && s.Columns == 3 && every(further, setOf(s.column(0).values).has) || 2*repeats > len(s.rows) && third.distinct > 2 && every(further, syntax.IsInteger))
}

// holdsSortedSets knows sets of numbers by their order, in which programs write them.
func (s *study) holdsSortedSets(shared bool) bool {
	return (shared || s.Columns > 3) && every(s.rows, func(r Row) bool { return ascend(r.Cells[1:]) })
}

// areUnlike reports whether, after the vertices, a full column holds lists, or numbers or dates where another does not. The cells of a list are of one kind.
func (s *study) areUnlike(head *column) bool {
	columns := filter(s.columns[head.at+1:min(len(s.columns), head.at+8)], func(c *column) bool { return 2*len(c.given) > len(s.rows) || most(c.given, isFraction) })
	return s.rows.widths() <= 2 && some(columns, func(c *column) bool {
		return s.Separator != ' ' && len(columns) > 1 && len(s.rows) >= enough && c.isListed() || every(c.given, isMeasure) && some(columns, func(o *column) bool {
			return !some(o.values, isMeasure) || !c.integers && some(o.values, syntax.IsInteger) && !some(c.values, syntax.IsInteger) || o.integers && !c.integers || some(o.values, isList)
		})
	})
}
