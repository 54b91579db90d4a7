package export

import (
	"bufio"
	"strings"

	"github.com/cooma/cooma/cmd/cooma/internal/drawing"
	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/kv"
)

// Cytoscape shows the attribute called name, and Gephi the one called label.
const graphMLHead = `<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="name" for="node" attr.name="name" attr.type="string"/>
<key id="label" for="node" attr.name="label" attr.type="string"/>
<key id="connector" for="node" attr.name="connector" attr.type="long"/>
<key id="items" for="node" attr.name="items" attr.type="string"/>
<graph id="connectors" edgedefault="undirected">
`

const graphMLNode = `<node id="c%[1]dv%[2]d"><data key="name">%[3]s</data><data key="label">%[3]s</data>` +
	`<data key="connector">%[1]d</data><data key="items">%[4]s</data></node>` + "\n"

// graphMLEncoder writes one flat graph with a component for each connector:
// Gephi reads neither nested graphs nor a second one.
type graphMLEncoder struct {
	printer
	graph  *graph.Graph
	number int64
}

func newGraphMLEncoder(out *bufio.Writer, g *graph.Graph) *graphMLEncoder {
	e := &graphMLEncoder{printer: printer{out: out}, graph: g}
	e.printf(graphMLHead)
	return e
}

func (e *graphMLEncoder) write(c kv.Connector) error {
	sub, err := drawing.Induce(e.graph, c.Vertices)
	if err != nil {
		return err
	}
	e.number++
	items := xmlText(string(appendJSONList(nil, c.Items)))
	for i, v := range sub.Vertices {
		e.printf(graphMLNode, e.number, v, xmlText(c.Vertices[i]), items)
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

var xmlEscapes = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", "\t", "&#9;", "\n", "&#10;", "\r", "&#13;")

// xmlText makes s fit to stand between tags.
func xmlText(s string) string { return xmlEscapes.Replace(spellOut(s, isControlInFile)) }
