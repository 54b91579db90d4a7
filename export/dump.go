package export

import (
	"context"
	"io"
	"strings"
	"unicode/utf8"

	"github.com/cooma/cooma/internal/diagnostic"
	"github.com/cooma/cooma/internal/encode"
	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/kv"
)

// DumpEdges writes the edges of the graph that a store was mined from, as a table in CSV, TSV or Parquet.
// A row is an edge, an arc of a directed graph, or a vertex that has neither. Package ingest reads this table
// and that of [DumpItems] back into the same graph. It holds the graph in memory, and streams the rows.
//
// In CSV and TSV, a name that a spreadsheet would run as a formula gains an apostrophe, which ingest removes again.
// A name that the format cannot hold is an error, before anything is written.
func DumpEdges(ctx context.Context, w io.Writer, store *kv.Store, format Format) error {
	g, err := graphToDump(store, format, fitsText)
	if err != nil {
		return err
	}
	headings := encode.DumpedEdges
	if g.Arcs != nil {
		headings = encode.DumpedArcs
	}
	table := newDumpTable(w, format, headings, &g.VertexNames, &g.VertexNames)
	if err := addRows(ctx, table, &g.Adjacency, g.EdgesFrom); err != nil {
		return err
	}
	return table.Close()
}

// DumpItems is [DumpEdges] for the items. A row is a vertex and one of its items, a vertex that holds none,
// or an item that no vertex holds.
func DumpItems(ctx context.Context, w io.Writer, store *kv.Store, format Format) error {
	g, err := graphToDump(store, format, fitsText)
	if err != nil {
		return err
	}
	headings := encode.DumpedItems
	if g.ItemsAbsent {
		headings = encode.DumpedAbsentItems
	}
	table := newDumpTable(w, format, headings, &g.VertexNames, &g.ItemNames)
	if err := addRows(ctx, table, &g.Holdings, g.Items); err != nil {
		return err
	}
	for _, item := range unheldItems(g) {
		if err := table.AddSecondAlone(item); err != nil {
			return err
		}
	}
	return table.Close()
}

// fitsText is false for a zero byte, which marks a file as binary or as UTF-16.
func fitsText(name string) bool { return !strings.Contains(name, "\x00") }

// graphToDump returns a store's graph, unless it has a name that would not be read back as it is.
func graphToDump(store *kv.Store, format Format, fits func(name string) bool) (*flat.Graph, error) {
	stored, err := store.Graph()
	if err != nil {
		return nil, err
	}
	g := flat.Of(stored)
	for _, names := range []*flat.Names{&g.VertexNames, &g.ItemNames} {
		for id := range uint32(names.Len()) {
			switch name := names.At(id); {
			case name == "" || !utf8.ValidString(name): // only a graph.Builder admits these
				return nil, diagnostic.Errorf("unwritable-name", "no dump can hold the name %.60q: mine from the store",
					name)
			case format != Parquet && !fits(name):
				return nil, diagnostic.Errorf("unwritable-name", "%s cannot hold the name %.60q: dump to Parquet",
					format, name)
			}
		}
	}
	return g, nil
}

func newDumpTable(w io.Writer, format Format, headings encode.DumpHeadings, first, second *flat.Names) *encode.Pairs {
	column := func(names *flat.Names) encode.Names {
		name := names.At
		if format != Parquet {
			name = func(id uint32) string { return encode.EscapeDumped(names.At(id)) }
		}
		return encode.Names{Count: names.Len(), Name: name}
	}
	return encode.NewPairs(w, encode.Format(format), headings, column(first), column(second))
}

// addRows pairs each vertex with its partners. A vertex whose entry in lists is empty gets a row of its own.
func addRows(ctx context.Context, table *encode.Pairs, lists *flat.Lists, partners func(v uint32) []uint32) error {
	for v := range uint32(lists.Len()) {
		err := ctx.Err()
		if err == nil && lists.Size(v) == 0 {
			err = table.AddAlone(v)
		}
		for _, partner := range partners(v) {
			if err == nil {
				err = table.Add(v, partner)
			}
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func unheldItems(g *flat.Graph) (items []uint32) {
	for item, holders := range g.Holders() {
		if holders == 0 {
			items = append(items, uint32(item))
		}
	}
	return items
}
