package encode

import (
	"bufio"
	"slices"
	"strconv"
	"strings"

	"github.com/cooma/cooma/kv"
)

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
		cells = append(cells, List(ShownItems(&r.Connector)))
	}
	if l.VertexLabels {
		cells = append(cells, List(ShownVertices(&r.Connector)))
	}
	return cells
}

// flatColumns are those of CSV, TSV and Parquet.
func (l *Layout) flatColumns() []Column {
	own := []Column{{"size", Int(0)}, {"edges", Int(0)}, {"density", Float(0)}, {"item_count", Int(0)}, {"items", List(nil)}, {"vertices", List(nil)}}
	return append(own, l.addedColumns()...)
}

func (l *Layout) appendFlat(cells []Cell, r *Row) []Cell {
	cells = append(cells, Int(r.Size()), Int(r.Edges), Float(r.Density()), Int(len(r.Items)), List(r.Items), List(r.Vertices))
	return l.appendAdded(cells, r)
}

func names(columns []Column) (names []string) {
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

// describeExtra words a row's extra cells for a caption.
func (l *Layout) describeExtra(r *Row) string {
	var facts []string
	for i, column := range l.Extra {
		facts = append(facts, strings.ReplaceAll(column.Name, "_", " ")+" "+r.Extra[i].Brief())
	}
	return strings.Join(facts, ", ")
}

type jsonlEncoder struct {
	Layout
	out   *bufio.Writer
	added []Column
	cells []Cell
	line  []byte
}

func (e *jsonlEncoder) write(r *Row) error {
	line := appendJSONList(append(e.line[:0], `{"vertices":`...), r.Vertices)
	line = appendJSONList(append(line, `,"items":`...), r.Items)
	line = strconv.AppendInt(append(line, `,"edges":`...), int64(r.Edges), 10)
	e.cells = e.appendAdded(e.cells[:0], r)
	for i := range e.cells {
		line = e.cells[i].appendJSON(append(appendJSONString(append(line, ','), e.added[i].Name), ':'))
	}
	line = append(line, "}\n"...)
	e.line = line
	_, err := e.out.Write(line)
	return err
}

func (e *jsonlEncoder) close() error { return e.out.Flush() }

type delimitedEncoder struct {
	Layout
	records *Records
	cells   []Cell
}

func (e *delimitedEncoder) write(r *Row) error {
	e.cells = e.appendFlat(e.cells[:0], r)
	return e.records.Write(e.cells...)
}

func (e *delimitedEncoder) close() error { return e.records.Close() }

// tableEncoder puts the extra columns first, as the rows are sorted by them.
type tableEncoder struct {
	records *Records
	cells   []Cell
}

func newTableEncoder(out *bufio.Writer, layout Layout) *tableEncoder {
	return &tableEncoder{records: NewRecords(out, Table, append(names(layout.Extra), "size", "edges", "density", "items", "vertices"), layout.Width)}
}

func (e *tableEncoder) write(r *Row) error {
	vertices := ListStart(ShownVertices(&r.Connector), r.Omitted)
	e.cells = append(append(e.cells[:0], r.Extra...), Int(r.Size()), Int(r.Edges), Float(r.Density()), List(ShownItems(&r.Connector)), vertices)
	return e.records.Write(e.cells...)
}

func (e *tableEncoder) close() error { return e.records.Close() }
