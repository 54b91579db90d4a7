package format

import (
	"github.com/cooma/cooma/ingest/internal/detect"
	"github.com/cooma/cooma/ingest/internal/text"
	"github.com/cooma/cooma/internal/diagnostic"
)

// Format is a kind of file that is known by how it begins, by its headings or by its name.
type Format struct {
	name detect.Layout
	// role is empty if the format holds either edges or items. In the other role a file gets the refusal, if any.
	role    text.Role
	refusal *diagnostic.Diagnostic

	begins func(start string) bool
	suffix string // of its name

	// A format is read at once, or parsed into a Document, or else it is a table:
	// one of these schemas, or of the layout that it is named for.
	read    func(Job) error
	parse   func(*Document) error
	schemas []detect.Schema
	// warning is given for every file of the format.
	warning *diagnostic.Diagnostic

	// HoldsItems says that a file of edges may hold the items too.
	HoldsItems bool
	// ReadFirst says that, as edges, it needs no evidence from the item files, and is read before them.
	ReadFirst bool
}

func (f *Format) canBe(r text.Role) bool { return f.role == "" || f.role == r }

// IsTable reports whether package table reads the format. A table that has no name has a nil Format.
func (f *Format) IsTable() bool { return f == nil || f.read == nil && f.parse == nil }

// IsDocument reports whether a file is parsed whole, and delivered later.
func (f *Format) IsDocument() bool { return f != nil && f.parse != nil }

// Parse reads such a file.
func (f *Format) Parse(j Job) (*Document, error) {
	d := newDocument(j)
	return d, f.parse(d)
}

// Read reads a file that is neither a table nor a document.
func (f *Format) Read(j Job) error { return f.read(j) }

// Layouts lists what a file in this role can be said to be.
func Layouts(r text.Role) []detect.Layout {
	all := []detect.Layout{detect.Pairs, detect.Lists, detect.Sets, detect.Matrix}
	if r == text.EdgeRole {
		all = []detect.Layout{detect.Pairs, detect.Labelled, detect.Adjacency, detect.Matrix}
	}
	for _, f := range formats {
		if f.canBe(r) {
			all = append(all, f.name)
		}
	}
	return all
}
