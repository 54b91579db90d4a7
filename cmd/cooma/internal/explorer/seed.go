package explorer

import (
	"encoding/base64"
	"fmt"
	"math/big"
	"net/http"
	"net/url"
	"slices"

	"github.com/cooma/cooma/cmd/cooma/internal/drawing"
	"github.com/cooma/cooma/cmd/cooma/internal/export"
	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/internal/sorted"
	"github.com/cooma/cooma/kv"
)

// seed names a connector: the one around vertex among the vertices that hold
// items. In a URL the items are a bit mask over those of the vertex, so a link
// stays short for any connector and holds in every store of the same instance.
type seed struct {
	vertex uint32
	items  []uint32 // ascending, and all held by vertex
}

func seedOf(g *graph.Graph, c kv.Connector) seed {
	var s seed
	s.vertex, _ = g.Vertex(c.Vertices[0])
	for _, name := range c.Items {
		item, _ := g.Item(name)
		s.items = append(s.items, item)
	}
	return s
}

func (s seed) url(g *graph.Graph) string { return address("/connector", s.query(g)) }

func (s seed) query(g *graph.Graph) url.Values {
	var mask big.Int
	for _, item := range s.items {
		place, _ := slices.BinarySearch(g.Items(s.vertex), item)
		mask.SetBit(&mask, place, 1)
	}
	return url.Values{"vertex": {g.VertexName(s.vertex)}, "shared": {base64.RawURLEncoding.EncodeToString(mask.Bytes())}}
}

func parseSeed(g *graph.Graph, query url.Values) (seed, error) {
	vertex, ok := g.Vertex(query.Get("vertex"))
	if !ok {
		return seed{}, refuse(http.StatusNotFound, fmt.Sprintf("This graph has no vertex %q.", query.Get("vertex")))
	}
	bytes, err := base64.RawURLEncoding.DecodeString(query.Get("shared"))
	mask := new(big.Int).SetBytes(bytes)
	if err != nil || !query.Has("shared") || mask.BitLen() > len(g.Items(vertex)) {
		return seed{}, refuse(http.StatusNotFound, "This link is damaged, or was made for another graph.")
	}
	s := seed{vertex: vertex}
	for place, item := range g.Items(vertex) {
		if mask.Bit(place) == 1 {
			s.items = append(s.items, item)
		}
	}
	return s, nil
}

// region is a connector with its surroundings.
type region struct {
	drawing.Subgraph
	Graph *graph.Graph
	items []uint32
	edges int
	// border holds the vertices next to the connector, with how many edges each has into it.
	border map[uint32]int
}

// grow finds the connector of a seed from the graph alone, in time linear in its edges.
func (s seed) grow(g *graph.Graph) region {
	r := region{Graph: g, items: slices.Clone(g.Items(s.vertex)), border: map[uint32]int{}}
	inside := make([]bool, g.NumVertices())
	inside[s.vertex] = true
	members := []uint32{s.vertex}
	for next := 0; next < len(members); next++ {
		r.items = slices.DeleteFunc(r.items, lackedBy(g, members[next]))
		for _, v := range g.Neighbours(members[next]) {
			if !inside[v] && (r.border[v] > 0 || slices.ContainsFunc(s.items, lackedBy(g, v))) {
				r.border[v]++
				continue
			}
			r.edges++
			if !inside[v] {
				inside[v] = true
				members = append(members, v)
			}
		}
	}
	slices.Sort(members)
	r.Subgraph, r.edges = drawing.Subgraph{Graph: g, Vertices: members}, r.edges/2
	return r
}

func lackedBy(g *graph.Graph, v uint32) func(item uint32) bool {
	return func(item uint32) bool {
		return !sorted.Has(g.Items(v), item)
	}
}

func (r region) connector() kv.Connector {
	return kv.Connector{Vertices: export.Named(r.Vertices, r.Graph.VertexName), Items: export.Named(r.items, r.Graph.ItemName), Edges: r.edges}
}
