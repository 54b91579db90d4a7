package detect

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/cooma/cooma/ingest/internal/syntax"
	"github.com/cooma/cooma/ingest/internal/text"
)

// refuseLong refuses --items-above for a table that has one item a row, whose ids or names would pass for values.
func (s *study) refuseLong(head *column) error {
	kinds := s.kinds(len(s.columns))
	columns := s.valueColumns(head.at, kinds)
	values := filter(columns, func(c *column) bool { return !kinds[c.at].isText() })
	named := some(columns, func(c *column) bool { return c.holdsItems(kinds[c.at]) })
	if s.Forced.Above == nil || s.rows.repeats(head.at) == 0 || len(values) == 0 || !named && 2*len(values) > len(columns) || len(values) > 3 {
		return nil
	}
	measure := prefer(prefer(values, func(c *column) bool { return c.at != head.at+1 && !c.namesItems() }), (*column).isMeasured)[0]
	return s.refuse("this table has one item a row, and --items-above is for a matrix: say --items-where %s in its place",
		text.ShellWord(fmt.Sprint(s.Reference(measure.at), ">", *s.Forced.Above)))
}

// planMatrix plans for the columns of values, or for those chosen.
func (s *study) planMatrix(head int, chosen []*column) error {
	if others := filter(s.columns, func(c *column) bool { return c.at != head && !c.isIndex }); chosen == nil && len(others) == 1 && s.holdsVectors(others[0]) {
		return s.planColumns(head, others)
	}
	s.Reading = Reading{Layout: Matrix, Head: head}
	if err := s.layGrid(); err != nil {
		return err
	}
	number, left := s.chooseValues(head, chosen)
	switch {
	case number == 0 && left != nil:
		return s.refuse("no column holds numbers, so this is no matrix: drop --items-layout and --items-above")
	case left != nil:
		s.note("columns of text, or of another kind, are left out of the matrix: %s", strings.Join(left[:min(len(left), 10)], ", "))
	}
	if s.Header.Cells == nil && number > 0 {
		s.note("the matrix has no header, so its items are named 0 to %d", number-1)
	}
	if head != Unnamed && s.Header.Cells != nil && len(s.Header.Cells) <= shownColumns {
		if traits := traitColumns(without(s.columns, s.column(head))); len(traits) > 1 {
			s.Grid.Instead = "; or, if the numbers are categories, " + s.flag(append(s.at(head), traits...)...)
		}
	}
	return nil
}

// chooseValues marks the grid's other columns as ignored. It counts those of values, and describes those that a user may miss.
func (s *study) chooseValues(head int, chosen []*column) (number int, left []string) {
	grid := s.Grid
	kinds := s.kinds(max(len(grid.Names), len(s.columns)))
	values := s.valueColumns(head, kinds)
	for at := range grid.Names {
		isChosen := some(chosen, func(c *column) bool { return c.at == at })
		isValues := !kinds[at].isText() && (at > head || chosen != nil || some(values, func(c *column) bool { return c.at == at }))
		grid.Ignored[at] = at != head && !isChosen && (chosen != nil || !isValues)
		if grid.Ignored[at] && chosen == nil && len(s.rows) > 0 && (at > head || !kinds[at].isText() && !s.column(at).countsRows) {
			left = append(left, fmt.Sprintf("%s (%s)", text.Printable(s.Reference(at)), text.Excerpt(cmp.Or(kinds[at].example, s.rows[0].Cell(at)))))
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
func (s *study) layGrid() error {
	top, names := s.rows[:min(len(s.rows), text.MinSampleLines)], slices.Clone(s.Header.Cells)
	// R writes no heading above the vertices.
	if names != nil && s.Head != Unnamed && most(top, func(r Row) bool { return len(s.wholeRow(r)) == len(names)+1 }) {
		names = slices.Insert(names, 0, "")
		s.Header.Cells = slices.Clone(names)
	}
	for _, r := range top {
		if s.Header.Cells == nil {
			names = append(names, make([]string, max(0, len(s.wholeRow(r))-len(names)))...)
		}
	}
	if len(names) > text.MaxColumns+s.Head+1 {
		return s.refuse("more than the limit of %d columns: list each vertex's items instead", text.MaxColumns)
	}
	writesZero := some(s.rows.from(s.Head+1), func(cell string) bool {
		held, known := syntax.Truth(cell)
		return known && !held || syntax.IsZero(cell)
	})
	s.Grid = &Grid{Names: names, Ignored: make([]bool, len(names))}
	// A workbook has no cells after a row's last value.
	s.Grid.Padded = s.Tabbed || !writesZero && (s.Forced.Above == nil && s.Role == text.ItemRole || s.rows.widths() > 1 || s.rows.width() < min(len(names), sampleCells))
	return nil
}
