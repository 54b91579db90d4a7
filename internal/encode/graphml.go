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
	e.beginRow(number)
	e.common = appendGraphMLData(e.common[:0], "connector", Int(int(number)))
	e.common = appendGraphMLData(e.common, "items", e.list(r, itemNames))
	for i, column := range e.Extra {
		e.common = appendGraphMLData(e.common, column.Name, r.Extra[i])
	}
	if e.ItemLabels {
		e.common = appendGraphMLData(e.common, "item_labels", e.list(r, shownItems))
	}
	e.common = append(e.common, "</node>\n"...)
	names, shown := e.list(r, vertexNames), e.list(r, shownVertices)
	for i, v := range r.VertexIDs {
		out := e.appendID(append(e.held, `<node id="`...), v)
		out = names.appendName(append(out, `"><data key="name">`...), i, appendXMLData)
		e.held = shown.appendName(append(out, `<data key="label">`...), i, appendXMLData)
		if e.held = append(e.held, e.common...); e.spill() != nil {
			return e.err
		}
	}
	return e.addLinks(r, `<edge source="`, `" target="`, "\"/>\n")
}

func appendGraphMLData(out []byte, key string, value Cell) []byte {
	return appendXMLData(append(append(append(out, `<data key="`...), key...), `">`...), value.plain())
}

func appendXMLData(out []byte, text string) []byte {
	if !isMadeOf(text, &plainInXML) {
		text = XMLText(text)
	}
	return append(append(out, text...), "</data>"...)
}

var plainInXML = printableBut("&<>")

var xmlEscapes = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", "\t", "&#9;", "\n", "&#10;", "\r", "&#13;")

// XMLText makes s fit to stand between tags.
func XMLText(s string) string { return xmlEscapes.Replace(spellOut(s, isControlInFile)) }
