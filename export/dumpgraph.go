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
	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/kv"
)

// DumpGraph writes the whole graph that a store was mined from as GraphML, which package ingest reads back into
// the same graph. A node's id is its name, and its attribute "items" is a JSON list. If the store has labels
// for its vertices, they are the attribute "label".
func DumpGraph(ctx context.Context, w io.Writer, store *kv.Store) error {
	g, err := graphToDump(store, GraphML, fitsXML)
	if err != nil {
		return err
	}
	view, err := store.View()
	if err != nil {
		return err
	}
	defer view.Close()
	out := bufio.NewWriterSize(w, 64<<10) // keeps its first error
	id := func(v uint32) string { return xmlAttributeEscapes.Replace(g.VertexName(v)) }
	itemList := func(items []uint32) []byte {
		list, _ := json.Marshal(encode.Named(items, g.ItemName)) // strings cannot fail, and it escapes <, > and &
		return list
	}
	writeGraphMLHead(out, g, view.Vertices.Labelled())
	fmt.Fprintf(out, "<data key=%q>%s</data>\n", encode.DumpUnheldKey, itemList(unheldItems(g)))
	for v := uint32(0); int(v) < g.NumVertices() && cmp.Or(err, ctx.Err()) == nil; v++ {
		fmt.Fprintf(out, `<node id="%s"><data key="%s">%s</data>`, id(v), encode.DumpItemsKey, itemList(g.Items(v)))
		if view.Vertices.Labelled() {
			fmt.Fprintf(out, `<data key="label">%s</data>`, encode.XMLText(view.Vertices.Label(v)))
		}
		_, err = out.WriteString("</node>\n")
	}
	for v := uint32(0); int(v) < g.NumVertices() && cmp.Or(err, ctx.Err()) == nil; v++ {
		for _, u := range g.EdgesFrom(v) {
			_, err = out.WriteString(`<edge source="` + id(v) + `" target="` + id(u) + "\"/>\n")
		}
	}
	if err := cmp.Or(ctx.Err(), view.Err()); err != nil {
		return err
	}
	fmt.Fprint(out, "</graph>\n</graphml>\n")
	return out.Flush()
}

func fitsXML(name string) bool {
	return !strings.ContainsFunc(name, func(r rune) bool {
		return r < ' ' && r != '\t' && r != '\n' && r != '\r' || r == '\ufffe' || r == '\uffff'
	})
}

var xmlAttributeEscapes = strings.NewReplacer(
	"&", "&amp;", "<", "&lt;", ">", "&gt;", `"`, "&quot;", "\t", "&#9;", "\n", "&#10;", "\r", "&#13;")

func writeGraphMLHead(out io.Writer, g *flat.Graph, labelled bool) {
	declare := func(key, domain, kind string) {
		fmt.Fprintf(out, `<key id="%[1]s" for="%s" attr.name="%[1]s" attr.type="%[3]s"/>`+"\n", key, domain, kind)
	}
	fmt.Fprintln(out, xml.Header+`<graphml xmlns="http://graphml.graphdrawing.org/xmlns">`)
	declare(encode.DumpUnheldKey, "graph", "string")
	if g.ItemsAbsent {
		declare(encode.DumpAbsentKey, "graph", "boolean")
	}
	declare(encode.DumpItemsKey, "node", "string")
	if labelled {
		declare("label", "node", "string")
	}
	direction := "undirected"
	if g.Arcs != nil {
		direction = "directed"
	}
	fmt.Fprintf(out, "<graph edgedefault=%q>\n", direction)
	if g.ItemsAbsent {
		fmt.Fprintf(out, "<data key=%q>true</data>\n", encode.DumpAbsentKey)
	}
}
