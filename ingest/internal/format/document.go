package format

import (
	"cmp"
	"slices"
	"strings"

	"github.com/cooma/cooma/ingest/internal/syntax"
	"github.com/cooma/cooma/ingest/internal/text"
)

// document is a graph whose nodes and edges have attributes. GraphML, GEXF, GML and node-link JSON
// are each parsed into one, since which attributes count is known only once all are seen.
type document struct {
	Job
	nodes   []node
	numbers map[string]uint32 // by id
	edges   []edge
	held    int64 // bytes of the nodes and edges, roughly

	ofNodes, ofEdges attributes
}

// What a document holds takes about this much memory, with the slack of growing lists.
const nodeBytes, edgeBytes, attributeBytes, valueBytes = 128, 32, 256, 64

type node struct {
	id   string
	line int // 0 for one that only edges name
}

type edge struct {
	source, target uint32
	line           int
}

func newDocument(j Job) *document {
	d := &document{Job: j, numbers: map[string]uint32{}, ofNodes: newAttributes(), ofEdges: newAttributes()}
	d.ofEdges.wanted = func(name string) bool {
		return strings.EqualFold(name, "weight") || slices.ContainsFunc(j.Forced.Where, func(c syntax.Condition) bool { return strings.EqualFold(c.Column, name) })
	}
	return d
}

// afford fails once the document, with so many bytes more, is larger than its file accounts for.
func (d *document) afford(more int64) error {
	return d.Afford(d.held + d.ofNodes.held + d.ofEdges.held + more)
}

// number returns that of the node with this id, which it adds if need be.
func (d *document) number(id string) uint32 {
	number, ok := d.numbers[id]
	if !ok {
		number = uint32(len(d.nodes))
		d.nodes, d.numbers[id] = append(d.nodes, node{id: id}), number
		d.held += nodeBytes + int64(len(id))
	}
	return number
}

func (d *document) addNode(id string, line int) (uint32, error) {
	if id == "" {
		return 0, text.ErrorAt(line, "a node's id is missing: fill it in or remove the node")
	}
	number := d.number(id)
	d.nodes[number].line = line
	return number, d.afford(0)
}

func (d *document) addEdge(source, target string, line int) (uint32, error) {
	if source == "" || target == "" {
		return 0, text.ErrorAt(line, "an edge's source or target is missing: fill it in or remove the edge")
	}
	d.edges = append(d.edges, edge{d.number(source), d.number(target), line})
	d.held += edgeBytes
	return uint32(len(d.edges) - 1), d.afford(0)
}

// deliver hands the collector the vertices, the edges and, if there is no item file, the items.
func (d *document) deliver() error {
	names, err := d.vertexNames()
	if err != nil {
		return err
	}
	s := d.Collector.Reading(text.EdgeRole, "").Sink()
	for number, name := range names {
		if s.Head(name); s.Err != nil {
			return text.Locate(s.Err, "", d.nodes[number].line)
		}
	}
	err = d.ofEdges.sift(d.File, "edge", len(d.edges), func(e int) int { return d.edges[e].line }, func(e int) {
		s.Add(s.Head(names[d.edges[e].source]), names[d.edges[e].target])
	})
	if err = cmp.Or(err, s.Err); err != nil {
		return err
	}
	d.warnOfZeroWeight()
	if d.Items == nil {
		return nil
	}
	return d.deliverItems(names)
}

func (d *document) warnOfZeroWeight() {
	weight := d.ofEdges.find("weight")
	if weight == nil || len(d.Forced.Where) > 0 {
		return
	}
	if at := slices.IndexFunc(weight.values, func(v value) bool { number, _ := syntax.ParseNumber(v.text); return number == 0 }); at >= 0 {
		d.WarnOfZero(d.edges[weight.values[at].owner].line, weight.name, slices.ContainsFunc(weight.values, func(v value) bool { return strings.HasPrefix(v.text, "-") }))
	}
}
