package encode

import (
	"slices"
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

func (l *Layout) subgraph(r *Row) drawing.Subgraph {
	return drawing.Subgraph{Graph: l.Graph, Vertices: r.VertexIDs, Successors: l.Successors}
}

// The lists of names that a row has. Those that are shown are the labels if there are any, and else the names.
const (
	vertexNames = iota
	itemNames
	shownVertices
	shownItems
	lists
)

// list returns the cell of one of a row's lists.
func (l *Layout) list(r *Row, which int) Cell {
	switch names := l.names[which]; {
	case names != nil && (which == vertexNames || which == shownVertices):
		return Cell{kind: listCell, ids: r.VertexIDs, names: names}
	case names != nil:
		return Cell{kind: listCell, ids: r.ItemIDs, names: names}
	case which == vertexNames:
		return List(r.Vertices)
	case which == itemNames:
		return List(r.Items)
	case which == shownVertices:
		return List(ShownVertices(&r.Connector))
	default:
		return List(ShownItems(&r.Connector))
	}
}

// strings returns the names in one of a row's lists.
func (l *Layout) strings(r *Row, which int) []string {
	list := l.list(r, which)
	return list.strings()
}

// addedColumns are those that follow a connector's own in jsonl, CSV, TSV and Parquet.
func (l *Layout) addedColumns() []Column {
	columns := slices.Clone(l.Extra)
	if l.ItemLabels {
		columns = append(columns, Column{"item_labels", List(nil)})
	}
	if l.VertexLabels {
		columns = append(columns, Column{"vertex_labels", List(nil)})
	}
	return columns
}

func (l *Layout) appendAdded(cells []Cell, r *Row) []Cell {
	cells = append(cells, r.Extra...)
	if l.ItemLabels {
		cells = append(cells, l.list(r, shownItems))
	}
	if l.VertexLabels {
		cells = append(cells, l.list(r, shownVertices))
	}
	return cells
}

// ownColumns begin each row of CSV, TSV and Parquet.
var ownColumns = []Column{
	{"size", Int(0)}, {"edges", Int(0)}, {"density", Float(0)}, {"item_count", Int(0)},
	{"items", List(nil)}, {"vertices", List(nil)},
}

func (l *Layout) flatColumns() []Column { return slices.Concat(ownColumns, l.addedColumns()) }

// flatCells returns a row's cell for each of flatColumns. It reuses the cells that it returned for the last row.
func (l *Layout) flatCells(cells []Cell, r *Row) []Cell {
	if cells == nil {
		for _, column := range ownColumns {
			cells = append(cells, column.Like)
		}
	}
	cells[4], cells[5] = l.list(r, itemNames), l.list(r, vertexNames)
	cells[0].integer, cells[1].integer, cells[2].float, cells[3].integer = r.Size(), r.Edges, r.Density(), cells[4].length()
	return l.appendAdded(cells[:len(ownColumns)], r)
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
		facts = append(facts, strings.ReplaceAll(column.Name, "_", " ")+" "+r.Extra[i].Brief())
	}
	return strings.Join(facts, ", ")
}

// scoreColumns returns the columns that an order adds.
func scoreColumns(order kv.Sort) []Column {
	all := []Column{{"cohesion", Float(0)}, {"surprise", Float(0)}, {"holders", Int(0)}}
	switch order {
	case kv.ByCohesion:
		return all
	case kv.BySurprise:
		return all[1:]
	default:
		return nil
	}
}

// setScores fills in the cells of the last so many of those columns.
func (r *Row) setScores(columns int) {
	if columns > 0 {
		all := [...]Cell{Float(r.Cohesion), Float(r.Surprise), Int(r.Holders)}
		r.Extra = append(r.Extra[:0], all[len(all)-columns:]...)
	}
}
