package encode

import (
	"slices"
	"strconv"
)

type jsonlEncoder struct {
	Layout
	buffer
	keys  [][]byte // of the added columns, each with the comma before it and the colon after
	cells []Cell
}

func newJSONLEncoder(l Layout, b buffer) encoder {
	e := &jsonlEncoder{Layout: l, buffer: b}
	for _, column := range l.addedColumns() {
		e.keys = append(e.keys, append(appendJSONString([]byte{','}, column.Name), ':'))
	}
	return e
}

func (e *jsonlEncoder) write(r *Row, _ int64) error {
	vertices, items := e.list(r, vertexNames), e.list(r, itemNames)
	out := vertices.appendJSON(append(e.held, `{"vertices":`...))
	out = items.appendJSON(append(out, `,"items":`...))
	out = strconv.AppendInt(append(out, `,"edges":`...), int64(r.Edges), 10)
	e.cells = e.appendAdded(e.cells[:0], r)
	for i := range e.cells {
		out = e.cells[i].appendJSON(append(out, e.keys[i]...))
	}
	e.held = append(out, "}\n"...)
	return e.spill()
}

type delimitedEncoder struct {
	Layout
	buffer
	delimited
	cells []Cell
}

func newDelimitedEncoder(l Layout, b buffer) encoder {
	return &delimitedEncoder{Layout: l, buffer: b, delimited: newDelimited(l.Format)}
}

func (e *delimitedEncoder) write(r *Row, _ int64) error {
	e.cells = e.flatCells(e.cells, r)
	e.held = e.appendRow(e.held, e.cells)
	return e.spill()
}

type parquetEncoder struct {
	Layout
	group *rowGroup
	cells []Cell
}

func (e *parquetEncoder) write(r *Row, _ int64) error {
	e.cells = e.flatCells(e.cells, r)
	for i := range e.cells {
		e.group.columns[i].add(&e.cells[i])
	}
	return e.group.endRow()
}

func (e *parquetEncoder) flush() error { return e.group.flush() }

// tableEncoder puts the extra columns first, as the rows are sorted by them, but extra lists last.
type tableEncoder struct {
	records *Records
	first   []int // places among the extra columns
	last    []int
	cells   []Cell
}

func newTableEncoder(l Layout, b buffer) encoder {
	e := new(tableEncoder)
	var first, last []string
	for i, column := range l.Extra {
		if column.Like.kind == listCell {
			e.last, last = append(e.last, i), append(last, column.Name)
		} else {
			e.first, first = append(e.first, i), append(first, column.Name)
		}
	}
	columns := slices.Concat(first, []string{"size", "edges", "density", "items", "vertices"}, last)
	e.records = NewRecords(b.out, Table, columns, l.Width)
	return e
}

func (e *tableEncoder) write(r *Row, _ int64) error {
	e.cells = e.cells[:0]
	for _, i := range e.first {
		e.cells = append(e.cells, r.Extra[i])
	}
	e.cells = append(e.cells, Int(r.Size()), Int(r.Edges), Float(r.Density()),
		List(ShownItems(&r.Connector)), ListStart(ShownVertices(&r.Connector), r.Omitted))
	for _, i := range e.last {
		e.cells = append(e.cells, r.Extra[i])
	}
	return e.records.Write(e.cells...)
}

func (e *tableEncoder) flush() error { return e.records.Close() }
