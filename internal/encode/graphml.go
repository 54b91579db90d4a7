package encode

import (
	"fmt"
	"strings"
)

const (
	graphMLStart = `<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
`
	graphMLKey  = `<key id="%[1]s" for="node" attr.name="%[1]s" attr.type="%[2]s"/>` + "\n"
	graphMLTail = "</graph>\n</graphml>\n"
)

var graphMLTypes = map[cellKind]string{
	textCell: "string", listCell: "string", intCell: "long", floatCell: "double", numeralCell: "double",
}

func graphMLHead(l Layout) []byte {
	// Cytoscape shows the attribute called name, and Gephi the one called label.
	keys := []Column{{"name", Text("")}, {"label", Text("")}, {"connector", Int(0)}, {"items", List(nil)}}
	if keys = append(keys, l.Extra...); l.ItemLabels {
		keys = append(keys, Column{"item_labels", List(nil)})
	}
	head, edges := []byte(graphMLStart), "undirected"
	for _, key := range keys {
		head = fmt.Appendf(head, graphMLKey, key.Name, graphMLTypes[key.Like.kind])
	}
	if l.Successors != nil {
		edges = "directed"
	}
	return fmt.Appendf(head, `<graph id="connectors" edgedefault="%s">`+"\n", edges)
}

// graphMLEncoder writes one flat graph with a component for each connector:
// Gephi reads neither nested graphs nor a second one.
type graphMLEncoder struct{ graphEncoder }

func newGraphMLEncoder(l Layout, b buffer) encoder {
	return &graphMLEncoder{graphEncoder{Layout: l, buffer: b}}
}

func (e *graphMLEncoder) write(r *Row, number int64) error {
	common := graphMLData("connector", Int(int(number))) + graphMLData("items", e.list(r, itemNames))
	for i, column := range e.Extra {
		common += graphMLData(column.Name, r.Extra[i])
	}
	if e.ItemLabels {
		common += graphMLData("item_labels", e.list(r, shownItems))
	}
	prefix, names, shown := nodePrefix(number), e.strings(r, vertexNames), e.strings(r, shownVertices)
	for i, v := range r.VertexIDs {
		e.add(`<node id="`, prefix)
		e.addID(v)
		e.add(`"><data key="name">`, XMLText(names[i]), "</data>")
		e.add(`<data key="label">`, XMLText(shown[i]), "</data>", common, "</node>\n")
		if err := e.spill(); err != nil {
			return err
		}
	}
	return e.addLinks(r, `<edge source="`+prefix, `" target="`+prefix, "\"/>\n")
}

func graphMLData(key string, value Cell) string {
	return `<data key="` + key + `">` + XMLText(value.plain()) + "</data>"
}

var xmlEscapes = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", "\t", "&#9;", "\n", "&#10;", "\r", "&#13;")

// XMLText makes s fit to stand between tags.
func XMLText(s string) string { return xmlEscapes.Replace(spellOut(s, isControlInFile)) }
