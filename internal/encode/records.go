package encode

import (
	"bufio"
	"fmt"
	"io"
)

const bufferSize = 64 << 10

// Records writes rows of cells as a table, CSV, TSV or one JSON object a line.
type Records struct {
	out     *bufio.Writer
	format  Format
	columns []string
	table   *table
	line    []byte // reused, so that a row allocates nothing
	field   []byte
	err     error
}

// NewRecords returns a writer of rows with these columns. A table is fitted to
// width terminal columns; with width 0 nothing is cut. If f does not hold
// records, Write and Close fail.
func NewRecords(w io.Writer, f Format, columns []string, width int) *Records {
	r := &Records{out: bufio.NewWriterSize(w, bufferSize), format: f, columns: columns}
	switch f {
	case Table:
		r.table = newTable(r.out, columns, width)
	case CSV, TSV:
		header := make([]Cell, len(columns))
		for i, name := range columns {
			header[i] = Text(name)
		}
		r.err = r.Write(header...)
	default:
		if !f.HoldsRecords() {
			r.err = fmt.Errorf("these results cannot be written as %s: use table, jsonl, csv or tsv", f)
		}
	}
	return r
}

// Write adds a row, with one cell for each column. It keeps none of their slices.
func (r *Records) Write(cells ...Cell) error {
	switch {
	case r.err != nil:
	case len(cells) != len(r.columns):
		r.err = fmt.Errorf("export: a row of %d cells under %d columns", len(cells), len(r.columns))
	case r.format == Table:
		r.err = r.table.add(cells)
	case r.format == JSONL:
		r.line = r.appendObject(r.line[:0], cells)
		_, r.err = r.out.Write(r.line)
	default:
		r.line = r.appendDelimited(r.line[:0], cells)
		_, r.err = r.out.Write(r.line)
	}
	return r.err
}

// Close writes what is still buffered. It does not close the underlying writer.
func (r *Records) Close() error {
	if r.err == nil && r.table != nil {
		r.err = r.table.flush()
	}
	if r.err == nil {
		r.err = r.out.Flush()
	}
	return r.err
}

func (r *Records) appendObject(out []byte, cells []Cell) []byte {
	out = append(out, '{')
	for i := range cells {
		if i > 0 {
			out = append(out, ',')
		}
		out = append(appendJSONString(out, r.columns[i]), ':')
		out = cells[i].appendJSON(out)
	}
	return append(out, "}\n"...)
}
