package detect

import (
	"cmp"
	"slices"
	"strings"

	"github.com/cooma/cooma/ingest/internal/columns"
	"github.com/cooma/cooma/ingest/internal/syntax"
	"github.com/cooma/cooma/ingest/internal/text"
	"github.com/cooma/cooma/internal/diagnostic"
)

// Study is one table under detection. It lives from the sampling of the file until its plan is confirmed.
type Study struct {
	Sample
	Plan
	lines []text.Line
	rule  string // the dashes below the header of a printed table
	// What the sample alone shows is worked out once:
	ranked    []byte // the separators, the likeliest first
	plausible map[splitting][]string

	rows  columns.Rows // below the header, once that is found
	table *columns.Table
	other columns.Evidence
	// expected are headings that the caller or the options look for.
	expected []string
	// oneRowEach says that the rows were taken for lists only because no vertex had two.
	oneRowEach bool
}

// NewStudy begins that of a sample.
func NewStudy(sample Sample) *Study {
	s := &Study{Sample: sample, expected: slices.Clone(sample.Forced.Columns), plausible: map[splitting][]string{}}
	for _, c := range s.Forced.Where {
		s.expected = append(s.expected, c.Column)
	}
	reader := s.Lines.Replay()
	for l, ok := reader.Next(); ok; l, ok = reader.Next() {
		if !l.IsOrnament() {
			s.lines = append(s.lines, l)
		} else if len(s.lines) == 1 && text.IsRule(l.Text) {
			s.rule = l.Text
		}
	}
	return s
}

// begin takes the evidence, and splits the sample into cells by it.
func (s *Study) begin(has func(name string) bool) {
	s.Plan, s.other = Plan{}, columns.Evidence{Has: s.asWritten(has), Whole: true}
	s.useSeparator(s.bestSeparator())
}

// Edges plans for a table of edges, given all the vertices that the item files list.
func (s *Study) Edges(listed func(name string) bool) (*Plan, error) {
	s.begin(listed)
	return s.finish(s.planEdges())
}

// Items plans for a table of items.
func (s *Study) Items(edges EdgeFiles) (*Plan, error) {
	s.gatherEvidence(edges)
	return s.finish(s.planItems())
}

// Plain finds the separator and the header of a table that is no part of a graph, and returns the columns that the
// user chose, if any. Known tells names that some column holds, and the headings are those that the caller looks for.
func (s *Study) Plain(known func(name string) bool, headings []string) (chosen []int, err error) {
	s.expected = append(s.expected, headings...)
	s.begin(known)
	if err := s.findHeader(); err != nil {
		return nil, err
	}
	return s.chosenColumns()
}

// Table returns the columns below the header.
func (s *Study) Table() *columns.Table { return s.table }

// TakeFirstRow makes it the header, for a caller that knows better.
func (s *Study) TakeFirstRow() {
	s.takeHeader()
	s.survey()
}

// survey describes the columns below the header.
func (s *Study) survey() {
	s.Columns, s.Sampled = s.rows.Width(), len(s.rows)
	s.table = &columns.Table{
		Outline: s.Outline, Role: s.Role, Rows: s.rows, Whole: s.Whole, Typed: s.Typed, Other: s.other,
		Layout: s.Forced.Layout != "", Missing: s.Forced.Missing, Expected: s.expected, Tell: s.tell,
	}
	s.table.Survey()
}

func (s *Study) column(at int) *columns.Column { return s.table.Column(at) }

func (s *Study) finish(err error) (*Plan, error) {
	if err := cmp.Or(s.refuseAligned(), err); err != nil {
		return nil, err
	}
	s.findWeights()
	s.warnOfRepeatedHeadings()
	return &s.Plan, nil
}

func (s *Study) findWeights() {
	if !s.ReadsTwoColumns() || s.Layout == Labelled || s.Layout == Sets {
		return
	}
	for _, c := range s.table.Leading() {
		ignored := c.At > min(s.Head, s.Tail) && c.At != s.Head && c.At != s.Tail
		if ignored && !c.NamesVertices() && !c.CountsRows && syntax.Most(c.Values, syntax.IsNumber) {
			s.Weights |= 1 << c.At
			if syntax.Some(c.Values, func(cell string) bool { return cell[0] == '-' }) {
				s.Signed |= 1 << c.At
			}
		}
	}
}

// warnOfRepeatedHeadings tells when columns that name items or vertices become one, as they have one heading.
func (s *Study) warnOfRepeatedHeadings() {
	var names []string
	for _, t := range s.Traits {
		names = append(names, strings.TrimSuffix(t.Prefix, "="))
	}
	if s.Grid != nil && !s.Grid.InCell {
		for at, name := range s.Grid.Names {
			if !s.Grid.Ignored[at] && (at != s.Head || s.Layout == GMX) {
				names = append(names, name)
			}
		}
	}
	if repeated, uses := columns.Repeated(names); repeated != nil {
		s.warn("repeated-heading", "%d columns have only %d different headings, and those with the same heading, "+
			"such as %s, are merged; to keep them apart, rename them",
			uses+len(repeated), len(repeated), text.Examples(repeated))
	}
}

// followsEarlierPart takes the plan of an earlier part of the table that has the same headings, since a small part
// is poor evidence of its own.
func (s *Study) followsEarlierPart() bool {
	like := s.Like
	if like == nil || like.Sampled == 0 || like.Separator != s.Separator || like.Head == Unnamed || like.Item != "" ||
		!slices.Equal(like.Header.Cells, s.Header.Cells) || like.Width > 0 && s.Columns > like.Width {
		return false
	}
	s.Reading, s.ColumnsUnapplied = like.Reading, like.ColumnsUnapplied
	return true
}

// chosenColumns resolves the columns that the options name.
func (s *Study) chosenColumns() (chosen []int, err error) {
	givenTo := s.Role.Of("columns")
	for _, name := range s.Forced.Columns {
		column, err := s.Find(name, givenTo)
		switch {
		case err != nil && s.Forced.Several:
			s.ColumnsUnapplied = true
			return nil, nil
		case err != nil:
			return nil, err
		case slices.Contains(chosen, column):
			return nil, text.Errorf(0, "column-named-twice",
				"%s names column %s twice: name each once", givenTo, text.Excerpt(name))
		}
		if n := len(s.Headed(name)); n > 1 && !syntax.IsInteger(name) {
			s.warn("repeated-heading", "%d columns have the heading %s, and only the first is read; "+
				"for another, give %s its number", n, text.Excerpt(name), givenTo)
		}
		chosen = append(chosen, column)
	}
	return chosen, nil
}

// usualWidth bounds the rows of a table of columns, unless the user chose its layout.
func (s *Study) usualWidth() int {
	overflows := func(r Row) bool { return len(r.Cells) > len(s.Header.Cells) }
	switch {
	case s.Forced.Layout != "" || len(s.Forced.Columns) > 0 || s.Typed != nil:
		return 0
	case s.Header.Cells != nil && !syntax.Most(s.rows, overflows) && s.Separator != ' ':
		return max(2, len(s.Header.Cells))
	case s.rows.Widths() > 1:
		return 0
	}
	return max(2, s.Columns)
}

func (s *Study) tell(d *diagnostic.Diagnostic) { s.Diagnostics = append(s.Diagnostics, d) }

func (s *Study) warn(code, format string, args ...any) {
	s.tell(diagnostic.Warningf(code, format, args...))
}
func (s *Study) note(code, format string, args ...any) {
	s.tell(diagnostic.Notef(code, format, args...))
}

// refuse faults the table's first line.
func (s *Study) refuse(code, format string, args ...any) error {
	return (&columns.Table{Outline: s.Outline, Rows: s.rows}).Refuse(code, format, args...)
}

// ambiguous asks the user to choose between readings of the first wide row.
func (s *Study) ambiguous(readings diagnostic.Text) error {
	shown := columns.Narrow(s.rows, func(r Row) bool { return len(r.Cells) > 2 })[0]
	return text.Errorf(shown.Number, "layout-unclear", "cannot tell whether %s is %s", text.Excerpt(shown.Text),
		readings)
}

// layoutOption returns the option that forces a layout on this file.
func (s *Study) layoutOption(layout Layout) diagnostic.Text { return s.Role.Of("layout").With(layout) }

// headerOption returns the one that says whether it has a header.
func (s *Study) headerOption(header Header) diagnostic.Text { return s.Role.Of("header").With(header) }
