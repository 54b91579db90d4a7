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
	// partitionsRead are the columns that are taken from the names of folders, as "item" is from item=a.
	partitionsRead []string

	diagnostics []*diagnostic.Diagnostic
	omissions   []text.Omission
	// firstOfKind has, by its code, the first message that a part gave.
	firstOfKind map[string]*repeatedMessage
}

// repeatedMessage is one that several parts of a folder give. There may be thousands, so it is told once.
type repeatedMessage struct {
	told        *diagnostic.Diagnostic
	text        diagnostic.Text // as the first part gave it
	first, last string          // the names of parts
	more        int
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

	document  *format.Document // of a graph file, between its parsing and its delivery
	direction format.Direction // what the comments at the top of a table declare
}

func (f *file) holdsNodes() bool { return f.format != nil && f.format.HoldsItems }

// hasComments reports whether a line of the file that begins with # is passed over.
func (f *file) hasComments() bool { return f.format == nil && f.Typed == nil && f.Sheet == "" }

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
	in.diagnostics = append(in.diagnostics, d.At(in.name, 0))
}

// finishPart keeps the messages about a part that has been read, and checks that it was read as the first one was.
func (in *input) finishPart(f *file) error {
	f.NoteEncoding()
	found := f.Report
	if f.own != nil {
		in.keepMessages(f.own)
	}
	in.keepMessages(f.File)
	first := in.first.Report
	if found.Columns != nil && first.Columns != nil && !slices.Equal(found.Columns, first.Columns) &&
		found.Header == nil {
		return f.Locate(text.Errorf(0, "unlike-parts", "its columns %v seem to be the ones to read, but %v in %s: "+
			"name them with %s, or give unlike files a %s each",
			found.Columns, first.Columns, diagnostic.Printable(in.first.Name), f.Role.Of("columns"), f.Role.Option()))
	}
	return nil
}

func (in *input) keepMessages(f *table.File) {
	for _, condition := range f.Report.Unapplied {
		f.Notef("condition-not-applied", "%s does not apply to it, as it has no such column",
			f.Role.Of("where").With(condition))
	}
	if f.Report.ColumnsUnapplied {
		f.Notef("columns-not-applied", "%s does not apply to it, as it has no such columns", f.Role.Of("columns"))
	}
	in.omissions = append(in.omissions, f.Omissions...)
	if in.firstOfKind == nil {
		in.firstOfKind = map[string]*repeatedMessage{}
	}
	for _, d := range f.Diagnostics {
		switch r := in.firstOfKind[d.Code]; {
		case r == nil:
			in.tell(d)
			told := in.diagnostics[len(in.diagnostics)-1]
			in.firstOfKind[d.Code] = &repeatedMessage{told: told, text: d.Text, first: f.Name, last: f.Name}
		case r.first == f.Name:
			in.tell(d)
		case r.last != f.Name:
			r.last, r.more = f.Name, r.more+1
			r.told.Text = diagnostic.Textf("%s. The same goes for %d more of the folder's files", r.text, r.more)
		}
	}
}
