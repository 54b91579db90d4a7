package columns

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cooma/cooma/ingest/internal/syntax"
	"github.com/cooma/cooma/ingest/internal/text"
	"github.com/cooma/cooma/internal/diagnostic"
)

// Table is the top of a table whose header is known.
type Table struct {
	Outline
	Role  text.Role
	Rows  Rows // below the header
	Whole bool // no row follows those
	Typed *text.Typed
	Other Evidence

	// Layout says that the user named one. Missing are the cells that the user says stand for no value.
	Layout  bool
	Missing []string
	// Expected are the headings that the caller or the options look for.
	Expected []string
	// Tell takes each note and warning.
	Tell func(*diagnostic.Diagnostic)

	// All are the columns, as [Table.Survey] describes them.
	All []*Column

	// What a choice has assumed of the rest of the file, which is confirmed once that is read:
	skippedID []*Column       // the first is taken for a row id, and the others for the ends
	doubt     diagnostic.Text // why the column of vertices may be a row id instead
}

// Evidence is what the other files tell of the names that some column should hold.
type Evidence struct {
	Has func(name string) bool // takes a name as this table writes it
	// Whole says that a name which Has lacks is not in those files. Size is how many it has, or 0 if that is not known.
	Whole bool
	Size  int
	// Headings are those of the other files.
	Headings []string
	// Together, if not nil, reports whether the first row or node that has one name in those files has another too.
	Together func(name, other string) bool
}

// Survey describes the columns.
func (t *Table) Survey() {
	t.All = nil
	for at := range max(t.Columns, min(len(t.Header.Cells), SampleCells)) {
		t.All = append(t.All, t.describe(at))
	}
}

// Column returns one by its place, which may lie beyond the sample.
func (t *Table) Column(at int) *Column {
	if at < len(t.All) {
		return t.All[at]
	}
	return t.describe(at)
}

// At is Column for several places.
func (t *Table) At(places ...int) (columns []*Column) {
	for _, at := range places {
		columns = append(columns, t.Column(at))
	}
	return columns
}

// Leading returns the first few dozen columns, among which a costly rule looks.
func (t *Table) Leading() []*Column { return leading(t.All) }

// IsHeaded reports whether each column has a heading, so that no row is a list.
func (t *Table) IsHeaded() bool { return t.Header.Cells != nil && t.Columns <= len(t.Header.Cells) }

// IsRectangle reports whether the rows are those of a table of columns, and no lists.
func (t *Table) IsRectangle() bool { return t.IsHeaded() || t.Rows.Widths() == 1 }

// isRagged reports whether rows differ in length, and not just by a last cell of text that may be empty.
func (t *Table) isRagged() bool {
	widths := t.Rows.Widths()
	return widths > 2 ||
		widths > 1 && (t.Columns < 3 || t.All[t.Columns-1].Integers || len(t.All[t.Columns-2].Values) < len(t.Rows))
}

// Refuse faults the table's first line.
func (t *Table) Refuse(code, format string, args ...any) error {
	line := t.Header.Number
	if line == 0 && len(t.Rows) > 0 {
		line = t.Rows[0].Number
	}
	return text.Errorf(line, code, format, args...)
}

// Option returns the one that picks these columns.
func (t *Table) Option(columns ...*Column) diagnostic.Text {
	var names []string
	for _, c := range columns {
		names = append(names, t.Reference(c.At))
	}
	return t.Role.Of("columns").With(names)
}

// Shown is the most columns that a message describes.
const Shown = 24

// Show describes columns for a message, each with a few values.
func (t *Table) Show(columns ...*Column) string {
	var shown []string
	for _, c := range syntax.First(columns, Shown) {
		var values []string
		for _, cell := range c.Values {
			if len(values) <= 3 && !slices.Contains(values, cell) {
				values = append(values, cell)
			}
		}
		name := fmt.Sprint("column ", t.Margin+c.At+1)
		if c.Heading != "" {
			name += " " + text.Excerpt(c.Heading)
		}
		shown = append(shown, name+" ("+text.Several(values, 3)+")")
	}
	if len(columns) > Shown {
		shown = append(shown, "and more")
	}
	return strings.Join(shown, "; ")
}
