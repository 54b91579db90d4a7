package encode

import (
	"strconv"
)

type jsonlEncoder struct {
	flatRow
	buffer
	keys [][]byte // of the added columns, each with the comma before it and the colon after
}

func newJSONLEncoder(l Layout, b buffer) encoder {
	e := &jsonlEncoder{flatRow: newFlatRow(l), buffer: b}
	for _, column := range l.flatColumns()[ownColumns:] {
		e.keys = append(e.keys, append(appendJSONString([]byte{','}, column.Name), ':'))
	}
	return e
}

func (e *jsonlEncoder) write(r *Row, _ int64) error {
	e.set(r)
	out := e.cells[verticesColumn].appendJSON(append(e.held, `{"vertices":`...))
	out = e.cells[itemsColumn].appendJSON(append(out, `,"items":`...))
	out = strconv.AppendInt(append(out, `,"edges":`...), int64(r.Edges), 10)
	for i, key := range e.keys {
		out = e.cells[ownColumns+i].appendJSON(append(out, key...))
	}
	out = append(out, "}\n"...)
	e.held = out
	return e.spill()
}

type delimitedEncoder struct {
	flatRow
	buffer
	delimited
}

func newDelimitedEncoder(l Layout, b buffer) encoder {
	return &delimitedEncoder{newFlatRow(l), b, newDelimited(l.Format)}
}

func (e *delimitedEncoder) write(r *Row, _ int64) error {
	e.set(r)
	e.held = e.appendRow(e.held, e.cells)
	return e.spill()
}

type parquetEncoder struct {
	flatRow
	group *rowGroup
}

func (e *parquetEncoder) write(r *Row, _ int64) error {
	e.set(r)
	for i := range e.cells {
		e.group.columns[i].add(&e.cells[i])
	}
	return e.group.endRow()
}

func (e *parquetEncoder) flush() error { return e.group.flush() }

// tableEncoder puts the extra columns first, as the rows are sorted by them.
type tableEncoder struct {
	records *Records
	cells   []Cell
}

func newTableEncoder(l Layout, b buffer) encoder {
	columns := append(columnNames(l.Extra), "size", "edges", "density", "items", "vertices")
	return &tableEncoder{records: NewRecords(b.out, Table, columns, l.Width)}
}

func (e *tableEncoder) write(r *Row, _ int64) error {
	e.cells = append(append(e.cells[:0], r.Extra...), Int(r.Size()), Int(r.Edges), Float(r.Density()),
		List(ShownItems(&r.Connector)), ListStart(ShownVertices(&r.Connector), r.Omitted))
	return e.records.Write(e.cells...)
}

func (e *tableEncoder) flush() error { return e.records.Close() }
