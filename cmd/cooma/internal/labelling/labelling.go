// Package labelling matches a user's table of names and labels to the vertices or the items of a graph.
package labelling

import (
	"cmp"
	"context"
	"fmt"
	"strings"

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

// reader holds the first rows back, to choose the column of labels by them.
type reader struct {
	Subject
	names    finder
	headings row
	joined   []int // the columns that hold the store's names at the top of the table
	sample   []row

	catalogue *catalogue // nil for any other table
	// Where the top leaves the column of names in doubt, each is read, and the whole file decides.
	readings []*reading
	refusal  error // why there are none
}

type row struct {
	line  int
	cells []string
}

func (r row) cell(column int) string {
	if column < len(r.cells) {
		return r.cells[column]
	}
	return ""
}

const sampleRows = 1000

// Read reads the file of a subject. It fails if no row labels anything.
func Read(ctx context.Context, s Subject) (Table, error) {
	r := reader{Subject: s, names: newFinder(s)}
	if n := len(s.File.Format.Columns); n != 0 && n != 2 {
		return Table{}, r.errorf("%s-columns takes two columns, NAME,LABEL, and was given %d", s.File.Flag, n)
	}
	s.File.Headings = append([]string{"id"}, labelHeadings...)
	s.File.Known = func(name string) bool { _, ok := r.names.find(name); return ok }
	s.File.Joined = func(headings []string, columns []int) error {
		r.headings, r.joined = row{cells: headings}, columns
		return nil
	}
	warnings, err := ingest.ReadTable(ctx, s.File, r.take)
	if err == nil && r.readings == nil {
		r.settle()
	}
	if err = cmp.Or(r.refusal, err); err != nil {
		return Table{}, err
	}
	return r.conclude(warnings)
}

func (r *reader) errorf(format string, args ...any) error {
	return &ingest.Error{File: r.File.Path, Message: fmt.Sprintf(format, args...)}
}

func (r *reader) take(line int, _, cells []string) error {
	if r.readings != nil {
		r.add(row{line, cells})
		return nil
	}
	kept := make([]string, len(cells))
	for i, cell := range cells {
		kept[i] = strings.Clone(cell)
	}
	if r.sample = append(r.sample, row{line, kept}); len(r.sample) == sampleRows {
		r.settle()
	}
	return r.refusal
}

func (r *reader) settle() {
	r.readings, r.refusal = r.chooseColumns()
	for _, row := range r.sample {
		r.add(row)
	}
}

func (r *reader) add(row row) {
	for _, reading := range r.readings {
		reading.add(&r.names, row)
	}
}

// reading is the table by one choice of columns, which are counted from 0.
type reading struct {
	name, label int
	firstOfList bool // the name is the first of several, parted by |
	guessed     bool // the labels might be in another column

	labels              []string // nil until there is one
	labelled            int
	next                uint32 // tables are mostly in order, which spares a search
	unmatched, conflict tally
}

func (r *reading) add(names *finder, row row) {
	name, label := row.cell(r.name), row.cell(r.label)
	if r.firstOfList {
		name, _, _ = strings.Cut(name, "|")
	}
	number, ok := r.next, int(r.next) < names.Count && names.Name(r.next) == name
	if !ok {
		number, ok = names.find(name)
	}
	if ok && r.labels == nil {
		r.labels = make([]string, names.Count)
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
