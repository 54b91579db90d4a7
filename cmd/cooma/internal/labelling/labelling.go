// Package labelling matches a user's table of names and labels to the vertices or the items of a graph.
package labelling

import (
	"context"
	"fmt"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/cooma/cooma/ingest"
)

// Subject is the vertices or the items, and the file that labels them.
type Subject struct {
	File      ingest.TableOptions
	One, Many string // nouns
	Count     int
	Name      func(uint32) string
	Find      func(string) (uint32, bool)
}

// Table is what a file said.
type Table struct {
	Labels []string // by number
	Report []string // lines for the user
}

// reader holds the first rows back, to choose its columns by them.
type reader struct {
	Subject
	headings []string
	sample   []row
	columns  *columns

	labels              []string
	labelled            int
	next                uint32 // tables are mostly in order, which spares a search
	unmatched, conflict tally
}

type row struct {
	line  int
	cells []string
}

const sampleRows = 1000

// Read reads the file of a subject. It fails if no row labels anything.
func Read(ctx context.Context, s Subject) (Table, error) {
	r := reader{Subject: s, labels: make([]string, s.Count)}
	if n := len(s.File.Format.Columns); n != 0 && n != 2 {
		return Table{}, r.errorf("%s-columns takes two columns, NAME,LABEL, and was given %d", s.File.Flag, n)
	}
	s.File.Headings = append([]string{"id"}, labelHeadings...)
	s.File.Known = func(name string) bool { _, ok := s.Find(name); return ok }
	warnings, err := ingest.ReadTable(ctx, s.File, r.take)
	if err == nil && r.columns == nil {
		if err = r.settle(); err != nil {
			err = r.errorf("%v", err)
		}
	}
	switch {
	case err != nil:
		return Table{}, err
	case r.labelled == 0 && r.unmatched.count > 0:
		return Table{}, r.errorf("no row labels any %s: %s has %s, and the store's names look like %s; choose the columns with %s-columns NAME,LABEL",
			s.One, r.describe(r.columns.name), r.unmatched.examples(), r.firstNames(), s.File.Flag)
	case r.labelled == 0:
		return Table{}, r.errorf("%s holds no label; choose the columns with %s-columns NAME,LABEL", r.describe(r.columns.label), s.File.Flag)
	}
	return Table{r.labels, r.report(warnings)}, nil
}

func (r *reader) errorf(format string, args ...any) error {
	return &ingest.Error{File: r.File.Path, Message: fmt.Sprintf(format, args...)}
}

func (r *reader) take(line int, headings, cells []string) error {
	if r.columns != nil {
		r.add(row{line, cells})
		return nil
	}
	kept := make([]string, len(cells))
	for i, cell := range cells {
		kept[i] = strings.Clone(cell)
	}
	if r.headings, r.sample = headings, append(r.sample, row{line, kept}); len(r.sample) < sampleRows {
		return nil
	}
	return r.settle()
}

func (r *reader) settle() (err error) {
	if r.columns, err = r.chooseColumns(); err != nil {
		return err
	}
	for _, row := range r.sample {
		r.add(row)
	}
	return nil
}

func (r *reader) add(row row) {
	name, label := row.cell(r.columns.name), row.cell(r.columns.label)
	number, ok := r.next, int(r.next) < r.Count && r.Name(r.next) == name
	if !ok {
		number, ok = r.Find(name)
	}
	switch r.next = number + 1; {
	case !ok:
		r.unmatched.add(name, row.line)
	case label == "" || label == r.labels[number]:
	case r.labels[number] != "":
		r.conflict.add(name, row.line)
	default:
		r.labels[number] = strings.Clone(label)
		r.labelled++
	}
}

func (r row) cell(column int) string {
	if column < len(r.cells) {
		return r.cells[column]
	}
	return ""
}

func (r *reader) report(warnings []string) []string {
	lines := []string{fmt.Sprintf("Labelled %s of %s %s, with names from %s and labels from %s.",
		humanize.Comma(int64(r.labelled)), humanize.Comma(int64(r.Count)), r.Many, r.describe(r.columns.name), r.describe(r.columns.label))}
	if r.columns.guessed {
		warnings = append(warnings, fmt.Sprintf("no heading says which column holds the labels; %s-columns NAME,LABEL chooses another", r.File.Flag))
	}
	if r.unmatched.count > 0 {
		warnings = append(warnings, fmt.Sprintf("%s matched no %s: %s", r.unmatched.rows(), r.One, r.unmatched.examples()))
	}
	if r.conflict.count > 0 {
		warnings = append(warnings, fmt.Sprintf("%s gave a second label, and the first was kept: %s", r.conflict.rows(), r.conflict.examples()))
	}
	for _, warning := range warnings {
		lines = append(lines, "warning: "+warning)
	}
	return lines
}

const mostExamples = 3

func (r *reader) firstNames() string {
	var quoted []string
	for number := range uint32(min(r.Count, mostExamples)) {
		quoted = append(quoted, fmt.Sprintf("%.60q", r.Name(number)))
	}
	return strings.Join(quoted, ", ")
}

// tally counts rows of some kind, and remembers the first few.
type tally struct {
	count int64
	first []string
}

func (t *tally) add(name string, line int) {
	if t.count++; t.count <= mostExamples {
		t.first = append(t.first, fmt.Sprintf("%.60q (line %d)", name, line))
	}
}

func (t *tally) rows() string {
	if t.count == 1 {
		return "1 row"
	}
	return humanize.Comma(t.count) + " rows"
}

func (t *tally) examples() string {
	if t.count > mostExamples {
		return strings.Join(t.first, ", ") + " and more"
	}
	return strings.Join(t.first, ", ")
}
