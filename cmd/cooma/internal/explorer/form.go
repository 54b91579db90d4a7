package explorer

import (
	"slices"

	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/kv"
)

// maxSuggestions keeps the names of a large graph from swelling every page.
const maxSuggestions = 1000

type form struct {
	kv.Filter
	Fields []nameField
	Sorts  []kv.Sort
}

// nameField collects the vertices or the items of a filter.
type nameField struct {
	Key, Label  string
	Chosen      []link // each leads to the filter without it
	Typed       string // a name that the graph lacks, left in the box to be corrected
	Suggestions []string
}

func newForm(g *graph.Graph, f kv.Filter) form {
	vertices := nameField{Key: "vertex", Label: "Contains vertex", Suggestions: suggestions(g.NumVertices(), g.VertexName)}
	vertices.choose(f.Vertices, g.Vertex, func(rest []string) string {
		without := f
		without.Vertices = rest
		return listURL(without)
	})
	items := nameField{Key: "item", Label: "Shares item", Suggestions: suggestions(g.NumItems(), g.ItemName)}
	items.choose(f.Items, g.Item, func(rest []string) string {
		without := f
		without.Items = rest
		return listURL(without)
	})
	return form{Filter: f, Fields: []nameField{vertices, items}, Sorts: []kv.Sort{kv.BySize, kv.ByItems, kv.ByDensity}}
}

func (field *nameField) choose(names []string, find func(string) (uint32, bool), urlOf func(rest []string) string) {
	for i, name := range names {
		if _, known := find(name); !known && field.Typed == "" {
			field.Typed = name
		} else {
			field.Chosen = append(field.Chosen, link{name, urlOf(slices.Concat(names[:i], names[i+1:]))})
		}
	}
}

func suggestions(count int, nameOf func(uint32) string) []string {
	if count > maxSuggestions {
		return nil
	}
	names := make([]string, count)
	for i := range names {
		names[i] = nameOf(uint32(i))
	}
	return names
}
