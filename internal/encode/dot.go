package encode

import (
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

const clusterLabelWidth = 80

// dotEncoder writes one graph with a cluster for each connector.
type dotEncoder struct{ graphEncoder }

func newDOTEncoder(l Layout, b buffer) encoder {
	return &dotEncoder{graphEncoder{Layout: l, buffer: b}}
}

func dotHead(l Layout) []byte {
	if l.Successors != nil {
		return []byte("digraph connectors {\n")
	}
	return []byte("graph connectors {\n")
}

func (e *dotEncoder) write(r *Row, number int64) error {
	title := dotString(abridged(e.strings(r, shownItems), clusterLabelWidth))
	if len(e.Extra) > 0 {
		title = strings.TrimSuffix(title, `"`) + `\n` + dotString(e.describeExtra(r))[1:]
	}
	e.add("  subgraph cluster_", strconv.FormatInt(number, 10), " {\n    label=", title, ";\n")
	for i, column := range e.Extra {
		e.add("    ", column.Name, "=", dotString(r.Extra[i].plain()), ";\n")
	}
	e.beginRow(number)
	shown, link := e.list(r, shownVertices), " -- "
	for i, v := range r.VertexIDs {
		if e.held = shown.appendName(e.appendID(append(e.held, "    "...), v), i, appendDOTLabel); e.spill() != nil {
			return e.err
		}
	}
	if e.Successors != nil {
		link = " -> "
	}
	err := e.addLinks(r, "    ", link, ";\n")
	e.add("  }\n")
	return err
}

func appendDOTLabel(out []byte, name string) []byte {
	if out = append(out, " [label="...); len(name) <= longestLabel && isMadeOf(name, &plainInDOT) {
		return append(append(append(out, '"'), name...), "\"];\n"...)
	}
	return append(append(out, dotString(name)...), "];\n"...)
}

var plainInDOT = printableBut(`\"&`)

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
