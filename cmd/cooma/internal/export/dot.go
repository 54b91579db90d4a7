package export

import (
	"bufio"
	"strings"

	"github.com/cooma/cooma/cmd/cooma/internal/drawing"
	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/kv"
)

const clusterLabelWidth = 80

// dotEncoder writes one graph with a cluster for each connector.
type dotEncoder struct {
	printer
	graph  *graph.Graph
	number int64
}

func newDOTEncoder(out *bufio.Writer, g *graph.Graph) *dotEncoder {
	e := &dotEncoder{printer: printer{out: out}, graph: g}
	e.printf("graph connectors {\n")
	return e
}

func (e *dotEncoder) write(c kv.Connector) error {
	sub, err := drawing.Induce(e.graph, c.Vertices)
	if err != nil {
		return err
	}
	e.number++
	e.printf("  subgraph cluster_%d {\n    label=%s;\n", e.number, dotString(abridged(c.Items, clusterLabelWidth)))
	for i, v := range sub.Vertices {
		e.printf("    c%dv%d [label=%s];\n", e.number, v, dotString(c.Vertices[i]))
	}
	for i, j := range sub.Edges() {
		e.printf("    c%[1]dv%[2]d -- c%[1]dv%[3]d;\n", e.number, sub.Vertices[i], sub.Vertices[j])
	}
	e.printf("  }\n")
	return e.err
}

func (e *dotEncoder) close() error {
	e.printf("}\n")
	return e.out.Flush()
}

// Graphviz expands both backslash codes, such as \N, and HTML entities in a label.
var dotEscapes = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;")

func dotString(s string) string { return `"` + dotEscapes.Replace(Printable(s)) + `"` }
