package table

import (
	"github.com/cooma/cooma/ingest/internal/detect"
	"github.com/cooma/cooma/ingest/internal/syntax"
	"github.com/cooma/cooma/ingest/internal/text"
)

// File is an input with what the user said of it, and what has been found out.
type File struct {
	*text.Source
	Forced detect.Settings
	Report Findings
	// Suggested is the layout that the file's name gives, and Schema what its format gives.
	Suggested detect.Layout
	Schema    *detect.Schema
	// Like, for a later part of a folder, is the first, which has been read.
	Like *File

	study *detect.Study
	plan  *detect.Plan
	// sought has each value that a condition names, and whether a cell of this file or of a later part has it.
	sought map[soughtValue]bool
}

// Findings tell how a file was read.
type Findings struct {
	Layout                   detect.Layout
	Separator, ListSeparator string
	Titles, Header           []string
	Columns                  []int
	Attribute, Identifier    string
	// Unapplied holds the conditions, as written, that were passed over. ColumnsUnapplied says so of the columns.
	Unapplied        []string
	ColumnsUnapplied bool
	// ByIndex says that the vertices were read from a column of row numbers.
	ByIndex bool
}

// ChooseList finds the way that the values of an attribute hold lists.
func (f *File) ChooseList(e detect.Lister) (syntax.List, error) {
	list, warning, err := e.Choose(f.Forced.ListSeparator)
	if warning != nil {
		f.Tell(warning)
	}
	return list, err
}

// WarnOfZero tells that a column which is ignored holds a 0. Where it is signed, the remedy keeps what is below 0.
func (f *File) WarnOfZero(line int, column string, signed bool) {
	condition := column + ">0"
	if signed {
		condition = column + "!=0"
	}
	f.Warnf("zero-ignored", "the column %s is ignored, so a 0 in it, as on line %d, counts like any other value; "+
		"if 0 means none, say %s", text.Excerpt(column), line, f.Role.Of("where").With(condition))
}
