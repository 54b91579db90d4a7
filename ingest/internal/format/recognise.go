package format

import (
	"slices"
	"strings"

	"github.com/cooma/cooma/ingest/internal/detect"
	"github.com/cooma/cooma/ingest/internal/table"
	"github.com/cooma/cooma/ingest/internal/text"
)

// Recognise returns a file's format, or nil for a table that detection has yet to study. It notes in the file what the format settles.
func Recognise(in *table.File) (*Format, error) {
	markUnquoted(in.Source)
	forced := in.Forced.Layout
	// The user's own choice of two columns does not make a qualifier or a comment mean less.
	byColumns := forced == detect.Pairs || forced == detect.Lists && in.Forced.Columns != nil
	if at := slices.IndexFunc(formats, func(f *Format) bool { return forced != "" && f.name == forced && f.canBe(in.Role) }); at >= 0 {
		return formats[at], formats[at].settle(in)
	}
	// Among several files, a layout is meant for those that no format names.
	if forced != "" && !byColumns && (!in.Forced.Several || !slices.Contains([]detect.Layout{detect.Matrix, detect.Lists, detect.Sets}, forced)) {
		return nil, nil
	}
	return announced(in, byColumns)
}

// announced returns the format that a file's first lines tell, or else its name.
func announced(in *table.File, byColumns bool) (*Format, error) {
	start, top := startOf(in), detect.TopOf(in.Text.Rest, in.Typed)
	for _, announces := range []func(*Format) bool{
		func(f *Format) bool { return f.beginsSo(start) || f.heads(in.Typed) || top.Match(f.schemas) != nil },
		func(f *Format) bool { return f.suffix != "" && in.Typed == nil && in.HasSuffix(f.suffix) },
	} {
		for _, f := range formats {
			switch {
			case byColumns && f.schemas == nil, !announces(f):
			case f.canBe(in.Role):
				return f, f.settle(in)
			case f.refusal != nil && !byColumns && (in.Forced.Columns == nil || !f.IsTable() || f.role == noRole):
				return nil, f.refusal.At("", 0)
			}
		}
	}
	return nil, nil
}

func (f *Format) beginsSo(start string) bool { return f.begins != nil && f.begins(start) }

func (f *Format) heads(typed *text.Typed) bool {
	return f.headed != nil && typed != nil && f.headed(headingsOf(typed))
}

func headingsOf(typed *text.Typed) (headings []string) {
	for _, column := range typed.Columns {
		headings = append(headings, column.Heading)
	}
	return headings
}

// startOf returns the text in which signatures are sought, with the line ends that they expect.
func startOf(in *table.File) string {
	if in.Typed != nil {
		return "" // only its headings can name it
	}
	return strings.ReplaceAll(text.Trim(in.Text.Rest), "\r", "\n")
}

func (f *Format) settle(in *table.File) error {
	in.Report.Layout = f.name
	if f.caveat != nil {
		in.Tell(f.caveat)
	}
	switch {
	case !f.IsTable():
	case f.schemas == nil && f.name == detect.GMT && in.Forced.Columns == nil:
		in.Forced.Layout = f.name
	case f.schemas == nil:
		in.Suggested = f.name
	default:
		if in.Schema = detect.TopOf(in.Text.Rest, in.Typed).Match(f.schemas); in.Schema == nil {
			in.Schema = f.schemas[0].Headless()
		}
		if in.Schema == nil {
			return text.Errorf(0, "wrong-layout", "it lacks the headings of the layout %s: drop %s, or pick columns with %s",
				f.name, in.Role.Of("layout"), in.Role.Of("columns"))
		}
	}
	return nil
}

// beginsAsUnquoted knows the tab-separated tables of STRING by their headers. A program that quotes them drops the #.
var beginsAsUnquoted = signature(`^#+ ?(string_protein_id|string_taxon_id|protein_external_id|protein|node1?|term ID|category)\t[^"\n]*\n`)

// markUnquoted keeps a description that begins with a quote from swallowing the rows below it.
func markUnquoted(s *text.Source) {
	s.Unquoted = s.Typed == nil && beginsAsUnquoted(s.Text.Rest)
}

// RefuseDocument fails for a file that is plainly no table.
func RefuseDocument(in *table.File) error {
	start := startOf(in)
	for _, f := range formats {
		if f.schemas == nil && !f.ReadFirst && f.beginsSo(start) {
			return text.Errorf(0, "not-a-table", "this is not a table of rows and columns: give %s a CSV, TSV or .xlsx file", in.Role.Option())
		}
	}
	return nil
}
