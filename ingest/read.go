package ingest

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/ingest/internal/collect"
	"github.com/cooma/cooma/ingest/internal/format"
	"github.com/cooma/cooma/ingest/internal/table"
	"github.com/cooma/cooma/ingest/internal/text"
)

// Read reads the instance that opts names. Its error is an [*Error], or the
// context's once that is done. The command, which knows its limit on memory, also gets the refusal of a graph that cannot fit.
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
	opts      Options
	open      text.Opener
	collector *collect.Collector
	// An edge file that holds its own items is not among the items.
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
}

func read(ctx context.Context, opts Options, open text.Opener) (g *graph.Graph, report Report, err error) {
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	r := &reading{
		opts: opts, open: open, stop: stop, collector: collect.New(opts.ItemsMissing),
		edges: &side{role: text.EdgeRole, format: opts.EdgeFormat}, items: &side{role: text.ItemRole, format: opts.ItemFormat},
	}
	defer r.close()
	// The items come first, so that all their vertices are evidence about the edge files.
	// Each file is read on all cores, and a compressed edge file is unpacked meanwhile.
	for _, step := range []func(context.Context) error{r.openInputs, r.readAliases, r.readItems, r.readEdges} {
		if err := cmp.Or(step(ctx), ctx.Err()); err != nil {
			return nil, Report{}, cmp.Or(context.Cause(ctx), asError(err))
		}
	}
	if g, err = r.finish(ctx); err != nil {
		return nil, Report{}, asError(err)
	}
	return g, r.report, nil
}

func (r *reading) readItems(ctx context.Context) error {
	var evidence table.Evidence
	for _, in := range r.edges.inputs {
		evidence.Edges, evidence.Partial = append(evidence.Edges, in.first.table), evidence.Partial || len(in.parts) > 1
	}
	if r.aliases != nil {
		evidence.Has = r.aliases.Has
	}
	return r.readSide(ctx, r.items, evidence)
}

func (r *reading) readEdges(ctx context.Context) error {
	if err := r.readSide(ctx, r.edges, table.Evidence{Has: r.collector.Knows}); err != nil {
		return err
	}
	r.warnOfVoidValues()
	return cmp.Or(r.edges.refuseUnapplied(r.filesOf(text.EdgeRole)), r.items.refuseUnapplied(r.filesOf(text.ItemRole)))
}

// warnOfVoidValues tells of each value in a condition that no cell of any file has.
func (r *reading) warnOfVoidValues() {
	inputs := r.inputs()
	for i, in := range inputs {
		for _, warning := range slices.Sorted(maps.Keys(in.sought)) {
			told := slices.ContainsFunc(inputs[:i], func(other *input) bool { _, ok := other.sought[warning]; return ok })
			if !told && !slices.ContainsFunc(inputs, func(other *input) bool { return other.sought[warning] }) {
				in.warn(warning)
			}
		}
	}
}

func (r *reading) readSide(ctx context.Context, s *side, evidence table.Evidence) error {
	var before, total int64
	for _, in := range s.inputs {
		for _, p := range in.parts {
			total += p.size
		}
	}
	for _, in := range s.inputs {
		for i, p := range in.parts {
			f, err := in.first, error(nil)
			if i > 0 {
				if f, err = r.openFile(ctx, s, in, p.path); err != nil {
					return err
				}
			}
			start := before
			f.Watch(func(done, size int64) {
				r.progress("reading "+strings.TrimPrefix(string(s.role), "--"), start+done, max(total, size))
				if err := r.collector.CheckRoom(s.role, float64(start+done)/float64(max(total, size, 1))); err != nil {
					r.stop(err)
				}
			})
			r.collector.Begin(slices.Index(r.inputs(), in), s.spelling)
			err = f.Locate(r.readFile(f, evidence))
			f.close()
			if err != nil {
				return err
			}
			r.collector.End()
			if err := in.absorb(f); err != nil {
				return err
			}
			before += p.size
		}
	}
	return nil
}

func (r *reading) readFile(f *file, evidence table.Evidence) error {
	if f.format.IsTable() {
		return f.table.Read(r.collector, evidence)
	}
	return f.format.Read(format.Job{File: f.File, Items: f.own, Collector: r.collector, Attributes: r.opts.attributes(), VertexAttribute: r.opts.VertexAttribute})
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
