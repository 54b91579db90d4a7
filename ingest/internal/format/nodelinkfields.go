package format

import (
	"cmp"
	"encoding/json"
	"maps"
	"slices"
	"strconv"

	"github.com/cooma/cooma/ingest/internal/syntax"
)

// take removes and returns the first of these fields that is there.
func (f jsonFields) take(keys ...string) string {
	for _, key := range keys {
		if value, ok := f[key]; ok {
			delete(f, key)
			// D3 puts the node itself in the place of its id.
			var whole jsonFields
			if value[0] == '{' && json.Unmarshal(value, &whole) == nil {
				return whole.take("id", "key", "name")
			}
			return syntax.JSONName(value)
		}
	}
	return ""
}

func (r *nodeLinkReader) node(fields jsonFields) error {
	id := fields.take("id", "key")
	if id == "" && fields["name"] != nil {
		id = syntax.JSONName(fields["name"])
	}
	number, err := r.addNode(cmp.Or(id, strconv.Itoa(len(r.order))), r.line())
	r.order = append(r.order, number)
	fields.store(&r.ofNodes, number)
	return err
}

// bareNode adds a node that is just its id.
func (r *nodeLinkReader) bareNode(id json.RawMessage) error {
	if !isJSONName(id) {
		return notJSONEdges()
	}
	number, err := r.addNode(plainJSONName(id), r.line())
	r.order = append(r.order, number)
	return err
}

func (r *nodeLinkReader) edge(fields jsonFields) error {
	number, err := r.addEdge(fields.take("source", "from"), fields.take("target", "to"), r.line())
	if err == nil && string(fields["undirected"]) == "true" { // as graphology marks one in a mixed graph
		r.edges[number].direction = Undirected
	}
	fields.store(&r.ofEdges, number)
	return err
}

// adjacencyRows reads NetworkX's adjacency_data: for each node in turn, a list of objects with a neighbour's id.
func (r *nodeLinkReader) adjacencyRows() error {
	sources := r.order
	return r.list(func(jsonFields) error { return notJSONEdges() }, func(row json.RawMessage) error {
		var neighbours []jsonFields
		if len(sources) == 0 || json.Unmarshal(row, &neighbours) != nil {
			return notJSONEdges()
		}
		for _, fields := range neighbours {
			number, err := r.addEdge(r.nodes[sources[0]].id, fields.take("id"), r.line())
			if err != nil {
				return err
			}
			fields.store(&r.ofEdges, number)
		}
		sources = sources[1:]
		return nil
	})
}

func (f jsonFields) store(among *attributes, owner uint32) {
	for _, key := range slices.Sorted(maps.Keys(f)) {
		a, value := among.of(key), f[key]
		switch value[0] {
		case '{':
			a.nested = true
		case '[':
			names, _ := syntax.JSONList(string(value))
			a.listed = true
			for _, name := range names {
				among.set(a, owner, name)
			}
		case 'n':
		default:
			if value[0] != '"' {
				a.kind = "number"
			}
			among.set(a, owner, syntax.JSONName(value))
		}
	}
}

// resolvePlaces allows for D3 and early NetworkX, whose links give the places of their ends in the list of nodes.
// That is the case when some ends are no node's id, and all are such places.
func (r *nodeLinkReader) resolvePlaces() {
	if !slices.ContainsFunc(r.nodes, func(n node) bool { return n.line == 0 }) {
		return
	}
	// The nodes that only links name go, so the others move up.
	var declared []node
	moved := make([]uint32, len(r.nodes))
	for number, n := range r.nodes {
		if moved[number] = uint32(len(declared)); n.line > 0 {
			declared = append(declared, n)
		}
	}
	edges := slices.Clone(r.edges)
	for i := range edges {
		for _, end := range []*uint32{&edges[i].source, &edges[i].target} {
			place, err := strconv.Atoi(r.nodes[*end].id)
			if err != nil || place < 0 || place >= len(r.order) {
				return
			}
			*end = moved[r.order[place]]
		}
	}
	for _, a := range r.ofNodes.all {
		for i := range a.values {
			a.values[i].owner = moved[a.values[i].owner]
		}
	}
	r.nodes, r.edges = declared, edges
	r.Notef("ends-by-place", "the links' ends are read as places in the list of nodes, counted from 0")
}
