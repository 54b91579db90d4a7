package kv

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/agnivade/levenshtein"

	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/kv/internal/database"
)

// names is a graph's vertex names or its item names.
type names struct {
	kind  string
	count int
	name  func(uint32) string
	find  func(string) (uint32, bool)
}

func vertexNames(g *graph.Graph) names {
	return names{"vertex", g.NumVertices(), g.VertexName, g.Vertex}
}

func itemNames(g *graph.Graph) names { return names{"item", g.NumItems(), g.ItemName, g.Item} }

// resolve returns the numbers of the wanted names, ascending and distinct.
func (n names) resolve(wanted []string) ([]uint32, error) {
	var ids []uint32
	for _, name := range wanted {
		id, ok := n.find(name)
		if !ok {
			return nil, database.Errorf(ErrFilter, "the store has no %s %q%s", n.kind, name, n.suggest(name))
		}
		ids = append(ids, id)
	}
	slices.Sort(ids)
	return slices.Compact(ids), nil
}

const (
	suggestions      = 3
	longestSuggested = 200 // bytes; distances cost the product of the lengths
)

// suggest ends a sentence with the names closest to an unknown one, or else with the first few.
func (n names) suggest(unknown string) string {
	type candidate struct {
		name     string
		distance int
	}
	folded := strings.ToLower(strings.TrimSpace(unknown))
	reach := 1 + len(folded)/3
	var near []candidate
	for id := range uint32(n.count) {
		name := strings.ToLower(n.name(id))
		distance := reach + 1
		if max(len(name)-len(folded), len(folded)-len(name)) <= reach && len(name) <= longestSuggested {
			distance = levenshtein.ComputeDistance(folded, name)
		}
		if len(folded) >= 3 && strings.Contains(name, folded) {
			distance = min(distance, reach)
		}
		if distance <= reach {
			near = append(near, candidate{n.name(id), distance})
			slices.SortStableFunc(near, func(a, b candidate) int { return cmp.Compare(a.distance, b.distance) })
			near = near[:min(len(near), suggestions)]
		}
	}
	var quoted []string
	for _, c := range near {
		quoted = append(quoted, strconv.Quote(c.name))
	}
	if quoted != nil {
		return "; did you mean " + strings.Join(quoted, " or ") + "?"
	}
	for id := range uint32(min(n.count, suggestions)) {
		quoted = append(quoted, strconv.Quote(n.name(id)))
	}
	if quoted == nil {
		return ""
	}
	return "; its names look like " + strings.Join(quoted, ", ")
}

// lister turns numbers into names, carving its slices from large allocations.
type lister struct{ slab []string }

func (l *lister) list(ids []uint32, name func(uint32) string) []string {
	if l.slab == nil || len(l.slab) < len(ids) {
		l.slab = make([]string, max(len(ids), 512))
	}
	list := l.slab[:len(ids):len(ids)]
	l.slab = l.slab[len(ids):]
	for i, id := range ids {
		list[i] = name(id)
	}
	return list
}
