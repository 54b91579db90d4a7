package ingest

import (
	"context"
	"slices"

	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/ingest/internal/collect"
	"github.com/cooma/cooma/ingest/internal/format"
	"github.com/cooma/cooma/ingest/internal/table"
	"github.com/cooma/cooma/ingest/internal/text"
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
		g, report, err := read(ctx, opts, text.OpenPath)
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
	collect.Collector
	opts         Options
	edges, items *input // items is nil for GraphML alone
}

// input is an open file and its format, which is nil for a table that no signature names.
type input struct {
	*table.File
	format *format.Format
}

func openInput(ctx context.Context, open text.Opener, path string, r text.Role, forced Format) (*input, error) {
	in := &input{File: newFile(path, r, forced)}
	err := in.Open(ctx, open, path)
	if err == nil {
		in.format, err = format.Recognise(in.File)
	}
	if err != nil {
		in.Close()
		return nil, in.Locate(err)
	}
	return in, nil
}

func read(ctx context.Context, opts Options, open text.Opener) (g *graph.Graph, report Report, err error) {
	defer func() { err = asError(err) }()
	if err := opts.validate(); err != nil {
		return nil, Report{}, err
	}
	r := &reading{opts: opts}
	r.FirstNames = map[collect.Origin][]string{}
	if r.edges, err = openInput(ctx, open, opts.Edges, text.EdgeRole, opts.EdgeFormat); err != nil {
		return nil, Report{}, err
	}
	defer r.edges.Close()
	isGraphML := Layout(r.edges.Report.Layout) == GraphML
	switch {
	case isGraphML && (opts.Items == "" || opts.Items == opts.Edges):
	case opts.Items == "":
		return nil, Report{}, r.edges.Locate(text.ErrorAt(0, "only GraphML holds both edges and items: name the item file with --items"))
	case opts.Attribute != "":
		return nil, Report{}, text.ErrorAt(0, "--attribute picks the items of a GraphML file: drop it or --items")
	default:
		if r.items, err = openInput(ctx, open, opts.Items, text.ItemRole, opts.ItemFormat); err != nil {
			return nil, Report{}, err
		}
		defer r.items.Close()
	}
	if err := r.readFiles(); err != nil {
		return nil, Report{}, err
	}
	return r.finish()
}

// readFiles reads the items first, so that all their vertices are evidence about the edge file.
func (r *reading) readFiles() error {
	if r.items == nil {
		return r.readFile(r.edges, nil)
	}
	edges, err := table.SampleTable(r.edges.File, r.edges.format == nil)
	if err != nil {
		return r.edges.Locate(err)
	}
	items, err := table.SampleTable(r.items.File, r.items.format == nil)
	if err != nil {
		return r.items.Locate(err)
	}
	tables := table.NewPair(edges, items)
	r.Sought = tables.Sought()
	if err := r.readFile(r.items, func(s collect.Sink) error { return tables.ReadItems(r.opts.ListSeparator, s) }); err != nil {
		return err
	}
	return r.readFile(r.edges, tables.ReadEdges)
}

func (r *reading) readFile(in *input, readTable func(collect.Sink) error) error {
	if in.format == nil {
		return in.Locate(readTable(r.Sink(in.Role)))
	}
	return in.Locate(in.format.Read(format.Job{File: in.File, Sink: r.Sink(in.Role), Alone: r.items == nil, Attribute: r.opts.Attribute, ListSeparator: r.opts.ListSeparator}))
}

func (r *reading) finish() (*graph.Graph, Report, error) {
	g := r.Builder.Build()
	report := Report{
		Loops:         r.Loops,
		RepeatedEdges: r.EdgesRead - r.Loops - g.NumEdges(),
		RepeatedItems: r.Holdings,
	}
	for v := range g.NumVertices() {
		report.RepeatedItems -= len(g.Items(uint32(v)))
	}
	if r.items != nil {
		if err := r.checkMatch(g, &report); err != nil {
			return nil, Report{}, r.edges.Locate(err)
		}
		r.items.NoteEncoding()
		report.Items, report.Warnings = r.items.fileReport(), r.items.Warnings
	}
	r.edges.NoteEncoding()
	report.Edges, report.Warnings = r.edges.fileReport(), slices.Concat(r.edges.Warnings, report.Warnings)
	return g, report, nil
}
