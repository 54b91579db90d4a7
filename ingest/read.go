package ingest

import (
	"context"
	"strings"
	"sync"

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
	if report := opts.Progress; report != nil {
		// The reading may outlive this call, and its reports must not.
		var turn sync.Mutex
		over := false
		defer func() {
			turn.Lock()
			defer turn.Unlock()
			over = true
		}()
		opts.Progress = func(p Progress) {
			turn.Lock()
			defer turn.Unlock()
			if !over {
				report(p)
			}
		}
	}
	// Opening a pipe, reading a terminal and sorting names cannot be interrupted, so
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
	opts         Options
	collector    *collect.Collector
	edges, items input
	alone        bool // the edge file holds the items, and the other is never opened
}

// input is a file and its format, which is nil for a table that nothing names.
type input struct {
	*table.File
	format *format.Format
}

func read(ctx context.Context, opts Options, open text.Opener) (g *graph.Graph, report Report, err error) {
	defer func() { err = asError(err) }()
	r := &reading{opts: opts, collector: collect.New(opts.ItemsMissing)}
	if r.edges.File, r.items.File, err = opts.files(); err != nil {
		return nil, Report{}, err
	}
	defer r.edges.Close()
	defer r.items.Close()
	if err := r.openFiles(ctx, open); err != nil {
		return nil, Report{}, err
	}
	if err := r.readFiles(); err != nil {
		return nil, Report{}, err
	}
	return r.finish(ctx)
}

func (in *input) open(ctx context.Context, open text.Opener, path string) (err error) {
	if err = in.Open(ctx, open, path); err == nil {
		in.format, err = format.Recognise(in.File)
	}
	return in.Locate(err)
}

// openFiles also refuses the options that the files' formats give no meaning.
func (r *reading) openFiles(ctx context.Context, open text.Opener) error {
	opts := r.opts
	if err := r.edges.open(ctx, open, opts.Edges); err != nil {
		return err
	}
	hasNodes := r.edges.format != nil && r.edges.format.HoldsItems
	switch {
	case hasNodes && (opts.Items == "" || opts.Items == opts.Edges):
		r.alone, r.items.Name = true, r.edges.Name
	case opts.Items == "":
		return r.edges.Locate(text.ErrorAt(0, "only GraphML, GEXF, GML and node-link JSON hold both edges and items: name the item file with --items"))
	case len(opts.attributes()) > 0:
		return text.ErrorAt(0, "--attribute picks the items among a graph file's node attributes: drop it or --items")
	case !hasNodes && opts.VertexAttribute != "":
		return text.ErrorAt(0, "--vertex-attribute is for GraphML, GEXF, GML and node-link JSON: drop it, or pick a table's columns with --edges-columns")
	default:
		if err := r.items.open(ctx, open, opts.Items); err != nil {
			return err
		}
	}
	if opts.Edges == opts.Items && r.edges.Sheet != "" && opts.EdgeFormat.Sheet == "" && opts.ItemFormat.Sheet == "" && opts.ItemFormat.Columns == nil {
		return r.edges.Locate(text.ErrorAt(0, "it is given for both edges and items: name their sheets with --edges-sheet and --items-sheet"))
	}
	return r.settleMatrix()
}

func (r *reading) settleMatrix() error {
	forced := &r.items.Forced
	if forced.Above == nil && forced.FirstVertex == nil || !r.items.format.IsTable() {
		return nil
	}
	if r.items.format != nil || r.alone || forced.Above != nil && forced.Layout != "" && forced.Layout != table.Matrix {
		return r.items.Locate(text.ErrorAt(0, "--items-above and --items-first-vertex do not apply to this layout: drop them, and choose rows with --items-where"))
	}
	if forced.Above != nil {
		forced.Layout = table.Matrix
	}
	return nil
}

// readFiles reads the items first, so that all their vertices are evidence about the edge file.
// Each is read on all cores, and a compressed edge file is unpacked meanwhile.
func (r *reading) readFiles() error {
	if r.alone {
		return r.readFile(r.edges, nil)
	}
	edges, err := table.SampleTable(r.edges.File, r.edges.format.IsTable())
	if err != nil {
		return r.edges.Locate(err)
	}
	items, err := table.SampleTable(r.items.File, r.items.format.IsTable())
	if err != nil {
		return r.items.Locate(err)
	}
	tables := table.NewPair(edges, items)
	if err := r.readFile(r.items, tables.ReadItems); err != nil {
		return err
	}
	return r.readFile(r.edges, tables.ReadEdges)
}

func (r *reading) readFile(in input, readTable func(*collect.Collector) error) error {
	stage := "reading " + strings.TrimPrefix(string(in.Role), "--")
	in.Watch(func(done, total int64) { r.progress(stage, done, total) })
	if in.format.IsTable() {
		return in.Locate(readTable(r.collector))
	}
	job := format.Job{File: in.File, Collector: r.collector, Attributes: r.opts.attributes(), VertexAttribute: r.opts.VertexAttribute}
	if r.alone {
		job.Items = r.items.File
	}
	return in.Locate(in.format.Read(job))
}

func (r *reading) progress(stage string, done, total int64) {
	if r.opts.Progress != nil {
		r.opts.Progress(Progress{stage, done, total})
	}
}
