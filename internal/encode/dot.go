package encode

import (
	"bufio"
	"slices"
	"strings"
	"unicode/utf8"
)

const clusterLabelWidth = 80

// dotEncoder writes one graph with a cluster for each connector.
type dotEncoder struct {
	printer
	Layout
	number int64
}

func newDOTEncoder(out *bufio.Writer, layout Layout) *dotEncoder {
	e := &dotEncoder{printer: printer{out: out}, Layout: layout}
	e.printf("graph connectors {\n")
	return e
}

func (e *dotEncoder) write(r *Row) error {
	sub, err := e.induce(r)
	if err != nil {
		return err
	}
	e.number++
	title := dotString(abridged(ShownItems(&r.Connector), clusterLabelWidth))
	if len(e.Extra) > 0 {
		title = strings.TrimSuffix(title, `"`) + `\n` + dotString(e.describeExtra(r))[1:]
	}
	e.printf("  subgraph cluster_%d {\n    label=%s;\n", e.number, title)
	for i, column := range e.Extra {
		e.printf("    %s=%s;\n", column.Name, dotString(r.Extra[i].plain()))
	}
	shown := ShownVertices(&r.Connector)
	for i, v := range sub.Vertices {
		e.printf("    c%dv%d [label=%s];\n", e.number, v, dotString(shown[i]))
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

// Graphviz refuses a string of 16,384 bytes, and dot a node of some thousands of characters across. A text
// past longestLabel is therefore broken into lines, and each is a string of its own, which DOT's + joins.
const (
	longestLabel = 2000 // characters, of at most five bytes each when escaped
	labelLine    = 500
)

func dotString(s string) string {
	s = Printable(s)
	if utf8.RuneCountInString(s) <= longestLabel {
		return `"` + dotEscapes.Replace(s) + `"`
	}
	var lines []string
	for line := range slices.Chunk([]rune(s), labelLine) {
		lines = append(lines, dotEscapes.Replace(string(line)))
	}
	return `"` + strings.Join(lines, `\n" + "`) + `"`
}
