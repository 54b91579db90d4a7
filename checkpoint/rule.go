package checkpoint

import (
	"context"
	"iter"

	"github.com/cooma/cooma/internal/connector"
	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/internal/work"
)

// A connectivity rule is a filter between a search and the store, and the searches know nothing of it.
//
// A connector Y under a rule lies in exactly one ordinary connector X with the same shared items: the component
// of their holders. So each X is split into its maximal parts under the rule, and those parts are kept that share
// no more items than X. Each Y then comes out once, whichever worker or shard finds its X.
//
// Unfinished stores depend on the graph and the spec that the search is given here, so those must not change.
type ruleFilter struct {
	goal *work.Goal // what is wanted of the parts, in the pruned graph
	rule connector.Rule
}

// newRuleFilter also returns what the search is to be prepared with.
func newRuleFilter(g *flat.Graph, spec work.Spec) (*ruleFilter, *flat.Graph, work.Spec) {
	rule := connector.Rule(spec.Connected)
	pruned := connector.Prune(withDirection(g, spec), rule)
	f := &ruleFilter{work.NewGoal(pruned, spec), rule}
	// A small Y may lie in a large X, so MaxSize can only filter. The other thresholds hold for X if they hold for Y.
	spec.Connected, spec.MaxSize, spec.MinSize = "", 0, max(spec.MinSize, rule.MinSize())
	if rule != connector.Strong && spec.Algorithm != work.Grow && spec.Algorithm != work.COPINE {
		spec.MinDegree = 2 // Y is in the 2-core of X, and overlay can search those
	}
	return f, pruned, spec
}

// withDirection makes a graph that has no edges, and so got no direction from them, directed if the rule needs that.
func withDirection(g *flat.Graph, spec work.Spec) *flat.Graph {
	if spec.Connected != string(Strong) || g.Arcs != nil {
		return g
	}
	directed := *g
	directed.Arcs = &g.Adjacency
	return &directed
}

// forOneGoroutine returns the filter, with scratch memory of its own.
func (f *ruleFilter) forOneGoroutine() work.Filter {
	g := f.goal.Graph
	splitter := connector.NewSplitter(g.NumVertices(), g.Neighbours, connector.Successors(g), f.rule, 0)
	var shared []uint32
	return func(vertices []uint32, _, items int, emit func([]uint32, int, int)) {
		for part, edges := range splitter.Parts(vertices) {
			if !f.goal.Fits(part) {
				continue
			}
			if len(part) < len(vertices) {
				if shared = connector.Shared(shared, g.Items, part, items); len(shared) > items {
					continue // it is a part of a smaller X too
				}
			}
			emit(part, edges, items)
		}
	}
}

// filteredMiner puts the filter behind each worker of a search, and behind its samples.
type filteredMiner struct {
	work.Miner
	filter *ruleFilter
}

func (m filteredMiner) NewWorker(host work.Host) work.Worker {
	return m.Miner.NewWorker(&filteringHost{Host: host, filter: m.filter.forOneGoroutine(), emit: host.Emit})
}

// Extent and Samples are only called for a search that has them: see newSampler.
func (m filteredMiner) Extent() float64 { return m.Miner.(work.Sampler).Extent() }

func (m filteredMiner) Samples(ctx context.Context, how work.Sampling) iter.Seq2[work.Sample, error] {
	how.NewFilter = m.filter.forOneGoroutine
	return m.Miner.(work.Sampler).Samples(ctx, how)
}

type filteringHost struct {
	work.Host
	filter work.Filter
	emit   func(vertices []uint32, edges, items int)
}

func (h *filteringHost) Emit(vertices []uint32, edges, items int) {
	h.filter(vertices, edges, items, h.emit)
}
