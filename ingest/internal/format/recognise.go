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
	forced := in.Forced.Layout
	// The user's own choice of two columns does not make a qualifier or a comment mean less.
	byColumns := forced == detect.Pairs || forced == detect.Lists && in.Forced.Columns != nil
	if at := slices.IndexFunc(formats, func(f *Format) bool { return forced != "" && f.name == forced && f.canPlay(in.Role) }); at >= 0 {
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
		func(f *Format) bool { return f.begins(start) || top.Match(f.schemas) != nil },
		func(f *Format) bool { return f.suffix != "" && in.Typed == nil && in.HasSuffix(f.suffix) },
	} {
		for _, f := range formats {
			switch {
			case byColumns && f.schemas == nil, !announces(f):
			case f.canPlay(in.Role):
				return f, f.settle(in)
			case f.otherwise != "" && !byColumns && (in.Forced.Columns == nil || !f.IsTable() || f.plays == noPart):
				return nil, text.ErrorAt(0, "%s", f.otherwise)
			}
		}
	}
	return nil, nil
}

func (f *Format) begins(start string) bool {
	return f.signature != nil && f.signature.MatchString(start)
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
	if f.caveat != "" {
		in.Warn(f.caveat)
	}
	switch {
	case f.read != nil:
	case f.schemas == nil && f.name == detect.GMT && in.Forced.Columns == nil:
		in.Forced.Layout = f.name
	case f.schemas == nil:
		in.Suggested = f.name
	default:
		if in.Schema = detect.TopOf(in.Text.Rest, in.Typed).Match(f.schemas); in.Schema == nil {
			in.Schema = f.schemas[0].Headless()
		}
		if in.Schema == nil {
			return text.ErrorAt(0, "it lacks the headings of the layout %s: drop %s-layout, or pick columns with %[2]s-columns", f.name, in.Role)
		}
	}
	return nil
}

// RefuseDocument fails for a file that is plainly no table.
func RefuseDocument(in *table.File) error {
	start := startOf(in)
	for _, f := range formats {
		if f.schemas == nil && f.begins(start) {
			return text.ErrorAt(0, "this is not a table of rows and columns: give %s a CSV, TSV or .xlsx file", in.Role)
		}
	}
	return nil
}
