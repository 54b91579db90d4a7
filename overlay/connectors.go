package overlay

import (
	"context"
	"iter"
	"slices"

	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/internal/connector"
	"github.com/cooma/cooma/internal/work"
)

// Connector is a connector in the numbers of its graph.
type Connector struct {
	Vertices []uint32 // ascending
	Items    []uint32 // those that all the vertices hold, ascending
	Edges    int      // between the vertices
}

// Options bound the connectors. The zero value asks for all, even the components of the graph that share no item.
type Options struct {
	MinSize  int // the fewest vertices
	MinItems int // the fewest shared items; usually 1
}

// Connectors yields each connector of g once, in no promised order, as one goroutine finds them.
// It stores nothing, so memory does not grow with their number. They may be kept. If ctx ends
// first, its error is the last thing yielded.
func Connectors(ctx context.Context, g *graph.Graph, opts Options) iter.Seq2[Connector, error] {
	return func(yield func(Connector, error) bool) {
		var shared []uint32
		wanted := true
		m, err := newMiner(ctx, g, work.Spec{MinSize: opts.MinSize, MinItems: max(opts.MinItems, 0)})
		if err == nil {
			err = work.Each(ctx, m, func(vertices []uint32, edges, count int) bool {
				shared = connector.Shared(shared, g.Items, vertices, count)
				wanted = yield(Connector{slices.Clone(vertices), slices.Clone(shared), edges}, nil)
				return wanted
			})
		}
		if err != nil && wanted {
			yield(Connector{}, err)
		}
	}
}
