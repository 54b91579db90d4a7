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
	Vertices []uint32 // ascending; they are not retained
	Unwanted bool
	Times    float64 // how many it stands for, if the breeder looks at only some
	Steps    int     // that a search for only larger connectors would not take
	Traits   Traits
}

// Traits say what the subtree of a node is like. The first is 0 if it has none, and is less than its parent's.
type Traits [3]int

// Expansion is the children of one node, or a batch of roots.
type Expansion struct {
	Coarse bool // accuracy may be given up for time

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

func (e *Expansion) reset(coarse bool) {
	e.nodes.Reset()
	e.Coarse, e.children, e.steps, e.spent = coarse, e.children[:0], 0, 0
}

// Add notes a child, which Breeder.Children will know by the parts of node, end to end.
func (e *Expansion) Add(c Child, node ...[]uint32) {
	if c.Traits[0] > 0 {
		for _, part := range node {
			e.nodes.Values = append(e.nodes.Values, part...)
		}
	}
	e.nodes.End()
	e.children = append(e.children, child{c.Traits, len(c.Vertices), keyBytes(c.Vertices), c.Unwanted, max(c.Times, 1), float64(c.Steps)})
	e.spent += float64(c.Steps)
}

// Host returns one that adds what a worker emits, as connectors with no subtree.
func (e *Expansion) Host() work.Host {
	return &work.LoneHost{Visit: func(vertices []uint32, _, _ int) bool {
		e.Add(Child{Vertices: vertices})
		return true
	}}
}

// Spend notes steps that the search takes this many times, whatever its least size.
func (e *Expansion) Spend(steps int, times float64) {
	e.steps, e.spent = e.steps+float64(float64(steps)*times), e.spent+float64(steps)
}

// keyBytes is about what a store takes for a list. It folds the long stretches of a large one.
func keyBytes(vertices []uint32) int {
	const large, stretch = 128, 8
	bytes := work.GapBytes(vertices)
	for i := stretch; i < len(vertices) && len(vertices) >= large; i++ {
		bytes -= sorted.Bit(vertices[i]-vertices[i-stretch] == stretch)
	}
	return bytes
}
