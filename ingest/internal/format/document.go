package format

import (
	"cmp"
	"slices"
	"strings"

	"github.com/cooma/cooma/ingest/internal/syntax"
	"github.com/cooma/cooma/ingest/internal/text"
)

// Document is a graph whose nodes and edges have attributes. GraphML, GEXF, GML and node-link JSON
// are each parsed into one, since which attributes count is known only once all are seen.
type Document struct {
	Job
	nodes   []node
	numbers map[string]uint32 // by id
	edges   []edge
	held    int64 // bytes of the nodes and edges, roughly

	ofNodes, ofEdges attributes

	// direction is that of the edges that do not give their own.
	direction Direction
	// unheld has, in a dump, the items that no node holds.
	unheld *attribute
	// check, if not nil, is a test that needs the vertices of the item files.
	check func() error
}

// What a document holds takes about this much memory, with the slack of growing lists.
const nodeBytes, edgeBytes, attributeBytes, valueBytes = 128, 32, 256, 64

type node struct {
	id   string
	line int // 0 for one that only edges name
}

type edge struct {
	source, target uint32
	line           int32
	direction      Direction // its own, if it gives one
}

func newDocument(j Job) *Document {
	d := &Document{Job: j, numbers: map[string]uint32{}, ofNodes: newAttributes(), ofEdges: newAttributes()}
	d.ofEdges.wanted = func(name string) bool {
		tests := func(c syntax.Condition) bool { return strings.EqualFold(c.Column, name) }
		return strings.EqualFold(name, "weight") || slices.ContainsFunc(j.Forced.Where, tests)
	}
	return d
}

// checkSize fails once the document, with so many bytes more, takes more memory than a file of its size may.
func (d *Document) checkSize(more int64) error {
	return d.CheckMemory(d.held + d.ofNodes.held + d.ofEdges.held + more)
}

// number returns that of the node with this id, which it adds if need be.
func (d *Document) number(id string) uint32 {
	number, ok := d.numbers[id]
	if !ok {
		number = uint32(len(d.nodes))
		d.nodes, d.numbers[id] = append(d.nodes, node{id: id}), number
		d.held += nodeBytes + int64(len(id))
	}
	return number
}

func (d *Document) addNode(id string, line int) (uint32, error) {
	if id == "" {
		return 0, text.Errorf(line, "missing-name", "a node's id is missing: fill it in or remove the node")
	}
	number := d.number(id)
	d.nodes[number].line = line
	return number, d.checkSize(0)
}

func (d *Document) addEdge(source, target string, line int) (uint32, error) {
	if source == "" || target == "" {
		return 0, text.Errorf(line, "missing-name", "an edge's source or target is missing: "+
			"fill it in or remove the edge")
	}
	d.edges = append(d.edges, edge{source: d.number(source), target: d.number(target), line: int32(line)})
	d.held += edgeBytes
	return uint32(len(d.edges) - 1), d.checkSize(0)
}

func (d *Document) directionAt(edge int) Direction {
	return cmp.Or(d.edges[edge].direction, d.direction)
}

// overallDirection is Directed if any edge is, and Undirected only if all are.
func (d *Document) overallDirection() Direction {
	overall := d.direction
	for e := range d.edges {
		switch direction := d.directionAt(e); {
		case direction == Directed:
			return Directed
		case e == 0 || direction == Undeclared:
			overall = direction
		}
	}
	return overall
}

// Deliver hands the collector the vertices, the edges and, if there is no item file, the items.
func (d *Document) Deliver() error {
	if d.check != nil {
		if err := d.check(); err != nil {
			return err
		}
	}
	d.Traits.Direction = d.overallDirection()
	names, err := d.vertexNames()
	if err != nil {
		return err
	}
	s := d.Collector.Reading(text.EdgeRole, "").Sink()
	s.Verbatim = d.Traits.Exact
	for number, name := range names {
		if s.Head(name); s.Err != nil {
			return text.Locate(s.Err, "", d.nodes[number].line)
		}
	}
	err = d.ofEdges.filter(d.File, "edge", len(d.edges), func(e int) int { return int(d.edges[e].line) }, func(e int) {
		source, target := names[d.edges[e].source], names[d.edges[e].target]
		s.Add(s.Head(source), target)
		if d.KeepsDirection && d.Traits.Direction != Undirected && d.directionAt(e) == Undirected && source != target {
			s.Add(s.Head(target), source)
		}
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

func (d *Document) warnOfZeroWeight() {
	weight := d.ofEdges.find("weight")
	if weight == nil || len(d.Forced.Where) > 0 {
		return
	}
	at := slices.IndexFunc(weight.values, func(v value) bool {
		number, _ := syntax.ParseNumber(v.text)
		return number == 0
	})
	if at >= 0 {
		signed := slices.ContainsFunc(weight.values, func(v value) bool { return strings.HasPrefix(v.text, "-") })
		d.WarnOfZero(int(d.edges[weight.values[at].owner].line), weight.name, signed)
	}
}
