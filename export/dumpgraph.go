package export

import (
	"bufio"
	"cmp"
	"context"
	"encoding/json"
	"encoding/xml"
	"fmt"
	"io"
	"strings"

	"github.com/cooma/cooma/internal/encode"
	"github.com/cooma/cooma/kv"
)

// DumpGraph writes the whole graph that a store was mined from as GraphML, which package ingest reads back into
// the same graph. A node's id is its name, and its attribute "items" is a JSON list. If the store has labels
// for its vertices, they are the attribute "label".
func DumpGraph(ctx context.Context, w io.Writer, store *kv.Store) error {
	return withDumper(ctx, store, func(d *dumper) error {
		anyName := func(string) bool { return true }
		err := cmp.Or(d.checkNames(&d.Vertices, GraphML, fitsXML), d.checkNames(&d.Items, GraphML, anyName))
		if err != nil {
			return err
		}
		g := graphMLDump{dumper: d, out: bufio.NewWriterSize(w, 64<<10), itemTexts: make([]string, d.Items.Len())}
		g.writeHead()
		if err := d.eachVertex(g.writeNode); err != nil {
			return err
		}
		if err := d.eachVertex(g.writeEdges); err != nil {
			return err
		}
		g.writeItems(encode.DumpUnheldKey, d.unheld())
		return cmp.Or(g.write("\n</graph>\n</graphml>\n"), g.out.Flush())
	})
}

func fitsXML(name string) bool {
	return !strings.ContainsFunc(name, func(r rune) bool {
		return r < ' ' && r != '\t' && r != '\n' && r != '\r' || r == '\ufffe' || r == '\uffff'
	})
}

type graphMLDump struct {
	*dumper
	out       *bufio.Writer // keeps its first error
	itemTexts []string      // each item as JSON within XML, once it has been needed
}

func (g *graphMLDump) write(texts ...string) (err error) {
	for _, text := range texts {
		_, err = g.out.WriteString(text)
	}
	return err
}

func (g *graphMLDump) writeHead() {
	declare := func(key, domain, kind string) {
		fmt.Fprintf(g.out, `<key id="%[1]s" for="%s" attr.name="%[1]s" attr.type="%[3]s"/>`+"\n", key, domain, kind)
	}
	fmt.Fprintln(g.out, xml.Header+`<graphml xmlns="http://graphml.graphdrawing.org/xmlns">`)
	declare(encode.DumpUnheldKey, "graph", "string")
	if g.info.ItemsAbsent {
		declare(encode.DumpAbsentKey, "graph", "boolean")
	}
	if declare(encode.DumpItemsKey, "node", "string"); g.Vertices.Labelled() {
		declare("label", "node", "string")
	}
	direction := "undirected"
	if g.info.Directed {
		direction = "directed"
	}
	if fmt.Fprintf(g.out, "<graph edgedefault=%q>\n", direction); g.info.ItemsAbsent {
		fmt.Fprintf(g.out, "<data key=%q>true</data>\n", encode.DumpAbsentKey)
	}
}

func (g *graphMLDump) writeNode(v uint32) error {
	_ = g.write(`<node id="`, g.id(v), `">`)
	if g.writeItems(encode.DumpItemsKey, g.itemsOf(v)); g.Vertices.Labelled() {
		_ = g.write(`<data key="label">`, encode.XMLText(g.Vertices.Label(v)), "</data>")
	}
	return g.write("</node>\n")
}

func (g *graphMLDump) writeEdges(v uint32) (err error) {
	source := g.id(v)
	for _, u := range g.edgesFrom(v) {
		err = g.write(`<edge source="`, source, `" target="`, g.id(u), "\"/>\n")
	}
	return err
}

var xmlAttributeEscapes = strings.NewReplacer(
	"&", "&amp;", "<", "&lt;", ">", "&gt;", `"`, "&quot;", "\t", "&#9;", "\n", "&#10;", "\r", "&#13;")

func (g *graphMLDump) id(v uint32) string { return xmlAttributeEscapes.Replace(g.Vertices.Name(v)) }

// jsonInXML escapes the two characters that XML forbids and json.Marshal keeps. It has escaped <, > and & already.
var jsonInXML = strings.NewReplacer("\ufffe", `\ufffe`, "\uffff", `\uffff`)

func (g *graphMLDump) writeItems(key string, items []uint32) {
	_ = g.write(`<data key="`, key, `">[`)
	for i, item := range items {
		if g.itemTexts[item] == "" {
			quoted, _ := json.Marshal(g.Items.Name(item)) // a string cannot fail
			g.itemTexts[item] = jsonInXML.Replace(string(quoted))
		}
		_ = g.write(","[:min(i, 1)], g.itemTexts[item])
	}
	_ = g.write("]</data>")
}
