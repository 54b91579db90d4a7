package format

import (
	"slices"
	"strings"

	"github.com/cooma/cooma/ingest/internal/detect"
	"github.com/cooma/cooma/ingest/internal/table"
	"github.com/cooma/cooma/ingest/internal/text"
)

// Recognise returns a file's format, or nil for a table of no named format, which is left to detection.
func Recognise(in *table.File) (*Format, error) {
	markUnquoted(in.Source)
	forced := in.Forced.Layout
	// A user who picks the columns of a GAF, say, still wants its comments and its rows marked NOT left out.
	byColumns := forced == detect.Pairs || forced == detect.Lists && in.Forced.Columns != nil
	isForced := func(f *Format) bool { return forced != "" && f.name == forced && f.canBe(in.Role) }
	if at := slices.IndexFunc(formats, isForced); at >= 0 {
		return formats[at], formats[at].applyTo(in)
	}
	// Among several files, a layout is meant for those that no format names.
	forOthers := in.Forced.Several && slices.Contains([]detect.Layout{detect.Matrix, detect.Lists, detect.Sets}, forced)
	if forced != "" && !byColumns && !forOthers {
		return nil, nil
	}
	return findFormat(in, byColumns)
}

// findFormat returns the format that a file's first lines tell, or else its name.
func findFormat(in *table.File, byColumns bool) (*Format, error) {
	start, top := startOf(in), detect.TopOf(in.Text.Rest, in.Typed)
	isDump := in.Typed != nil && isDumpHeader(in.Headings())
	for _, matches := range []func(*Format) bool{
		func(f *Format) bool {
			return f.hasSignature(start) || f == exactFormat && isDump || top.Match(f.schemas) != nil
		},
		func(f *Format) bool { return f.suffix != "" && in.Typed == nil && in.HasSuffix(f.suffix) },
	} {
		for _, f := range formats {
			switch {
			case byColumns && f.schemas == nil, !matches(f):
			case f.canBe(in.Role):
				return f, f.applyTo(in)
			case f.refusal != nil && !byColumns && (in.Forced.Columns == nil || !f.IsTable() || f.role == noRole):
				return nil, f.refusal.At("", 0)
			}
		}
	}
	return nil, nil
}

func (f *Format) hasSignature(start string) bool { return f.begins != nil && f.begins(start) }

// startOf returns the text in which signatures are sought, with the line ends that they expect.
func startOf(in *table.File) string {
	if in.Typed != nil {
		return "" // only its headings can name it
	}
	return strings.ReplaceAll(text.Trim(in.Text.Rest), "\r", "\n")
}

// applyTo records in a file what its format determines: a layout or a schema.
func (f *Format) applyTo(in *table.File) error {
	in.Report.Layout = f.name
	if f.warning != nil {
		in.Tell(f.warning)
	}
	switch {
	case !f.IsTable():
	case f.schemas == nil && (f.name == detect.GMT && in.Forced.Columns == nil || f.name == detect.GMX):
		in.Forced.Layout = f.name
	case f.schemas == nil:
		in.Suggested = f.name
	default:
		if in.Schema = detect.TopOf(in.Text.Rest, in.Typed).Match(f.schemas); in.Schema == nil {
			in.Schema = f.schemas[0].Headless()
		}
		if in.Schema == nil {
			return text.Errorf(0, "wrong-layout", "it lacks the headings of the layout %s: "+
				"drop %s, or pick columns with %s",
				f.name, in.Role.Of("layout"), in.Role.Of("columns"))
		}
	}
	return nil
}

// beginsAsUnquoted knows the tab-separated tables of STRING by their headers. A program that quotes them drops the #.
var beginsAsUnquoted = signature(
	`^#+ ?(string_protein_id|string_taxon_id|protein_external_id|protein|node1?|term ID|category)\t[^"\n]*\n`)

// markUnquoted keeps a description that begins with a quote from swallowing the rows below it.
func markUnquoted(s *text.Source) {
	s.Unquoted = s.Typed == nil && beginsAsUnquoted(s.Text.Rest)
}

// RefuseDocument fails for a file that is plainly no table.
func RefuseDocument(in *table.File) error {
	start := startOf(in)
	for _, f := range formats {
		if f.schemas == nil && f != exactFormat && f.hasSignature(start) {
			return text.Errorf(0, "not-a-table", "this is not a table of rows and columns: "+
				"give %s a CSV, TSV or .xlsx file", in.Role.Option())
		}
	}
	return nil
}
