package ingest

import (
	"context"
	"slices"

	"github.com/cooma/cooma/graph"
)

// Read reads the instance that opts names. Its error is an [*Error], or the
// context's once that is done.
func Read(ctx context.Context, opts Options) (*graph.Graph, Report, error) {
	type result struct {
		graph  *graph.Graph
		report Report
		err    error
	}
	// Opening a pipe, reading a terminal and sorting cannot be interrupted, so
	// the caller does not wait for them.
	done := make(chan result, 1)
	go func() {
		g, report, err := read(ctx, opts, openPath)
		done <- result{g, report, err}
	}()
	select {
	case r := <-done:
		if ctx.Err() == nil {
			return r.graph, r.report, r.err
		}
	case <-ctx.Done():
	}
	return nil, Report{}, ctx.Err()
}

// reading is the state of one call of Read.
type reading struct {
	collector
	opts         Options
	edges, items *source // items is nil for GraphML alone
}

func read(ctx context.Context, opts Options, open opener) (*graph.Graph, Report, error) {
	if err := opts.validate(); err != nil {
		return nil, Report{}, err
	}
	r := &reading{opts: opts, edges: newSource(opts.Edges, edgeRole, opts.EdgeFormat)}
	r.firstNames = map[origin][]string{}
	defer r.edges.close()
	if err := r.edges.open(ctx, open, opts.Edges); err != nil {
		return nil, Report{}, err
	}
	isGraphML := r.edges.report.Layout == GraphML
	switch {
	case isGraphML && (opts.Items == "" || opts.Items == opts.Edges):
	case opts.Items == "":
		return nil, Report{}, r.edges.locate(errorAt(0, "only GraphML holds both edges and items: name the item file with --items"))
	case opts.Attribute != "":
		return nil, Report{}, errorAt(0, "--attribute picks the items of a GraphML file: drop it or --items")
	default:
		r.items = newSource(opts.Items, itemRole, opts.ItemFormat)
		defer r.items.close()
		if err := r.items.open(ctx, open, opts.Items); err != nil {
			return nil, Report{}, err
		}
	}
	if err := r.readFiles(); err != nil {
		return nil, Report{}, err
	}
	return r.finish()
}

// readFiles reads the items first, so that all their vertices are evidence about the edge file.
func (r *reading) readFiles() error {
	if r.items == nil {
		return r.edges.locate(r.readGraphML())
	}
	edges, err := sampleTable(r.edges)
	if err != nil {
		return r.edges.locate(err)
	}
	items, err := sampleTable(r.items)
	if err != nil {
		return r.items.locate(err)
	}
	chooseSeparators(edges, items)
	r.sought = edges.cellSet()
	if err := r.readItems(items, edges); err != nil {
		return r.items.locate(err)
	}
	return r.edges.locate(r.readEdges(edges))
}

func (r *reading) readItems(items, edges *table) error {
	switch r.items.report.Layout {
	case JSON:
		return readJSON(r.items.text, r.sink(itemRole))
	case MatrixMarket:
		return readMatrixMarket(r.items.text, r.sink(itemRole))
	}
	p, err := planItems(items, edges.likelyVertices(items), r.opts.ListSeparator)
	if err != nil {
		return err
	}
	return items.read(p, r.sink(itemRole))
}

func (r *reading) readEdges(edges *table) error {
	switch r.edges.report.Layout {
	case GraphML:
		return r.readGraphML()
	case MatrixMarket:
		return readMatrixMarket(r.edges.text, r.sink(edgeRole))
	}
	if len(edges.separators) > 1 && !r.items.isTable() {
		edges.preferListed(r.firstNames[inItems], r.sought)
	}
	p, err := planEdges(edges, r.sought)
	if err != nil {
		return err
	}
	return edges.read(p, r.sink(edgeRole))
}

func (r *reading) finish() (*graph.Graph, Report, error) {
	g := r.builder.Build()
	report := Report{
		Loops:         r.loops,
		RepeatedEdges: r.edgesRead - r.loops - g.NumEdges(),
		RepeatedItems: r.holdings,
	}
	for v := range g.NumVertices() {
		report.RepeatedItems -= len(g.Items(uint32(v)))
	}
	if r.items != nil {
		if err := r.checkMatch(g, &report); err != nil {
			return nil, Report{}, r.edges.locate(err)
		}
		r.items.noteEncoding()
		report.Items, report.Warnings = r.items.report, r.items.warnings
	}
	r.edges.noteEncoding()
	report.Edges, report.Warnings = r.edges.report, slices.Concat(r.edges.warnings, report.Warnings)
	return g, report, nil
}
