package labelling

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
)

// columns are counted from 0.
type columns struct {
	name, label int
	guessed     bool // the labels might be in another
}

// labelHeadings are how the heading of a column of labels ends, the surest first.
var labelHeadings = []string{"label", "symbol", "name", "title", "description"}

// chooseColumns takes the names from the column that holds most of the store's, and the labels
// from the one whose heading says so, or else from the first other that holds words.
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
		return &columns{name: 0, label: 1}, nil
	}
	name := r.nameColumn(width)
	var others []int
	for column := range width {
		if column != name {
			others = append(others, column)
		}
	}
	for _, heading := range labelHeadings {
		for _, fits := range []func(string, string) bool{strings.EqualFold, strings.HasSuffix} {
			if at := slices.IndexFunc(others, func(column int) bool { return fits(strings.ToLower(row{cells: r.headings}.cell(column)), heading) }); at >= 0 {
				return &columns{name: name, label: others[at]}, nil
			}
		}
	}
	return &columns{name, others[max(slices.IndexFunc(others, r.holdsWords), 0)], width > 2}, nil
}

func (r *reader) holdsWords(column int) bool {
	return slices.ContainsFunc(r.sample, func(row row) bool { return strings.ContainsFunc(row.cell(column), unicode.IsLetter) })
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
