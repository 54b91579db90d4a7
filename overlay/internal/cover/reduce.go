package cover

import (
	"context"
	"errors"
	"math"
	"sync"

	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/internal/memory"
	"github.com/cooma/cooma/internal/parallel"
	"github.com/cooma/cooma/internal/sorted"
	"github.com/cooma/cooma/internal/work"
	"github.com/cooma/cooma/overlay/internal/region"
)

// instance is a graph as the reductions leave it. Vertices keep their numbers:
// a removed one has no items and no edges.
type instance struct {
	*work.Goal
	whole               region.Region
	items               func(v uint32) []uint32
	vertices, itemCount int
	workers             int
}

var errTooLarge = errors.New("the graph has more edges or held items than the limit: split the instance")

// take copies each edge of the goal's graph once, shares its items, and lets go of the rest.
func take(goal *work.Goal, workers int) (*instance, error) {
	g := goal.Graph
	items := g.Holdings
	if uint64(max(2*g.NumEdges(), len(items.Values))) > flat.MostNarrow {
		return nil, errTooLarge
	}
	in := &instance{Goal: goal, items: items.At, vertices: g.NumVertices(), itemCount: g.NumItems(), workers: workers}
	if in.Narrow() {
		usable := flat.NewLists(in.vertices, 0)
		for v := range uint32(in.vertices) {
			usable.Values = in.AppendUsable(sorted.Grow(usable.Values, len(g.Items(v))), v)
			usable.End()
		}
		in.items = usable.At
	}
	in.copyEdges()
	neighbourBytes := 8 * g.NumEdges()
	goal.Graph = nil
	memory.Release(neighbourBytes)
	return in, nil
}

// reductionRounds bounds the repeats of Reductions 1 to 3, each of which can
// enable the others. Stores rely on the outcome: it must not change.
const reductionRounds = 3

// reduce applies Reductions 1 to 3 and returns the base connectors that are left.
func (in *instance) reduce(ctx context.Context) (*bases, error) {
	for round := 1; ; round++ {
		var holders flat.Lists
		var inverting sync.WaitGroup
		inverting.Go(func() { holders.Invert(in.vertices, in.items, in.itemCount) })
		err := in.dropEdgesWithFewItems(ctx)
		new(region.Splitter).KeepCore(&in.whole, in.MinDegree)
		if inverting.Wait(); err != nil {
			return nil, err
		}
		found, err := in.findBases(ctx, &holders)
		if err != nil || in.MinItems <= 1 || in.MinSize == 1 || round == reductionRounds || !in.keepOnly(found) {
			return found, err
		}
	}
}

func (in *instance) copyEdges() {
	g := in.Graph
	lesser := flat.NewLists(g.NumVertices(), g.NumEdges())
	for v := range uint32(g.NumVertices()) {
		if len(in.items(v)) > 0 {
			for _, u := range g.Neighbours(v) {
				if u > v {
					break
				}
				lesser.Values = append(lesser.Values, u)
			}
		}
		lesser.End()
	}
	in.whole.Lesser = lesser
}

// keepOnly leaves each vertex the items of its base connectors or, by Reduction 2,
// none if those are too few. It reports whether the base connectors left out any.
func (in *instance) keepOnly(found *bases) bool {
	var items flat.Lists
	items.Invert(len(found.list), func(i uint32) []uint32 { return found.members(found.list[i]) }, in.vertices)
	for i, at := range items.Values {
		items.Values[i] = found.list[at].item
	}
	in.items = func(v uint32) []uint32 {
		if items.Size(v) < in.MinItems {
			return nil
		}
		return items.At(v)
	}
	return len(items.Values) < len(found.vertices)
}

// dropEdgesWithFewItems is Reduction 3. With one item wanted it would change no base connector.
func (in *instance) dropEdgesWithFewItems(ctx context.Context) error {
	if in.MinItems <= 1 {
		return nil
	}
	const dropped, stretch = math.MaxUint32, 1024
	lesser := &in.whole.Lesser
	err := parallel.Each(ctx, in.workers, lesser.Len()/stretch+1, func() func(int) {
		held := make([]uint8, in.itemCount)
		return func(job int) {
			for v := uint32(job * stretch); int(v) < min((job+1)*stretch, lesser.Len()); v++ {
				for _, item := range in.items(v) {
					held[item] = 1
				}
				for i, u := range lesser.At(v) {
					if countShared(in.items(v), held, in.items(u)) < in.MinItems {
						lesser.At(v)[i] = dropped
					}
				}
				for _, item := range in.items(v) {
					held[item] = 0
				}
			}
		}
	})
	lesser.Filter(func(_, u uint32) bool { return u != dropped })
	return err
}

// countShared counts the items in both lists, of which the first is also marked in held.
func countShared(items []uint32, held []uint8, others []uint32) (n int) {
	if len(others) > sorted.HubRatio*len(items) {
		for _, item := range items {
			n += sorted.Bit(sorted.Has(others, item))
		}
		return n
	}
	for _, item := range others {
		n += int(held[item])
	}
	return n
}
