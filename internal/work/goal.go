package work

import (
	"slices"

	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/internal/sorted"
)

// Goal is a Spec in the numbers of its instance.
type Goal struct {
	Spec
	Graph *flat.Graph
	// Anchors are the vertices that a connector must contain, ascending.
	Anchors []uint32

	required []uint32 // the items that it must share
	possible []uint32 // the items that all the anchors hold
}

// NewGoal takes a spec whose names are all in g. It raises MinSize to what the rest implies.
func NewGoal(g *flat.Graph, spec Spec) *Goal {
	goal := &Goal{Spec: spec, Graph: g}
	goal.MinSize = max(spec.MinSize, spec.MinDegree+1, len(spec.WithVertices))
	for i, name := range spec.WithVertices {
		v, _ := g.Vertex(name)
		if goal.Anchors = append(goal.Anchors, v); i == 0 {
			goal.possible = slices.Clone(g.Items(v))
		}
		goal.possible = sorted.Intersect(goal.possible[:0], goal.possible, g.Items(v))
	}
	for _, name := range spec.WithItems {
		item, _ := g.Item(name)
		goal.required = append(goal.required, item)
	}
	return goal
}

// Narrow reports whether AppendUsable can leave any item out.
func (g *Goal) Narrow() bool { return g.Anchors != nil || g.required != nil || g.MinItems > 1 }

// AppendUsable appends the items of v that a wanted connector which contains v could share.
func (g *Goal) AppendUsable(dst []uint32, v uint32) []uint32 {
	start := len(dst)
	if g.Anchors == nil {
		dst = append(dst, g.Graph.Items(v)...)
	} else {
		dst = sorted.Intersect(dst, g.possible, g.Graph.Items(v))
	}
	if !g.Enough(dst[start:]) {
		return dst[:start]
	}
	return dst
}

// Enough reports whether a connector that shares these ascending items is wanted for them.
func (g *Goal) Enough(items []uint32) bool {
	return len(items) >= g.MinItems && sorted.Subset(g.required, items)
}

// Fits reports whether a connector of these ascending vertices is wanted for them.
func (g *Goal) Fits(vertices []uint32) bool {
	return len(vertices) >= g.MinSize && !g.TooLarge(len(vertices)) && sorted.Subset(g.Anchors, vertices)
}

// TooLarge reports whether a connector of this size is only a way to smaller ones.
func (g *Goal) TooLarge(size int) bool { return g.MaxSize > 0 && size > g.MaxSize }
