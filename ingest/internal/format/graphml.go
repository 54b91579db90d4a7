package format

import (
	"bufio"
	"cmp"
	"encoding/xml"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/cooma/cooma/ingest/internal/collect"
	"github.com/cooma/cooma/ingest/internal/text"
)

// graphML collects nodes and edges, and the nodes' attributes until it is known which holds the items.
type graphML struct {
	*collect.Collector
	wantItems  bool
	attributes []*attribute
	byKey      map[string]*attribute

	open     []element // from the root down
	nodes    []uint32
	text     strings.Builder // of the innermost data or default element
	graphs   int
	complete bool
}

type element struct {
	name      string
	vertex    uint32     // of a node, and of what it contains
	attribute *attribute // of a key, a default or a node's data
}

func readGraphML(j Job) error {
	g := graphML{Collector: j.Sink.Collector, wantItems: j.Alone, byKey: map[string]*attribute{}}
	if err := g.parse(j.Text); err != nil || !g.wantItems {
		return err
	}
	chosen, err := chooseAttribute(g.attributes, j.Attribute)
	if err != nil {
		return err
	}
	j.Report.Attribute = chosen.name
	return chosen.give(g.nodes, j.File, j.ListSeparator, g.Sink(text.ItemRole))
}

func (g *graphML) parse(raw *text.Window) error {
	// The budget is renewed at each token, so it bounds what the decoder buffers.
	budget := &io.LimitedReader{R: raw}
	decoder := xml.NewDecoder(bufio.NewReader(budget))
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	for {
		budget.N = text.MaxLineBytes
		token, err := decoder.Token()
		switch {
		case budget.N == 0 || g.text.Len() > text.MaxLineBytes:
			err = text.ErrorAt(0, "an XML tag or text is longer than the limit of %d MiB: look for a missing quote or bracket", text.MaxLineBytes>>20)
		case errors.Is(err, io.EOF) && g.complete:
			return nil
		case err != nil:
			err = cmp.Or(raw.Failure(), text.ErrorAt(0, "the GraphML is cut off or malformed (%s): export it again", text.Excerpt(err.Error())))
		default:
			err = cmp.Or(g.handle(token), g.Err)
		}
		if err != nil {
			line, _ := decoder.InputPos()
			return text.Locate(err, "", line)
		}
	}
}

func (g *graphML) handle(token xml.Token) error {
	switch token := token.(type) {
	case xml.StartElement:
		return g.start(token)
	case xml.CharData:
		if len(g.open) > 0 && g.open[len(g.open)-1].holdsValue() {
			g.text.Write(token)
		}
	case xml.EndElement:
		g.end()
	}
	return nil
}

func (e element) holdsValue() bool { return e.attribute != nil && e.name != "key" }

func (g *graphML) start(tag xml.StartElement) error {
	var parent element
	if len(g.open) > 0 {
		parent = g.open[len(g.open)-1]
	}
	e := element{name: tag.Name.Local, vertex: parent.vertex}
	switch {
	case len(g.open) == text.MaxXMLDepth:
		return text.ErrorAt(0, "the XML nests deeper than the limit of %d elements: export plain GraphML", text.MaxXMLDepth)
	case parent.name == "" && e.name == "Workbook":
		return text.ErrorAt(0, "this is a workbook: %s", text.SaveAsCSV)
	case parent.name == "" && e.name != "graphml":
		return text.ErrorAt(0, "this XML is %s, not GraphML: export GraphML or an edge list", text.Excerpt(e.name))
	case parent.holdsValue():
		parent.attribute.nested = true
	}
	switch parent.name + "/" + e.name {
	case "graphml/key":
		e.attribute = g.declare(tag)
	case "key/default":
		e.attribute = parent.attribute
	case "graphml/graph":
		if g.graphs++; g.graphs > 1 {
			return text.ErrorAt(0, "a second graph begins here: save each in its own file")
		}
	case "graph/node":
		e.vertex = g.Vertex(xmlValue(tag, "id"), collect.InEdges)
		g.nodes = append(g.nodes, e.vertex)
	case "graph/edge":
		g.Edge(g.Vertex(xmlValue(tag, "source"), collect.InEdges), xmlValue(tag, "target"))
	case "graph/hyperedge":
		return text.ErrorAt(0, "hyperedges are not read: replace each with ordinary edges")
	case "node/data":
		e.attribute = g.attributeOf(xmlValue(tag, "key"))
	}
	g.open = append(g.open, e)
	return nil
}

func (g *graphML) end() {
	e := g.open[len(g.open)-1]
	g.open = g.open[:len(g.open)-1]
	g.complete = len(g.open) == 0
	if !e.holdsValue() {
		return
	}
	if raw := text.Trim(g.text.String()); e.name == "default" {
		e.attribute.fallback = raw
	} else {
		e.attribute.values = append(e.attribute.values, nodeValue{e.vertex, raw})
	}
	g.text.Reset()
}

func (g *graphML) declare(key xml.StartElement) *attribute {
	if !slices.Contains([]string{"node", "all", ""}, xmlValue(key, "for")) {
		return nil
	}
	a := g.attributeOf(xmlValue(key, "id"))
	if a != nil {
		a.name = cmp.Or(xmlValue(key, "attr.name"), a.name)
		a.kind = xmlValue(key, "attr.type")
	}
	return a
}

// attributeOf returns nil when the items come from another file.
func (g *graphML) attributeOf(key string) *attribute {
	if g.wantItems && g.byKey[key] == nil {
		g.byKey[key] = &attribute{key: key, name: key}
		g.attributes = append(g.attributes, g.byKey[key])
	}
	return g.byKey[key]
}

func xmlValue(tag xml.StartElement, name string) string {
	for _, a := range tag.Attr {
		if a.Name.Local == name {
			return text.Trim(a.Value)
		}
	}
	return ""
}
