package format

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/cooma/cooma/ingest/internal/table"
	"github.com/cooma/cooma/ingest/internal/text"
)

// document is a graph whose nodes and edges have attributes. GraphML, GEXF, GML and node-link JSON
// are each parsed into one, since which attributes count is known only once all are seen.
type document struct {
	Job
	nodes   []node
	numbers map[string]uint32 // by id
	edges   []edge

	ofNodes, ofEdges attributes
}

type node struct {
	id   string
	line int // 0 for one that only edges name
}

type edge struct {
	source, target uint32
	line           int
}

func newDocument(j Job) *document {
	d := &document{Job: j, numbers: map[string]uint32{}}
	d.ofEdges.wanted = func(name string) bool {
		return strings.EqualFold(name, "weight") || slices.ContainsFunc(j.Forced.Where, func(c table.Condition) bool { return strings.EqualFold(c.Column, name) })
	}
	return d
}

// number returns that of the node with this id, which it adds if need be.
func (d *document) number(id string) uint32 {
	number, ok := d.numbers[id]
	if !ok {
		number = uint32(len(d.nodes))
		d.nodes, d.numbers[id] = append(d.nodes, node{id: id}), number
	}
	return number
}

func (d *document) addNode(id string, line int) (uint32, error) {
	if id == "" {
		return 0, text.ErrorAt(line, "a node's id is missing: fill it in or remove the node")
	}
	number := d.number(id)
	d.nodes[number].line = line
	return number, nil
}

func (d *document) addEdge(source, target string, line int) (uint32, error) {
	if source == "" || target == "" {
		return 0, text.ErrorAt(line, "an edge's source or target is missing: fill it in or remove the edge")
	}
	d.edges = append(d.edges, edge{d.number(source), d.number(target), line})
	return uint32(len(d.edges) - 1), nil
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
	if at := slices.IndexFunc(weight.values, func(v value) bool { number, _ := table.ParseNumber(v.text); return number == 0 }); at >= 0 {
		d.WarnOfZero(d.edges[weight.values[at].owner].line, weight.name, slices.ContainsFunc(weight.values, func(v value) bool { return strings.HasPrefix(v.text, "-") }))
	}
}

// vertexNames returns each node's name: its id, or its value of the attribute that was asked for or that the item file uses.
func (d *document) vertexNames() ([]string, error) {
	names := make([]string, len(d.nodes))
	for number, n := range d.nodes {
		names[number] = n.id
	}
	naming := d.ofNodes.find(d.VertexAttribute)
	switch {
	case naming == nil && d.VertexAttribute != "":
		return nil, text.ErrorAt(0, "its nodes have no attribute %s: give --vertex-attribute one of %s", text.Excerpt(d.VertexAttribute), d.ofNodes.show())
	case naming == nil && d.Items == nil:
		naming = d.listedAttribute(names)
	}
	if naming == nil {
		return names, nil
	}
	d.Report.Identifier = naming.name
	seen, bare, twins := make(map[string]bool, len(names)), []string(nil), []string(nil)
	for number, name := range naming.column(len(names)) {
		if name == "" {
			bare = append(bare, names[number])
		} else {
			names[number] = name
		}
		if seen[names[number]] {
			twins = append(twins, names[number])
		}
		seen[names[number]] = true
	}
	if bare != nil {
		d.Warn(fmt.Sprintf("nodes with no %s keep their ids: %s", text.Excerpt(naming.name), text.Several(bare, 3)))
	}
	if twins != nil {
		d.Warn(fmt.Sprintf("nodes with the same %s become one vertex: %s; to keep them apart, give --vertex-attribute one that is unique", text.Excerpt(naming.name), text.Several(twins, 3)))
	}
	return names, nil
}

// listedAttribute returns the attribute whose values the item file lists, if it does not list the ids.
func (d *document) listedAttribute(ids []string) (best *attribute) {
	listed := func(names []string) int {
		return len(slices.Compact(slices.Sorted(slices.Values(table.Filter(names, d.Collector.Lists)))))
	}
	byID := listed(ids)
	most := byID
	for _, a := range d.ofNodes.all {
		// Numbers such as ranks or degrees may match a few more by chance.
		if n := listed(a.column(len(ids))); n > most && (n > 2*byID || table.IsCaption(a.name)) {
			best, most = a, n
		}
	}
	if best != nil {
		d.Note(fmt.Sprintf("vertices are named by the attribute %s, since the item file names them so", text.Excerpt(best.name)))
	}
	return best
}
