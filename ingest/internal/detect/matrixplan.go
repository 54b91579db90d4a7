package detect

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/cooma/cooma/ingest/internal/columns"
	"github.com/cooma/cooma/ingest/internal/syntax"
	"github.com/cooma/cooma/ingest/internal/text"
	"github.com/cooma/cooma/internal/diagnostic"
)

// refuseLong refuses a threshold for a table that has one item a row, whose ids or names would pass for values.
func (s *Study) refuseLong(head *columns.Column) error {
	kinds := s.kinds(len(s.table.All))
	all := s.valueColumns(head.At, kinds)
	values := syntax.Filter(all, func(c *columns.Column) bool { return !kinds[c.At].isText() })
	named := syntax.Some(all, func(c *columns.Column) bool { return holdsItems(c, kinds[c.At]) })
	if s.Forced.Above == nil || s.rows.Repeats(head.At) == 0 || len(values) == 0 || len(values) > 3 ||
		!named && 2*len(values) > len(all) {
		return nil
	}
	isNoItem := func(c *columns.Column) bool { return c.At != head.At+1 && !c.NamesItems() }
	measure := columns.Narrow(values, isNoItem, (*columns.Column).IsMeasured)[0]
	return s.refuse("option-does-not-apply",
		"this table has one item a row, and %s is for a matrix: say %s in its place",
		itemsAbove, itemsWhere.With(fmt.Sprint(s.Reference(measure.At), ">", *s.Forced.Above)))
}

// planMatrix plans for the columns of values, or for those chosen.
func (s *Study) planMatrix(head int, chosen []*columns.Column) error {
	others := syntax.Filter(s.table.All, func(c *columns.Column) bool { return c.At != head && !c.IsIndex })
	if chosen == nil && len(others) == 1 && s.holdsVectors(others[0]) {
		return s.planColumns(head, others)
	}
	s.Reading = Reading{Layout: Matrix, Head: head}
	if err := s.layGrid(); err != nil {
		return err
	}
	number, left := s.chooseValues(head, chosen)
	switch {
	case number == 0 && left != nil:
		return s.refuse("not-a-matrix", "no column holds numbers, so this is no matrix: drop %s and %s",
			itemsLayout, itemsAbove)
	case left != nil:
		s.note("columns-left-out", "columns of text, or of another kind, are left out of the matrix: %s",
			strings.Join(syntax.First(left, 10), ", "))
	}
	if s.Header.Cells == nil && number > 0 {
		s.note("numbered-items", "the matrix has no header, so its items are named 0 to %d", number-1)
	}
	if head != Unnamed && s.Header.Cells != nil && len(s.Header.Cells) <= columns.Shown {
		if traits := columns.Traits(syntax.Without(s.table.All, s.column(head))); len(traits) > 1 {
			s.Grid.AsTraits = s.table.Option(append(s.table.At(head), traits...)...)
		}
	}
	return nil
}

// chooseValues marks the grid's other columns as ignored.
// It counts those of values, and describes those that a user may miss.
func (s *Study) chooseValues(head int, chosen []*columns.Column) (number int, left []string) {
	grid := s.Grid
	kinds := s.kinds(max(len(grid.Names), len(s.table.All)))
	values := s.valueColumns(head, kinds)
	for at := range grid.Names {
		isHere := func(c *columns.Column) bool { return c.At == at }
		isChosen := syntax.Some(chosen, isHere)
		isValues := !kinds[at].isText() && (at > head || chosen != nil || syntax.Some(values, isHere))
		grid.Ignored[at] = at != head && !isChosen && (chosen != nil || !isValues)
		if grid.Ignored[at] && chosen == nil && len(s.rows) > 0 &&
			(at > head || !kinds[at].isText() && !s.column(at).CountsRows) {
			example := text.Excerpt(cmp.Or(kinds[at].example, s.rows[0].Cell(at)))
			left = append(left, fmt.Sprintf("%s (%s)", diagnostic.Printable(s.Reference(at)), example))
		}
		if at != head && (isValues || isChosen) {
			if s.Header.Cells == nil {
				grid.Names[at] = strconv.Itoa(number)
			}
			number++
		}
	}
	return number, left
}

// layGrid names a matrix's columns by its header.
func (s *Study) layGrid() error {
	top, names := s.rows[:min(len(s.rows), text.MinSampleLines)], slices.Clone(s.Header.Cells)
	// R writes no heading above the vertices.
	if names != nil && s.Head != Unnamed &&
		syntax.Most(top, func(r Row) bool { return len(s.wholeRow(r)) == len(names)+1 }) {
		names = slices.Insert(names, 0, "")
		s.Header.Cells = slices.Clone(names)
	}
	for _, r := range top {
		if s.Header.Cells == nil {
			names = append(names, make([]string, max(0, len(s.wholeRow(r))-len(names)))...)
		}
	}
	if len(names) > text.MaxColumns+s.Head+1 {
		return s.refuse("too-many-columns", "more than the limit of %d columns: list each vertex's items instead",
			text.MaxColumns)
	}
	writesZero := syntax.Some(s.rows.From(s.Head+1), func(cell string) bool {
		held, known := syntax.Truth(cell)
		return known && !held || syntax.IsZero(cell)
	})
	s.Grid = &Grid{Names: names, Ignored: make([]bool, len(names))}
	// A workbook has no cells after a row's last value.
	hasShortRows := s.rows.Widths() > 1 || s.rows.Width() < min(len(names), columns.SampleCells)
	s.Grid.Padded = s.IsSheet || !writesZero && (s.Forced.Above == nil && s.Role == text.ItemRole || hasShortRows)
	return nil
}
