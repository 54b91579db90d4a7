package format

import (
	"cmp"
	"encoding/xml"

	"github.com/cooma/cooma/ingest/internal/text"
)

func readGraphML(j Job) error {
	return (&xmlReader{document: newDocument(j), root: "graphml", enter: enterGraphML}).read()
}

func enterGraphML(r *xmlReader, parent element, e *element, tag xml.StartElement) error {
	switch parent.name + "/" + e.name {
	case "graphml/key":
		domain := cmp.Or(text.XMLValue(tag, "for"), "all")
		for name, among := range map[string]*attributes{"node": &r.ofNodes, "edge": &r.ofEdges} {
			if domain == name || domain == "all" {
				e.declares = append(e.declares, among.declare(text.XMLValue(tag, "id"), text.XMLValue(tag, "attr.name"), text.XMLValue(tag, "attr.type")))
			}
		}
	case "graph/node":
		return r.enterNode(e, tag)
	case "graph/edge":
		return r.enterEdge(e, tag)
	case "graph/hyperedge":
		return text.ErrorAt(0, "hyperedges are not read: replace each with ordinary edges")
	case "node/data", "edge/data":
		if e.owned {
			e.holds = []*attribute{e.among.of(text.XMLValue(tag, "key"))}
		}
	}
	return nil
}
