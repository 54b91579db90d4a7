package detect

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/cooma/cooma/ingest/internal/syntax"
	"github.com/cooma/cooma/ingest/internal/text"
)

// study is a table under detection, and its plan so far.
type study struct {
	Sample
	Plan
	lines   []text.Line
	rule    string // the dashes below the header of a printed table
	voted   []byte // the separators, once they are ranked
	rows    rows   // below the header, once that is found
	columns []*column
	other   evidence
	// expected are headings that the caller, the flags or the other file lead one to look for.
	expected, otherHeadings []string
}

// evidence is what the other files tell of the vertices.
type evidence struct {
	has func(name string) bool // takes a name as this table writes it
	// whole says that a name which it lacks is not in those files. size is how many it has, or 0 if that is not known.
	whole bool
	size  int
}

// newStudy takes a function that knows vertices as they are joined, or nil.
func newStudy(sample Sample, has func(name string) bool) *study {
	s := &study{Sample: sample, other: evidence{has: sample.spelt(has), whole: true}, expected: slices.Clone(sample.Forced.Columns)}
	s.role = s.Role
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

func (s *Sample) spell(name string) string {
	if s.Forced.Spell == nil {
		return name
	}
	return s.Forced.Spell(name)
}

func (s *Sample) spelt(has func(name string) bool) func(name string) bool {
	return func(name string) bool { return has != nil && name != "" && has(s.spell(name)) }
}

// Edges plans for a table of edges, given all the vertices that the item files list.
func Edges(sample Sample, listed func(name string) bool) (*Plan, error) {
	s := newStudy(sample, listed)
	s.useSeparator(s.bestSeparator())
	return s.finish(s.planEdges())
}

// Items plans for a table of items, given the tops of edge files, and perhaps further names that vertices go by.
func Items(sample Sample, edges []Sample, further func(name string) bool) (*Plan, error) {
	s := newStudy(sample, further)
	s.consult(edges)
	return s.finish(s.planItems())
}

// Choice is the columns of a plain table that matter.
type Choice struct {
	// Chosen are those that the user named, or nil for all.
	Chosen []int
	// Joined are the places among those of the columns that hold the known names: one, none, or several that the sample cannot tell apart.
	Joined []int
}

// Plain plans for a table that is no part of a graph. Known tells names that some column holds, and the headings are those that the caller looks for.
func Plain(sample Sample, known func(name string) bool, headings []string) (plan *Plan, choice Choice, err error) {
	s := newStudy(sample, known)
	s.expected = append(s.expected, headings...)
	s.useSeparator(s.bestSeparator())
	if err := s.findHeader(); err != nil {
		return nil, choice, err
	}
	among := s.columns
	if choice.Chosen, err = s.chosenColumns(); choice.Chosen != nil {
		among = s.at(choice.Chosen...)
	}
	for _, c := range s.joined(among) {
		choice.Joined = append(choice.Joined, slices.Index(among, c))
	}
	return &s.Plan, choice, err
}

func (s *study) finish(err error) (*Plan, error) {
	if err := cmp.Or(s.refuseAligned(), err); err != nil {
		return nil, err
	}
	s.watchWeights()
	if len(s.rows) > 0 && s.Header.Cells == nil && s.Head != Unnamed && s.Grid == nil && s.Forced.Skip == 0 && s.Forced.Header == "" && isCounts(s.rows[0]) {
		s.Counts = s.rows[0]
	}
	return &s.Plan, nil
}

// isCounts reports whether a row could be the "n m" that heads many files of benchmarks.
func isCounts(r Row) bool {
	return len(r.Cells) > 1 && len(r.Cells) <= 4 && every(r.Cells, syntax.IsInteger)
}

func (s *study) watchWeights() {
	if !s.ReadsTwoColumns() || s.Layout == Labelled || s.Layout == Sets {
		return
	}
	for _, c := range s.columns[:min(len(s.columns), 64)] {
		if c.at > min(s.Head, s.Tail) && c.at != s.Head && c.at != s.Tail && !c.namesVertices() && !c.countsRows && most(c.values, syntax.IsNumber) {
			s.Weights |= 1 << c.at
			if some(c.values, func(cell string) bool { return cell[0] == '-' }) {
				s.Signed |= 1 << c.at
			}
		}
	}
}

// follows takes the plan of an earlier part that has the same headings, since a small part is poor evidence of its own.
func (s *study) follows() bool {
	like := s.Like
	if like == nil || like.Sampled == 0 || like.Separator != s.Separator || !slices.Equal(like.Header.Cells, s.Header.Cells) || like.Head == Unnamed ||
		like.Item != "" || like.Width > 0 && s.Columns > like.Width {
		return false
	}
	s.Reading, s.ColumnsUnapplied = like.Reading, like.ColumnsUnapplied
	s.IfKeyFits = nil
	return true
}

// chosenColumns resolves the columns that the options name.
func (s *study) chosenColumns() (chosen []int, err error) {
	for _, name := range s.Forced.Columns {
		column, err := s.Find(name, "-columns")
		switch {
		case err != nil && s.Forced.Several:
			s.ColumnsUnapplied = true
			return nil, nil
		case err != nil:
			return nil, err
		case slices.Contains(chosen, column):
			return nil, text.ErrorAt(0, "%s-columns names column %s twice: name each once", s.Role, text.Excerpt(name))
		}
		chosen = append(chosen, column)
	}
	return chosen, nil
}

// usualWidth bounds the rows of a table of columns, unless the user chose its layout.
func (s *study) usualWidth() int {
	switch {
	case s.Forced.Layout != "" || len(s.Forced.Columns) > 0 || s.Typed != nil:
		return 0
	case s.Header.Cells != nil && !most(s.rows, func(r Row) bool { return len(r.Cells) > len(s.Header.Cells) }) && s.Separator != ' ':
		return max(2, len(s.Header.Cells))
	case s.rows.widths() > 1:
		return 0
	}
	return max(2, s.Columns)
}

func (s *study) warn(format string, args ...any) {
	s.Warnings = append(s.Warnings, fmt.Sprintf(format, args...))
}
func (s *study) note(format string, args ...any) {
	s.Notes = append(s.Notes, fmt.Sprintf(format, args...))
}

// refuse faults the table's first line.
func (s *study) refuse(format string, args ...any) error {
	line := s.Header.Number
	if line == 0 && len(s.rows) > 0 {
		line = s.rows[0].Number
	}
	return text.ErrorAt(line, format, args...)
}

// ambiguous asks the user to choose between readings of the first wide row.
func (s *study) ambiguous(question string) error {
	shown := s.rows[max(0, slices.IndexFunc(s.rows, func(r Row) bool { return len(r.Cells) > 2 }))]
	return text.ErrorAt(shown.Number, "cannot tell whether %s is %s", text.Excerpt(shown.Text), question)
}

// flag returns the one that picks these columns.
func (s *study) flag(columns ...*column) string {
	var names []string
	for _, c := range columns {
		names = append(names, s.Reference(c.at))
	}
	return string(s.Role) + "-columns " + text.ShellWord(strings.Join(names, ","))
}

// show describes columns for a message, each with a few values.
func (s *study) show(columns ...*column) string {
	var shown []string
	for _, c := range columns[:min(len(columns), shownColumns)] {
		var values []string
		for _, cell := range c.values {
			if len(values) <= 3 && !slices.Contains(values, cell) {
				values = append(values, cell)
			}
		}
		name := fmt.Sprint("column ", s.Margin+c.at+1)
		if c.heading != "" {
			name += " " + text.Excerpt(c.heading)
		}
		shown = append(shown, name+" ("+text.Several(values, 3)+")")
	}
	if len(columns) > shownColumns {
		shown = append(shown, "and more")
	}
	return strings.Join(shown, "; ")
}

// shownColumns is the most that a message describes.
const shownColumns = 24
