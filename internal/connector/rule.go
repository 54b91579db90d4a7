package connector

import (
	"github.com/cooma/cooma/internal/flat"
)

// Rule says how well the vertices of a connector must be connected.
type Rule string

// The rules.
const (
	Plain     Rule = ""         // a path joins any two vertices
	Strong    Rule = "strong"   // a directed path leads from each vertex to each other
	TwoEdge   Rule = "2-edge"   // connected without any one edge
	TwoVertex Rule = "2-vertex" // connected without any one vertex
)

// MinSize returns the fewest vertices that can obey the rule.
func (r Rule) MinSize() int {
	switch r {
	case Plain:
		return 1
	case Strong:
		return 2
	}
	return 3
}

// Prune returns g without the edges that lie in no part of the whole graph under a rule. A set obeys the rule in one
// graph just when it does in the other, and then has the same edges. Only Adjacency is new: the rest is shared with g.
func Prune(g *flat.Graph, rule Rule) *flat.Graph {
	if rule == TwoVertex {
		rule = TwoEdge // under both, the edges to drop are the bridges
	}
	s := NewSplitter(g.NumVertices(), g.Neighbours, Successors(g), rule, 0)
	s.findParts(All(g.NumVertices()))
	s.edges.Filter(func(u, v uint32) bool { return s.part[u] == s.part[v] })
	pruned := *g
	pruned.Adjacency = s.edges
	return &pruned
}

// Successors returns the arcs of a graph, or nil if it is undirected.
func Successors(g *flat.Graph) Lists {
	if g.Arcs == nil {
		return nil
	}
	return g.Arcs.At
}
