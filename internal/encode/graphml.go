package encode

import (
	"bufio"
	"strings"
)

// Cytoscape shows the attribute called name, and Gephi the one called label.
const graphMLHead = `<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="name" for="node" attr.name="name" attr.type="string"/>
<key id="label" for="node" attr.name="label" attr.type="string"/>
<key id="connector" for="node" attr.name="connector" attr.type="long"/>
<key id="items" for="node" attr.name="items" attr.type="string"/>
`

const graphMLKey = `<key id="%[1]s" for="node" attr.name="%[1]s" attr.type="%[2]s"/>` + "\n"

var graphMLTypes = map[cellKind]string{textCell: "string", intCell: "long", floatCell: "double", numeralCell: "double"}

const graphMLNode = `<node id="c%[1]dv%[2]d"><data key="name">%[3]s</data><data key="label">%[4]s</data>` +
	`<data key="connector">%[1]d</data>%[5]s</node>` + "\n"

// graphMLEncoder writes one flat graph with a component for each connector:
// Gephi reads neither nested graphs nor a second one.
type graphMLEncoder struct {
	printer
	Layout
	number int64
}

func newGraphMLEncoder(out *bufio.Writer, layout Layout) *graphMLEncoder {
	e := &graphMLEncoder{printer: printer{out: out}, Layout: layout}
	e.printf(graphMLHead)
	for _, column := range layout.Extra {
		e.printf(graphMLKey, column.Name, graphMLTypes[column.Like.kind])
	}
	if layout.ItemLabels {
		e.printf(graphMLKey, "item_labels", "string")
	}
	e.printf(`<graph id="connectors" edgedefault="undirected">` + "\n")
	return e
}

func (e *graphMLEncoder) write(r *Row) error {
	sub, err := e.induce(r)
	if err != nil {
		return err
	}
	e.number++
	common, shown := graphMLData("items", List(r.Items)), ShownVertices(&r.Connector)
	for i, column := range e.Extra {
		common += graphMLData(column.Name, r.Extra[i])
	}
	if e.ItemLabels {
		common += graphMLData("item_labels", List(ShownItems(&r.Connector)))
	}
	for i, v := range sub.Vertices {
		e.printf(graphMLNode, e.number, v, xmlText(r.Vertices[i]), xmlText(shown[i]), common)
	}
	for i, j := range sub.Edges() {
		e.printf(`<edge source="c%[1]dv%[2]d" target="c%[1]dv%[3]d"/>`+"\n", e.number, sub.Vertices[i], sub.Vertices[j])
	}
	return e.err
}

func (e *graphMLEncoder) close() error {
	e.printf("</graph>\n</graphml>\n")
	return e.out.Flush()
}

func graphMLData(key string, value Cell) string {
	return `<data key="` + key + `">` + xmlText(value.plain()) + "</data>"
}

var xmlEscapes = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", "\t", "&#9;", "\n", "&#10;", "\r", "&#13;")

// xmlText makes s fit to stand between tags.
func xmlText(s string) string { return xmlEscapes.Replace(spellOut(s, isControlInFile)) }
