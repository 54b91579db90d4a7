package columns

import (
	"slices"
	"strconv"
	"strings"

	"github.com/cooma/cooma/ingest/internal/text"
	"github.com/cooma/cooma/internal/diagnostic"
)

// SampleCells is the most cells of one row that detection looks at.
const SampleCells = 2048

// Outline is what it takes to turn a heading or a number, as a user gives it, into a column, and back.
type Outline struct {
	Header Row
	Margin int // empty columns at the left, which only the user's numbers count
	// Columns is the number in the sample, and Sampled that of its rows.
	Columns, Sampled int
}

// Headed returns the columns that have a heading: in just this spelling if any has, or else in another letter case,
// after a #, or before a type, as in age:int.
func (o *Outline) Headed(heading string) (places []int) {
	for _, matches := range []func(cell string) bool{
		func(cell string) bool { return cell == heading },
		func(cell string) bool { return SameHeading(cell, heading) },
		func(cell string) bool { name, _, _ := strings.Cut(cell, ":"); return SameHeading(name, heading) },
	} {
		for at, cell := range o.Header.Cells {
			if matches(cell) {
				places = append(places, at)
			}
		}
		if places != nil {
			break
		}
	}
	return places
}

// SameHeading ignores letter case and a leading #.
func SameHeading(a, b string) bool {
	return strings.EqualFold(strings.TrimLeft(a, "#"), strings.TrimLeft(b, "#"))
}

// Find resolves a heading, or a number from 1, that the user gave to an option.
func (o *Outline) Find(name string, givenTo diagnostic.Option) (int, error) {
	name = text.Trim(name)
	column, width := -1, max(o.Columns, len(o.Header.Cells))
	if number, err := strconv.Atoi(name); err == nil {
		column = number - 1 - o.Margin
	} else if places := o.Headed(name); places != nil {
		column = places[0]
	}
	switch {
	case column >= 0 && (o.Sampled == 0 || o.Columns == SampleCells || column < width):
		return column, nil
	case width == 0:
		return 0, text.Errorf(0, "no-such-column",
			"no column is %s, for the file has no rows: check the path, or export it again", text.Excerpt(name))
	}
	known := "the table has no header"
	if o.Header.Cells != nil {
		known = "the headings are " + text.Several(o.Header.Cells, 40)
	}
	return 0, text.Errorf(o.Header.Number, "no-such-column",
		"no column is %s: give %s a heading, or a number from 1 to %d; %s",
		text.Excerpt(name), givenTo, o.Margin+width, known)
}

// Reference returns the way to name a column in an option: its heading where that will do, or else its number.
func (o *Outline) Reference(column int) string {
	heading := o.Header.Cell(column)
	if found, err := o.Find(heading, ""); err != nil || found != column || heading == "" || len(heading) > 40 ||
		strings.ContainsAny(heading, `,"=<>!`) || diagnostic.Printable(heading) != heading {
		return strconv.Itoa(o.Margin + column + 1)
	}
	return heading
}

// Title names a column in a report: by its heading in quotes, or else by its number.
func (o *Outline) Title(column int) string {
	if heading := o.Header.Cell(column); heading != "" {
		return text.Excerpt(heading)
	}
	return strconv.Itoa(o.Margin + column + 1)
}

// Repeated returns the names that occur more than once, in the order of their second use, and counts the later uses.
func Repeated(names []string) (repeated []string, uses int) {
	seen := make(map[string]int, len(names))
	for _, name := range slices.DeleteFunc(slices.Clone(names), func(name string) bool { return name == "" }) {
		if seen[name]++; seen[name] == 2 {
			repeated = append(repeated, name)
		}
		uses += min(seen[name]-1, 1)
	}
	return repeated, uses
}
