package strata

import (
	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/internal/sorted"
	"github.com/cooma/cooma/internal/work"
)

// Tree is a search as it is sampled.
type Tree interface {
	RootBatches() int
	NewBreeder(seed uint64) Breeder
}

// Breeder is the state of one goroutine. What it adds to a brood depends only on its arguments.
type Breeder interface {
	Roots(batch int, b *Brood)
	Children(node []uint32, b *Brood)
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

// Brood is the children of one node, or a batch of roots.
type Brood struct {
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

func (b *Brood) reset(coarse bool) {
	b.nodes.Reset()
	b.Coarse, b.children, b.steps, b.spent = coarse, b.children[:0], 0, 0
}

// Add notes a child, which Breeder.Children will know by the parts of node, end to end.
func (b *Brood) Add(c Child, node ...[]uint32) {
	if c.Traits[0] > 0 {
		for _, part := range node {
			b.nodes.Values = append(b.nodes.Values, part...)
		}
	}
	b.nodes.End()
	b.children = append(b.children, child{c.Traits, len(c.Vertices), keyBytes(c.Vertices), c.Unwanted, max(c.Times, 1), float64(c.Steps)})
	b.spent += float64(c.Steps)
}

// Host returns one that adds what a worker emits, as connectors with no subtree.
func (b *Brood) Host() work.Host {
	return &work.LoneHost{Visit: func(vertices []uint32, _, _ int) bool {
		b.Add(Child{Vertices: vertices})
		return true
	}}
}

// Spend notes steps that the search takes this many times, whatever its least size.
func (b *Brood) Spend(steps int, times float64) {
	b.steps, b.spent = b.steps+float64(float64(steps)*times), b.spent+float64(steps)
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
