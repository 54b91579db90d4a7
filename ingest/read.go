package ingest

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/ingest/internal/collect"
	"github.com/cooma/cooma/ingest/internal/format"
	"github.com/cooma/cooma/ingest/internal/table"
	"github.com/cooma/cooma/ingest/internal/text"
	"github.com/cooma/cooma/internal/flat"
)

// Read reads the instance that opts names. Its error is an [*Error], or the context's once that is done.
// It may also be that of a store that cannot be opened, as in package kv. In the command, which knows its limit
// on memory, it may be the refusal of a graph that cannot fit.
func Read(ctx context.Context, opts Options) (*graph.Graph, Report, error) {
	type result struct {
		graph  *graph.Graph
		report Report
		err    error
	}
	if report := opts.Progress; report != nil {
		// A cancelled reading may go on for a while, but Progress must not be called once Read has returned.
		var mutex sync.Mutex
		returned := false
		defer func() {
			mutex.Lock()
			defer mutex.Unlock()
			returned = true
		}()
		opts.Progress = func(p Progress) {
			mutex.Lock()
			defer mutex.Unlock()
			if !returned {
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
	opts      Options
	open      text.Opener
	collector *collect.Collector
	// An edge file that also holds the items is only among the inputs of edges.
	edges, items *side
	aliases      *aliasTable // nil if there is none
	report       Report
	// stop ends the reading from within, with its cause as the error.
	stop context.CancelCauseFunc
}

// side is the inputs of one role.
type side struct {
	role     text.Role
	format   Format
	spelling collect.Spelling
	inputs   []*input
	// declared has what each file that gave edges, or items, said of itself.
	declared []declaration
	// bytesRead counts those of the files that are read to the end.
	bytesRead int64
}

type declaration struct {
	name string // of the file
	format.Traits
}

func read(ctx context.Context, opts Options, open text.Opener) (g *graph.Graph, report Report, err error) {
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	r := &reading{
		opts: opts.withFrom(), open: openReaders(opts.Readers, open), stop: stop,
		collector: collect.New(opts.ItemsMissing),
		edges:     &side{role: text.EdgeRole, format: opts.EdgeFormat},
		items:     &side{role: text.ItemRole, format: opts.ItemFormat},
	}
	defer r.close()
	built, err := r.readGraph(ctx)
	if err != nil {
		return nil, Report{}, cmp.Or(context.Cause(ctx), asError(err))
	}
	return flat.Public[graph.Graph](built), r.report, nil
}

// readGraph reads each file once, in an order that gives detection its evidence: the edge files that need none, then
// the item files, and then the other edge files. Each is read on all cores, and a compressed one is unpacked ahead.
func (r *reading) readGraph(ctx context.Context) (*flat.Graph, error) {
	if err := r.openInputs(ctx); err != nil {
		return nil, err
	}
	if r.isOneStore() {
		return r.takeStore(ctx)
	}
	for _, step := range []func(context.Context) error{r.readAliases, r.readEdgesFirst, r.readItems, r.readEdges} {
		if err := cmp.Or(step(ctx), ctx.Err()); err != nil {
			return nil, err
		}
	}
	g, err := r.finish(ctx)
	for _, in := range r.inputs() {
		err = in.first.WithCaveats(err) // a doubt about one file may explain a refusal of the whole
	}
	return g, err
}

func (in *input) isReadFirst() bool { return in.first.format != nil && in.first.format.ReadFirst }

// readEdgesFirst reads the stores and the exact tables, and parses the graph files.
func (r *reading) readEdgesFirst(ctx context.Context) error {
	for _, in := range r.edges.inputs {
		var err error
		if in.isReadFirst() {
			err = r.readInput(ctx, r.edges, in, table.Evidence{})
		} else if in.first.format.IsDocument() {
			r.watch(r.edges, in.first)
			err = in.first.Locate(r.parse(in.first))
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (r *reading) readItems(ctx context.Context) error {
	var evidence table.Evidence
	for _, in := range r.edges.inputs {
		evidence.Edges = append(evidence.Edges, in.first.table)
		evidence.Partial = evidence.Partial || len(in.parts) > 1
		evidence.Nodes = append(evidence.Nodes, in.first.document.FirstNodes()...)
	}
	if r.aliases != nil || len(r.edges.declared) > 0 {
		evidence.Has = func(name string) bool {
			return r.aliases != nil && r.aliases.Has(name) || r.collector.InEdges(name)
		}
	}
	for _, in := range r.items.inputs {
		if err := r.readInput(ctx, r.items, in, evidence); err != nil {
			return err
		}
	}
	return nil
}

func (r *reading) readEdges(ctx context.Context) error {
	for _, in := range r.edges.inputs {
		if in.isReadFirst() {
			continue
		}
		if err := r.readInput(ctx, r.edges, in, table.Evidence{Has: r.collector.Knows}); err != nil {
			return err
		}
	}
	return cmp.Or(r.edges.refuseUnapplied(r.filesOf(text.EdgeRole)), r.items.refuseUnapplied(r.filesOf(text.ItemRole)))
}

func (r *reading) readInput(ctx context.Context, s *side, in *input, evidence table.Evidence) error {
	for i, p := range in.parts {
		f, err := in.first, error(nil)
		if i > 0 {
			if f, err = r.openFile(ctx, s, in, p.path); err != nil {
				return err
			}
		}
		r.watch(s, f)
		r.collector.Begin(slices.Index(r.inputs(), in), s.spelling)
		traits, err := r.readFile(ctx, f, evidence)
		if f.close(); err == nil {
			err = r.declare(f, traits)
		}
		if err != nil {
			return f.Locate(err)
		}
		r.collector.End()
		if err := in.finishPart(f); err != nil {
			return err
		}
		s.bytesRead += p.size
	}
	return nil
}

// watch reports a file's progress, and stops the reading once the graph is sure not to fit in memory.
func (r *reading) watch(s *side, f *file) {
	start, total := s.bytesRead, int64(0)
	for _, in := range s.inputs {
		for _, p := range in.parts {
			total += p.size
		}
	}
	stage := "reading " + string(s.role.Option())
	f.Watch(func(done, size int64) {
		r.progress(stage, start+done, max(total, size))
		if err := r.collector.CheckMemory(s.role, float64(start+done)/float64(max(total, size, 1))); err != nil {
			r.stop(err)
		}
	})
}

func (r *reading) newJob(f *file) format.Job {
	o := r.opts
	return format.Job{
		File: f.File, Items: f.own, Collector: r.collector, Traits: new(format.Traits),
		Attributes: o.attributes(), VertexAttribute: o.VertexAttribute,
		Inverting: o.ItemsAbsent, KeepsDirection: o.Directed || o.Mutual,
	}
}

// parse keeps the document of a graph file, and leaves any other file alone.
func (r *reading) parse(f *file) (err error) {
	if f.document == nil && f.format.IsDocument() {
		f.document, err = f.format.Parse(r.newJob(f))
	}
	return err
}

func (r *reading) readFile(ctx context.Context, f *file, evidence table.Evidence) (traits format.Traits, err error) {
	if f.format.IsTable() {
		if err = f.table.Read(r.collector, evidence); err == nil && f.Role == text.EdgeRole {
			traits.Direction = cmp.Or(format.DirectionInRows(f.table), f.direction)
		}
		return traits, err
	}
	if err := r.parse(f); err != nil {
		return traits, err
	}
	if document := f.document; document != nil {
		f.document, err = nil, document.Deliver()
		return *document.Traits, err
	}
	job := r.newJob(f)
	if f.format == format.Store {
		if job.Stored, err = format.LoadStore(ctx, f.Name); err != nil {
			return traits, err
		}
	}
	err = f.format.Read(job)
	return *job.Traits, err
}

func (r *reading) progress(stage string, done, total int64) {
	if r.opts.Progress != nil {
		r.opts.Progress(Progress{stage, done, total})
	}
}

func (r *reading) close() {
	for _, in := range r.inputs() {
		in.first.close()
	}
}

func (r *reading) inputs() []*input { return slices.Concat(r.edges.inputs, r.items.inputs) }
