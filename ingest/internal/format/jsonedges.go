package format

import (
	"encoding/json"
	"maps"
	"slices"
	"strings"

	"github.com/cooma/cooma/ingest/internal/syntax"
	"github.com/cooma/cooma/ingest/internal/text"
)

// jsonMember is a key of the outer object that node-link JSON has no use for.
type jsonMember struct {
	key   string
	value json.RawMessage
	line  int
}

// pair adds an edge that is written ["a", "b"], perhaps with a weight or an object of attributes as well.
func (r *nodeLinkReader) pair(raw json.RawMessage) error {
	var parts []json.RawMessage
	if json.Unmarshal(raw, &parts) != nil {
		return notJSONEdges()
	}
	if r.pairLength == 0 {
		r.pairLength = len(parts)
	}
	// Of three texts, either the second or the third might be the relation.
	fits := len(parts) == 2 || len(parts) == 3 && parts[2][0] != '"'
	if !fits || len(parts) != r.pairLength || !isJSONName(parts[0]) || !isJSONName(parts[1]) {
		return text.Errorf(0, "not-json-edges", `%s is no edge: write each as ["a", "b"], `+
			"and give all or none a weight or an object of attributes after the ends", text.Excerpt(string(raw)))
	}
	source, target := plainJSONName(parts[0]), plainJSONName(parts[1])
	if len(r.edges) == 0 && slices.Contains([]string{"source target", "from to"}, strings.ToLower(source+" "+target)) {
		return nil // a header
	}
	return r.addJSONEdge(source, target, parts[2:], r.line())
}

func isJSONName(value json.RawMessage) bool { return value[0] == '"' || syntax.IsNumber(string(value)) }

// plainJSONName spells a number as typed tables do, so that 7.0 is 7.
func plainJSONName(value json.RawMessage) string {
	if value[0] == '"' {
		return syntax.JSONName(value)
	}
	return text.Number(string(value))
}

// addJSONEdge takes, in more, nothing or one value: a weight, or an object of attributes.
func (r *nodeLinkReader) addJSONEdge(source, target string, more []json.RawMessage, line int) error {
	number, err := r.addEdge(source, target, line)
	for _, value := range more {
		var fields jsonFields
		if json.Unmarshal(value, &fields) != nil {
			fields = jsonFields{"weight": value}
		}
		if err == nil {
			fields.store(&r.ofEdges, number)
		}
	}
	return err
}

// adjacency reads an object that gives each vertex its neighbours: ["b"], [["b", 0.5]] or {"b": 0.5}.
func (r *nodeLinkReader) adjacency() error {
	if len(r.nodes) > 0 {
		return notJSONEdges()
	}
	r.Report.Layout, r.check = jsonLayout, r.checkAdjacency
	for _, m := range r.others {
		m.key = text.Trim(m.key)
		if _, err := r.addNode(m.key, m.line); err != nil {
			return err
		}
		if err := r.neighbours(m); err != nil {
			return text.Locate(err, "", m.line)
		}
	}
	r.others = nil
	return nil
}

func (r *nodeLinkReader) neighbours(m jsonMember) error {
	var listed []json.RawMessage
	var keyed jsonFields
	if json.Unmarshal(m.value, &listed) != nil && json.Unmarshal(m.value, &keyed) != nil {
		return notJSONEdges()
	}
	for _, neighbour := range listed {
		var weighted []json.RawMessage
		isList := neighbour[0] == '[' && json.Unmarshal(neighbour, &weighted) == nil
		if isList && len(weighted) == 2 && weighted[1][0] != '"' {
			neighbour, weighted = weighted[0], weighted[1:]
		}
		if !isJSONName(neighbour) {
			return notJSONEdges()
		}
		if err := r.addJSONEdge(m.key, plainJSONName(neighbour), weighted, m.line); err != nil {
			return err
		}
	}
	for _, neighbour := range slices.Sorted(maps.Keys(keyed)) {
		if err := r.addJSONEdge(m.key, text.Trim(neighbour), []json.RawMessage{keyed[neighbour]}, m.line); err != nil {
			return err
		}
	}
	return nil
}

// checkAdjacency refuses two other objects of lists. In a file of items the values are not vertices,
// and in a table by columns the keys are not.
func (r *nodeLinkReader) checkAdjacency() error {
	isTarget := make([]bool, len(r.nodes))
	for _, e := range r.edges {
		isTarget[e.target] = true
	}
	var keys, knownKeys, knownTargets int
	for number, n := range r.nodes {
		isKey := n.line > 0
		known := isKey && isTarget[number] || r.Collector.Lists(n.id)
		if isKey {
			keys++
		}
		if known && isKey {
			knownKeys++
		}
		if known && isTarget[number] {
			knownTargets++
		}
	}
	if knownTargets == 0 || 4*knownKeys < keys {
		return notJSONEdges()
	}
	return nil
}
