package strata

import (
	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/internal/sorted"
	"github.com/cooma/cooma/internal/work"
)

// Tree is a search as it is sampled.
type Tree interface {
	RootBatches() int
	NewExpander(seed uint64) Expander
}

// Expander is the state of one goroutine. What it adds to an expansion depends only on its arguments.
type Expander interface {
	Roots(batch int, e *Expansion)
	Children(node []uint32, e *Expansion)
}

// Child is a connector that a search comes to.
type Child struct {
	Vertices     []uint32 // ascending; they are not retained
	Edges, Items int
	Unwanted     bool    // the search goes through it, but does not report it
	Times        float64 // how many it stands for, if the breeder looks at only some
	Steps        int     // that a search for only larger connectors would not take
	Traits       Traits
}

// Traits say what the subtree of a node is like. The first is 0 if it has none, and is less than its parent's.
type Traits [3]int

// Expansion is the children of one node, or a batch of roots.
type Expansion struct {
	Coarse bool // accuracy may be given up for time

	filter   work.Filter
	weights  weights
	nodes    flat.Lists
	children []child
	steps    float64 // of the search
	spent    float64 // by the sampling
}

type child struct {
	traits         Traits
	size, gapBytes int
	unwanted       bool
	times, steps   float64
}

func (e *Expansion) reset(coarse bool, filter work.Filter) {
	e.nodes.Reset()
	e.Coarse, e.filter = coarse, filter
	e.children, e.steps, e.spent = e.children[:0], 0, 0
}

// Add notes a child, which Expander.Children will know by the parts of node, end to end.
// Under a filter, the connectors that this makes of the child are counted in its place.
func (e *Expansion) Add(c Child, node ...[]uint32) {
	if e.filter != nil && !c.Unwanted {
		e.filter(c.Vertices, c.Edges, c.Items, func(part []uint32, _, _ int) {
			e.add(Child{Vertices: part, Times: c.Times}, nil)
		})
		c.Unwanted = true
		c.Steps += filterSteps * (len(c.Vertices) + c.Edges)
	}
	e.add(c, node)
}

// filterSteps is what a filter takes for each vertex and each edge of a connector.
const filterSteps = 15

func (e *Expansion) add(c Child, node [][]uint32) {
	if c.Traits[0] > 0 {
		for _, part := range node {
			e.nodes.Values = append(sorted.Grow(e.nodes.Values, len(part)), part...)
		}
	}
	e.nodes.End()
	e.children = append(e.children, child{
		traits: c.Traits, size: len(c.Vertices), gapBytes: keyBytes(c.Vertices),
		unwanted: c.Unwanted, times: max(c.Times, 1), steps: float64(c.Steps),
	})
	e.spent += float64(c.Steps)
}

// Host returns one that adds what a worker emits, as connectors with no subtree.
func (e *Expansion) Host() work.Host {
	return &work.LoneHost{Visit: func(vertices []uint32, edges, items int) bool {
		e.Add(Child{Vertices: vertices, Edges: edges, Items: items})
		return true
	}}
}

// Spend notes steps that the search takes this many times, whatever its least size.
func (e *Expansion) Spend(steps int, times float64) {
	e.steps, e.spent = e.steps+float64(float64(steps)*times), e.spent+float64(steps)
}
