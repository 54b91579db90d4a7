package export

import (
	"cmp"
	"context"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/cooma/cooma/internal/diagnostic"
	"github.com/cooma/cooma/internal/encode"
	"github.com/cooma/cooma/kv"
)

// DumpEdges writes the edges of the graph that a store was mined from, as a table in CSV, TSV or Parquet.
// A row is an edge, an arc of a directed graph, or a vertex that has neither. Package ingest reads this table
// and that of [DumpItems] back into the same graph.
//
// In CSV and TSV, a name that a spreadsheet would run as a formula gains an apostrophe, which ingest removes again.
// A name that the format cannot hold is an error, before anything is written.
func DumpEdges(ctx context.Context, w io.Writer, store *kv.Store, format Format) error {
	return withDumper(ctx, store, func(d *dumper) error {
		headings := encode.DumpedEdges
		if d.info.Directed {
			headings = encode.DumpedArcs
		}
		table, err := d.newTable(w, format, headings, &d.Vertices)
		if err != nil {
			return err
		}
		err = d.eachVertex(func(v uint32) error {
			edges := d.edgesFrom(v)
			if len(edges) == 0 && len(d.Neighbours(v)) == 0 {
				return table.Add(v, encode.NoName)
			}
			return addPairs(table, v, edges)
		})
		if err != nil {
			return err
		}
		return table.Close()
	})
}

// DumpItems is [DumpEdges] for the items. A row is a vertex and one of its items, a vertex that holds none,
// or an item that no vertex holds.
func DumpItems(ctx context.Context, w io.Writer, store *kv.Store, format Format) error {
	return withDumper(ctx, store, func(d *dumper) error {
		headings := encode.DumpedItems
		if d.info.ItemsAbsent {
			headings = encode.DumpedAbsentItems
		}
		table, err := d.newTable(w, format, headings, &d.Items)
		if err != nil {
			return err
		}
		err = d.eachVertex(func(v uint32) error {
			if items := d.itemsOf(v); len(items) > 0 {
				return addPairs(table, v, items)
			}
			return table.Add(v, encode.NoName)
		})
		for _, item := range d.unheld() {
			if err == nil {
				err = table.Add(encode.NoName, item)
			}
		}
		if err != nil {
			return err
		}
		return table.Close()
	})
}

// dumper walks the graph of a store.
type dumper struct {
	*kv.View
	ctx  context.Context
	info kv.Info
	held []bool // for each item, whether itemsOf has returned it
}

func withDumper(ctx context.Context, store *kv.Store, write func(*dumper) error) error {
	view, err := store.View()
	if err != nil {
		return err
	}
	defer view.Close()
	err = write(&dumper{View: view, ctx: ctx, info: store.Info(), held: make([]bool, view.Items.Len())})
	return cmp.Or(view.Err(), err) // a failure to read may be the cause of the other error
}

func (d *dumper) eachVertex(visit func(v uint32) error) error {
	const checkEvery = 1 << 10
	for v := range uint32(d.Vertices.Len()) {
		err := visit(v)
		if v%checkEvery == 0 {
			err = cmp.Or(err, d.ctx.Err(), d.Err())
		}
		if err != nil {
			return err
		}
	}
	return d.Err()
}

// edgesFrom lists each edge or arc at just one vertex.
func (d *dumper) edgesFrom(v uint32) []uint32 {
	if d.info.Directed {
		return d.Successors(v)
	}
	neighbours := d.Neighbours(v)
	later, _ := slices.BinarySearch(neighbours, v)
	return neighbours[later:]
}

func (d *dumper) itemsOf(v uint32) []uint32 {
	items := d.ItemsOf(v)
	for _, item := range items {
		d.held[item] = true
	}
	return items
}

// unheld returns the items that no vertex holds, once itemsOf has been asked about all vertices.
func (d *dumper) unheld() (items []uint32) {
	for item, held := range d.held {
		if !held {
			items = append(items, uint32(item))
		}
	}
	return items
}

func (d *dumper) newTable(
	w io.Writer, format Format, headings encode.DumpHeadings, second *kv.Names,
) (*encode.Pairs, error) {
	// A zero byte marks a file as binary, or as UTF-16.
	fits := func(name string) bool { return format == Parquet || !strings.Contains(name, "\x00") }
	column := func(names *kv.Names) encode.Names { return encode.Names{Count: names.Len(), Name: names.Name} }
	for _, names := range slices.Compact([]*kv.Names{&d.Vertices, second}) {
		if err := d.checkNames(names, format, fits); err != nil {
			return nil, err
		}
	}
	return encode.NewPairs(w, encode.Format(format), headings, column(&d.Vertices), column(second)), nil
}

// checkNames fails for a name that would not be read back as it is.
// Only a graph.Builder admits one that is empty or not UTF-8.
func (d *dumper) checkNames(names *kv.Names, format Format, fits func(name string) bool) error {
	for id := range uint32(names.Len()) {
		switch name := names.Name(id); {
		case name == "" || !utf8.ValidString(name):
			return diagnostic.Errorf("unwritable-name", "no dump can hold the name %.60q: mine from the store", name)
		case !fits(name):
			return diagnostic.Errorf("unwritable-name", "%s cannot hold the name %.60q: dump to Parquet", format, name)
		}
	}
	return d.ctx.Err()
}

func addPairs(table *encode.Pairs, first uint32, seconds []uint32) error {
	for _, second := range seconds {
		if err := table.Add(first, second); err != nil {
			return err
		}
	}
	return nil
}
