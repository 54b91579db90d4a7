package input

import (
	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/ingest"
	"github.com/cooma/cooma/internal/diagnostic"
	"github.com/cooma/cooma/kv"
)

// Outcome is what mine --json prints. Every field is always there, and no list is null.
type Outcome struct {
	Report jsonReport `json:"report"`
	// Diagnostics are the warnings and the report's notes, as values.
	Diagnostics []*diagnostic.Diagnostic `json:"diagnostics"`
	Warnings    []string                 `json:"warnings"`
	Info        *kv.Info                 `json:"info"` // nil on a dry run
}

type jsonReport struct {
	EdgeFiles []jsonFile   `json:"edge_files"`
	ItemFiles []jsonFile   `json:"item_files"`
	Aliases   *jsonAliases `json:"aliases"`

	Vertices int    `json:"vertices"`
	Edges    int    `json:"edges"`
	Items    int    `json:"items"`
	Instance string `json:"instance"`

	ExampleEdge     []string   `json:"example_edge"`
	ExampleVertex   string     `json:"example_vertex"`
	ExampleItems    []string   `json:"example_items"`
	CommonestItems  []jsonItem `json:"commonest_items"`
	Linked          int        `json:"linked"`
	LinkedWithItems int        `json:"linked_with_items"`

	Loops         int           `json:"loops"`
	RepeatedEdges int           `json:"repeated_edges"`
	RepeatedItems int           `json:"repeated_items"`
	OnlyInEdges   int           `json:"only_in_edges"`
	OnlyInItems   int           `json:"only_in_items"`
	Removed       []jsonRemoval `json:"removed"`
	Notes         []string      `json:"notes"`
}

type jsonFile struct {
	Name          string        `json:"name"`
	Layout        ingest.Layout `json:"layout"`
	Parts         int           `json:"parts"`
	Separator     string        `json:"separator"`
	ListSeparator string        `json:"list_separator"`
	Header        []string      `json:"header"`
	Columns       []int         `json:"columns"`
	VerticesFrom  string        `json:"vertices_from"`
	ItemsFrom     string        `json:"items_from"`
}

type jsonAliases struct {
	Name      string   `json:"name"`
	Columns   []string `json:"columns"`
	Renamed   int      `json:"renamed"`
	Unknown   int      `json:"unknown"`
	Ambiguous int      `json:"ambiguous"`
}

type jsonItem struct {
	Item    string `json:"item"`
	Holders int    `json:"holders"`
}

type jsonRemoval struct {
	Rule  string `json:"rule"`
	Unit  string `json:"unit"`
	Count int    `json:"count"`
}

// NewOutcome describes a graph that has been read, whose digest is given.
func NewOutcome(g *graph.Graph, r ingest.Report, digest string) Outcome {
	report := jsonReport{
		EdgeFiles: convert(filesOf(r.Edges, r.MoreEdges), newJSONFile),
		ItemFiles: convert(filesOf(r.Items, r.MoreItems), newJSONFile),
		Vertices:  g.NumVertices(), Edges: g.NumEdges(), Items: g.NumItems(), Instance: digest,
		ExampleEdge: list(r.Glimpse.Edge), ExampleVertex: r.Glimpse.Vertex, ExampleItems: list(r.Glimpse.VertexItems),
		CommonestItems: convert(r.Glimpse.Commonest, func(item ingest.HeldItem) jsonItem { return jsonItem(item) }),
		Linked:         r.Glimpse.Linked, LinkedWithItems: r.Glimpse.LinkedWithItems,
		Loops: r.Loops, RepeatedEdges: r.RepeatedEdges, RepeatedItems: r.RepeatedItems,
		OnlyInEdges: r.OnlyInEdges, OnlyInItems: r.OnlyInItems,
		Removed: convert(r.Removed, func(removal ingest.Removal) jsonRemoval { return jsonRemoval(removal) }),
		Notes:   []string{},
	}
	if a := r.Aliases; a != nil {
		report.Aliases = &jsonAliases{a.Name, []string{a.From, a.To}, a.Renamed, a.Unknown, a.Ambiguous}
	}
	outcome := Outcome{Report: report, Warnings: []string{}, Diagnostics: []*diagnostic.Diagnostic{}}
	outcome.Add(r.Diagnostics...)
	return outcome
}

// Add lists notes and warnings, both as values and in the command's words.
func (o *Outcome) Add(diagnostics ...*diagnostic.Diagnostic) {
	for _, d := range diagnostics {
		sentences := &o.Warnings
		if d.Severity == diagnostic.Note {
			sentences = &o.Report.Notes
		}
		o.Diagnostics, *sentences = append(o.Diagnostics, d), append(*sentences, d.Message().ForCommand())
	}
}

func newJSONFile(f ingest.FileReport) jsonFile {
	return jsonFile{
		Name: f.Name, Layout: f.Layout, Parts: max(f.Parts, 1), Separator: f.Separator, ListSeparator: f.ListSeparator,
		Header: list(f.Header), Columns: list(f.Columns), VerticesFrom: f.Identifier, ItemsFrom: f.Attribute,
	}
}

// list returns values that JSON shows as [] where there are none.
func list[T any](values []T) []T { return append([]T{}, values...) }

func convert[From, To any](values []From, each func(From) To) []To {
	converted := make([]To, len(values))
	for i, value := range values {
		converted[i] = each(value)
	}
	return converted
}
