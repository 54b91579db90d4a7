package format

import (
	"cmp"
	"encoding/xml"

	"github.com/cooma/cooma/ingest/internal/text"
)

func parseGEXF(d *Document) error {
	return (&xmlReader{Document: d, root: "gexf", enter: enterGEXF}).read()
}

// enterGEXF reads versions 1.0 to 1.3. Of a graph that changes with time it takes all that was ever there.
func enterGEXF(r *xmlReader, parent element, e *element, tag xml.StartElement) error {
	value := func(name string) string { return text.XMLValue(tag, name) }
	switch parent.name + "/" + e.name {
	case "gexf/graph":
		// The specification makes undirected the default.
		r.direction = cmp.Or(directionWords[value("defaultedgetype")], Undirected)
	case "graph/attributes":
		e.among = map[string]*attributes{"node": &r.ofNodes, "edge": &r.ofEdges}[value("class")]
	case "attributes/attribute":
		if e.among != nil {
			e.declares = []*attribute{e.among.declare(value("id"), value("title"), value("type"))}
		}
	case "nodes/node":
		err := r.enterNode(e, tag)
		e.takeOwn(tag, "label")
		return err
	case "edges/edge":
		r.ofEdges.of("weight").fallback = "1"
		err := r.enterEdge(e, tag, directionWords[value("type")])
		e.takeOwn(tag, "label", "weight", "kind", "type")
		return err
	case "attvalues/attvalue":
		if e.owned {
			e.among.set(e.among.of(cmp.Or(value("for"), value("id"))), e.owner, value("value"))
		}
	}
	return nil
}

// takeOwn makes attributes of what a node or an edge says in its own tag.
func (e *element) takeOwn(tag xml.StartElement, names ...string) {
	for _, name := range names {
		if own := text.XMLValue(tag, name); own != "" {
			e.among.set(e.among.of(name), e.owner, own)
		}
	}
}
