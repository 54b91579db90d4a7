package format

import (
	"regexp"
	"strings"

	"github.com/cooma/cooma/ingest/internal/collect"
	"github.com/cooma/cooma/ingest/internal/table"
	"github.com/cooma/cooma/ingest/internal/text"
)

// Format is a kind of file that announces itself.
type Format struct {
	name      table.Layout
	signature *regexp.Regexp // of the file's start
	Read      func(Job) error
	// notEdges and notItems say why the format cannot play that part, if it cannot.
	notEdges, notItems string
}

// Job is one file to read.
type Job struct {
	*table.File
	Sink collect.Sink
	// Alone says that there is no item file, so that this one must hold the items too.
	Alone                    bool
	Attribute, ListSeparator string
}

const otherGraphs = "Pajek, GML, GDF and DOT files are not read: export GraphML or an edge list"

var formats = []*Format{
	{name: "mtx", signature: regexp.MustCompile(`^(?i:%%matrixmarket)`), Read: readMatrixMarket},
	{
		name: "json", signature: regexp.MustCompile(`^(\{\s*(["}]|'[^']*':|\d+:|$)|\[\s*[\[{\]"])`), Read: readJSON,
		notEdges: "this is JSON, which is read for items only: are --edges and --items swapped?",
	},
	{
		name: "graphml", signature: regexp.MustCompile(`^<(\?xml|!--|!DOCTYPE|(\w+:)?graphml|gexf|html)`), Read: readGraphML,
		notItems: "this is XML: pass GraphML as --edges, and leave out --items",
	},
	{
		// These would otherwise pass for rows of words.
		signature: regexp.MustCompile(`^(?i:\*(vertices|network)\s|(creator [^\n]*\s+(version [^\n]*\s+)?)?graph\s*\[|(strict\s+)?(di)?graph(\s+\S+)?\s*\{|nodedef>)`),
		notEdges:  otherGraphs, notItems: otherGraphs,
	},
}

func (f *Format) refusal(r text.Role) string {
	if r == text.EdgeRole {
		return f.notEdges
	}
	return f.notItems
}

// Layouts lists what a file in this role can be said to be.
func Layouts(r text.Role) []table.Layout {
	all := []table.Layout{table.Pairs, table.Lists, table.Matrix}
	if r == text.EdgeRole {
		all = []table.Layout{table.Pairs, table.Labelled, table.SIF, table.Adjacency}
	}
	for _, f := range formats {
		if f.refusal(r) == "" {
			all = append(all, f.name)
		}
	}
	return all
}

// Recognise returns a file's format, or nil for a table that detection has yet to study.
func Recognise(in *table.File) (*Format, error) {
	start := strings.TrimSpace(in.Text.Rest)
	start = start[:min(len(start), 1024)]
	for _, f := range formats {
		if forced := in.Forced.Layout; forced != "" && forced == f.name || forced == "" && f.signature.MatchString(start) {
			if why := f.refusal(in.Role); why != "" {
				return nil, text.ErrorAt(0, "%s", why)
			}
			in.Report.Layout = f.name
			return f, nil
		}
	}
	return nil, nil
}

// RefuseDocument fails for a file that is plainly no table.
func RefuseDocument(in *table.File) error {
	start := strings.TrimSpace(in.Text.Rest)
	for _, f := range formats {
		if f.signature.MatchString(start[:min(len(start), 1024)]) {
			return text.ErrorAt(0, "this is not a table of rows and columns: give %s a CSV, TSV or .xlsx file", in.Role)
		}
	}
	return nil
}
