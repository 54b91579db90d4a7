package ingest

import (
	"os"
	"slices"

	"github.com/cooma/cooma/ingest/internal/format"
	"github.com/cooma/cooma/ingest/internal/table"
	"github.com/cooma/cooma/ingest/internal/text"
	"github.com/cooma/cooma/internal/diagnostic"
)

// input is what one path of the options names: a file, or a folder of parts.
type input struct {
	path, name string
	isFolder   bool
	parts      []part
	// first is opened with those of all other inputs, as evidence about them. The other parts are opened one at a time.
	first *file

	diagnostics     []*diagnostic.Diagnostic
	omissions       []text.Omission
	notes, warnings []string
	removals        []text.Removal
}

type part struct {
	path string
	size int64 // 0 if it is not known
}

// file is one that is open.
type file struct {
	*table.File
	format *format.Format // nil for a table that nothing names
	table  *table.Table
	own    *table.File // if it is an edge file that gives items too: what the user said of those
	close  func()      // may be called again
}

func (f *file) holdsNodes() bool { return f.format != nil && f.format.HoldsItems }

// newInput lists the parts of a folder. Whatever else is wrong with a path shows when it is opened.
func newInput(path string) (*input, error) {
	in := &input{path: path, name: path, parts: []part{{path: path}}}
	if info, err := os.Stat(path); err == nil && path != "-" {
		if in.isFolder = info.IsDir(); in.isFolder {
			return in, in.listParts()
		}
		in.parts[0].size = info.Size()
	}
	return in, nil
}

// tell records a note or a warning about the input.
func (in *input) tell(d *diagnostic.Diagnostic) {
	d = d.At(in.name, 0)
	in.diagnostics = append(in.diagnostics, d)
	if d.Severity == diagnostic.Note {
		in.notes = append(in.notes, d.Message().ForCommand())
	} else {
		in.warnings = append(in.warnings, d.Message().ForCommand())
	}
}

func (in *input) warn(message string) { in.tell(diagnostic.Warningf("", "%s", message)) }
func (in *input) note(message string) { in.tell(diagnostic.Notef("", "%s", message)) }

// explain adds to a refusal of the whole instance what is doubtful about the way this input was opened.
func (in *input) explain(err error) error { return in.first.WithCaveats(err) }

// absorb keeps what there is to say of a part that has been read.
func (in *input) absorb(f *file) error {
	f.NoteEncoding()
	found := f.Report
	if f.own != nil {
		in.gather(f.own)
	}
	in.gather(f.File)
	first := in.first.Report
	if found.Columns != nil && first.Columns != nil && !slices.Equal(found.Columns, first.Columns) && found.Header == nil {
		return f.Locate(text.Errorf(0, "unlike-parts", "its columns %v seem to be the ones to read, but %v in %s: "+
			"name them with %s, or give unlike files a %s each",
			found.Columns, first.Columns, text.Printable(in.first.Name), f.Role.Of("columns"), f.Role.Option()))
	}
	return nil
}

func (in *input) gather(f *table.File) {
	for _, condition := range f.Report.Unapplied {
		f.Notef("condition-not-applied", "%s does not apply to it, as it has no such column", f.Role.Of("where").With(condition))
	}
	if f.Report.ColumnsUnapplied {
		f.Notef("columns-not-applied", "%s does not apply to it, as it has no such columns", f.Role.Of("columns"))
	}
	// A folder may have thousands of parts, so only the first that gives a kind of message is heard.
	earlier := in.diagnostics
	for _, d := range f.Diagnostics {
		if !slices.ContainsFunc(earlier, func(other *diagnostic.Diagnostic) bool { return other.Code == d.Code && other.File != d.File }) {
			in.tell(d)
		}
	}
	for _, r := range f.Removals {
		f.Omit(diagnostic.Plain(r.Rule), r.Unit, r.Count)
	}
	in.omissions = append(in.omissions, f.Omissions...)
	for _, o := range f.Omissions {
		in.removals = append(in.removals, text.Removal{Rule: o.Rule.ForCommand(), Unit: o.Unit, Count: o.Count})
	}
}
