package encode

import (
	"strings"

	"github.com/cooma/cooma/internal/drawing"
	"github.com/cooma/cooma/kv"
)

// Layout says how rows of connectors are written.
type Layout struct {
	Format Format
	Width  int      // the terminal columns that a table is fitted to; with 0 nothing is cut
	Extra  []Column // what each row holds besides its connector

	VertexLabels, ItemLabels bool // whether the connectors have labels of each kind

	// Only GraphML, DOT and SVG use these, with the ids of the rows. Successors is nil unless the graph is directed.
	Graph      drawing.Graph
	Successors func(v uint32) []uint32

	names [lists]*Names // of rows that come with ids alone
}

// Column describes a value that is added to every connector, in every format.
type Column struct {
	Name string
	Like Cell // any cell of the column's kind but Lists. Where numbers may be missing, it must be a missing one.
}

// Row is a connector, and a cell for each extra column.
type Row struct {
	kv.Row
	Extra []Cell // not kept past the next row
}

// Of returns the layout with the graph and the labels of a store.
func (l Layout) Of(store *kv.Store, view *kv.View) Layout {
	l.Graph, l.VertexLabels, l.ItemLabels = view, view.Vertices.Labelled(), view.Items.Labelled()
	if store.Info().Directed {
		l.Successors = view.Successors
	}
	return l
}

// The lists of names that a row has. Those that are shown are the labels if there are any, and else the names.
const (
	vertexNames = iota
	itemNames
	shownVertices
	shownItems
	lists
)

// setList makes a cell of the kind listCell hold one of a row's lists.
func (l *Layout) setList(c *Cell, r *Row, which int) {
	switch c.names = l.names[which]; {
	case c.names != nil && (which == vertexNames || which == shownVertices):
		c.ids = r.VertexIDs
	case c.names != nil:
		c.ids = r.ItemIDs
	case which == vertexNames:
		c.list = r.Vertices
	case which == itemNames:
		c.list = r.Items
	case which == shownVertices:
		c.list = ShownVertices(&r.Connector)
	default:
		c.list = ShownItems(&r.Connector)
	}
}

// list returns the cell of one of a row's lists.
func (l *Layout) list(r *Row, which int) Cell {
	c := List(nil)
	l.setList(&c, r, which)
	return c
}

// strings returns the names in one of a row's lists.
func (l *Layout) strings(r *Row, which int) []string {
	list := l.list(r, which)
	return list.strings()
}

// The places of the columns that begin each row of CSV, TSV and Parquet.
const (
	sizeColumn = iota
	edgesColumn
	densityColumn
	itemCountColumn
	itemsColumn
	verticesColumn
	ownColumns
)

// flatColumns are a connector's own, then the extra ones, and then those of labels.
func (l *Layout) flatColumns() []Column {
	columns := append([]Column{
		{"size", Int(0)}, {"edges", Int(0)}, {"density", Float(0)}, {"item_count", Int(0)},
		{"items", List(nil)}, {"vertices", List(nil)},
	}, l.Extra...)
	if l.ItemLabels {
		columns = append(columns, Column{"item_labels", List(nil)})
	}
	if l.VertexLabels {
		columns = append(columns, Column{"vertex_labels", List(nil)})
	}
	return columns
}

// flatRow holds a cell for each of flatColumns. They are changed in place, as making them anew for each row is slow.
type flatRow struct {
	Layout
	cells []Cell
}

func newFlatRow(l Layout) flatRow {
	f := flatRow{Layout: l}
	for _, column := range l.flatColumns() {
		f.cells = append(f.cells, column.Like)
	}
	return f
}

func (f *flatRow) set(r *Row) {
	own := (*[ownColumns]Cell)(f.cells)
	f.setList(&own[itemsColumn], r, itemNames)
	f.setList(&own[verticesColumn], r, vertexNames)
	size, density := len(r.Vertices)+r.Omitted, 1.0
	if size > 1 { // as kv.Connector.Density, which would copy the row
		density = float64(r.Edges) / (float64(size) * float64(size-1) / 2)
	}
	own[sizeColumn].integer, own[edgesColumn].integer = size, r.Edges
	own[densityColumn].float, own[itemCountColumn].integer = density, own[itemsColumn].length()
	copy(f.cells[ownColumns:], r.Extra)
	if f.ItemLabels {
		f.setList(&f.cells[ownColumns+len(f.Extra)], r, shownItems)
	}
	if f.VertexLabels {
		f.setList(&f.cells[len(f.cells)-1], r, shownVertices)
	}
}

func columnNames(columns []Column) (names []string) {
	for _, c := range columns {
		names = append(names, c.Name)
	}
	return names
}

// ShownVertices returns what people see of the vertices: their labels if they have them, and else their names.
func ShownVertices(c *kv.Connector) []string {
	if c.VertexLabels != nil {
		return c.VertexLabels
	}
	return c.Vertices
}

// ShownItems is the same for the items.
func ShownItems(c *kv.Connector) []string {
	if c.ItemLabels != nil {
		return c.ItemLabels
	}
	return c.Items
}

// describeExtra puts a row's extra cells into words, for a caption.
func (l *Layout) describeExtra(r *Row) string {
	var facts []string
	for i, column := range l.Extra {
		facts = append(facts, strings.ReplaceAll(column.Name, "_", " ")+" "+newTableCell(&r.Extra[i], 0).whole())
	}
	return strings.Join(facts, ", ")
}

// scoreColumns returns the columns of the scores that a filter's rows have.
func scoreColumns(f kv.Filter) []Column {
	all := []Column{{"cohesion", Float(0)}, {"surprise", Float(0)}, {"holders", Int(0)}}
	switch {
	case f.Scores || f.Sort == kv.ByCohesion:
		return all
	case f.Sort == kv.BySurprise:
		return all[1:]
	default:
		return nil
	}
}

// setScores fills in the cells of the last so many of those columns.
func (r *Row) setScores(c *kv.Connector, columns int) {
	if columns > 0 {
		all := [...]Cell{Float(c.Cohesion), Float(c.Surprise), Int(c.Holders)}
		r.Extra = append(r.Extra[:0], all[len(all)-columns:]...)
	}
}
