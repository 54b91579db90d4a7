package format

import (
	"cmp"
	"encoding/xml"

	"github.com/cooma/cooma/ingest/internal/text"
	"github.com/cooma/cooma/internal/encode"
)

func parseGraphML(d *Document) error {
	return (&xmlReader{Document: d, root: "graphml", enter: enterGraphML}).read()
}

func enterGraphML(r *xmlReader, parent element, e *element, tag xml.StartElement) error {
	switch parent.name + "/" + e.name {
	case "graphml/key":
		r.declareKey(e, tag)
	case "graphml/graph":
		r.direction = directionWords[text.XMLValue(tag, "edgedefault")]
	case "graph/data":
		if r.Traits.Exact && text.XMLValue(tag, "key") == r.unheldKey {
			r.unheld = new(attribute)
			e.holds, e.among = []*attribute{r.unheld}, &r.ofNodes
		}
	case "graph/node":
		return r.enterNode(e, tag)
	case "graph/edge":
		return r.enterEdge(e, tag, directionWords[text.XMLValue(tag, "directed")])
	case "graph/hyperedge":
		return text.Errorf(0, "hyperedge", "hyperedges are not read: replace each with ordinary edges")
	case "node/data", "edge/data":
		if e.owned {
			e.holds = []*attribute{e.among.of(text.XMLValue(tag, "key"))}
		}
	}
	return nil
}

func (r *xmlReader) declareKey(e *element, tag xml.StartElement) {
	key, name, kind := text.XMLValue(tag, "id"), text.XMLValue(tag, "attr.name"), text.XMLValue(tag, "attr.type")
	domain := cmp.Or(text.XMLValue(tag, "for"), "all")
	if domain == "node" || domain == "all" {
		e.declares = append(e.declares, r.ofNodes.declare(key, name, kind))
	}
	if domain == "edge" || domain == "all" {
		e.declares = append(e.declares, r.ofEdges.declare(key, name, kind))
	}
	// A dump is known by the names of its keys, since a program that saves it again may change their ids.
	switch name {
	case encode.DumpUnheldKey:
		r.Traits.Exact, r.Traits.Mined, r.unheldKey = true, true, key
	case encode.DumpAbsentKey:
		r.Traits.ItemsAbsent = true
	}
}
