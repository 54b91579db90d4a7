package labelling

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// columns are counted from 0.
type columns struct{ name, label int }

// labelHeadings are how the heading of a column of labels ends, the surest first.
var labelHeadings = []string{"label", "symbol", "name", "title", "description"}

// chooseColumns takes the names from the column that holds most of the store's, and the labels
// from the only other one, or else from the one whose heading says so.
func (r *reader) chooseColumns() (*columns, error) {
	width := 0
	for _, row := range r.sample {
		width = max(width, len(row.cells))
	}
	switch {
	case width == 0:
		return nil, errors.New("it has no rows; give a table of a name and a label in each")
	case width == 1:
		return nil, fmt.Errorf("it has one column, and needs one of names and one of labels; if it has both, set %s-separator", r.File.Flag)
	case r.File.Format.Columns != nil:
		return &columns{0, 1}, nil
	}
	name := r.nameColumn(width)
	if width == 2 {
		return &columns{name, 1 - name}, nil
	}
	for _, ending := range labelHeadings {
		var fitting []int
		for column, heading := range r.headings {
			if column != name && strings.HasSuffix(strings.ToLower(heading), ending) {
				fitting = append(fitting, column)
			}
		}
		if exact := slices.IndexFunc(fitting, func(column int) bool { return strings.EqualFold(r.headings[column], ending) }); exact >= 0 || len(fitting) == 1 {
			return &columns{name, fitting[max(exact, 0)]}, nil
		} else if fitting != nil {
			break
		}
	}
	shown := r.headings
	if shown == nil {
		shown = r.sample[0].cells
	}
	return nil, fmt.Errorf("which of its %d columns, %.40q, holds the labels is not clear; choose two with %s-columns NAME,LABEL, by heading or by number from 1",
		width, shown[:min(len(shown), 12)], r.File.Flag)
}

// nameColumn leaves the first column only for one that holds far more names: where
// names are numbers, a column of counts or of other numbers holds some by chance.
func (r *reader) nameColumn(width int) int {
	best, toBeat := 0, 0
	for column := range width {
		known := map[uint32]bool{}
		for _, row := range r.sample {
			if number, ok := r.Find(row.cell(column)); ok {
				known[number] = true
			}
		}
		if column == 0 {
			toBeat = 4 * len(known)
		} else if len(known) > toBeat {
			best, toBeat = column, len(known)
		}
	}
	return best
}

func (r *reader) describe(column int) string {
	switch {
	case r.headings != nil:
		return fmt.Sprintf("column %.40q", row{cells: r.headings}.cell(column))
	case r.File.Format.Columns != nil:
		return "column " + r.File.Format.Columns[column]
	default:
		return fmt.Sprint("column ", column+1)
	}
}
