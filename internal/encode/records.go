package encode

import (
	"fmt"
	"io"
)

// Records writes rows of cells as a table, CSV, TSV or one JSON object a line.
type Records struct {
	buffer
	format    Format
	columns   []string
	table     *table
	delimited delimited
}

// NewRecords returns a writer of rows with these columns. A table is fitted to
// width terminal columns; with width 0 nothing is cut. If f does not hold
// records, Write and Close fail.
func NewRecords(w io.Writer, f Format, columns []string, width int) *Records {
	r := &Records{buffer: buffer{out: w, limit: bufferSize}, format: f, columns: columns}
	switch f {
	case Table:
		r.table = newTable(&r.buffer, columns, width)
	case CSV, TSV:
		r.delimited = newDelimited(f)
		r.held = r.delimited.appendHeader(nil, columns)
	case JSONL:
	default:
		r.err = fmt.Errorf("these results cannot be written as %s: use table, jsonl, csv or tsv", f)
	}
	return r
}

// Write adds a row, with one cell for each column. It keeps none of their slices.
func (r *Records) Write(cells ...Cell) error {
	switch {
	case r.err != nil:
	case len(cells) != len(r.columns):
		r.err = fmt.Errorf("a row of %d cells does not fit %d columns", len(cells), len(r.columns))
	case r.format == Table:
		return r.table.add(cells)
	case r.format == JSONL:
		r.held = r.appendObject(r.held, cells)
	default:
		r.held = r.delimited.appendRow(r.held, cells)
	}
	return r.spill()
}

// Close writes what is still buffered. It does not close the underlying writer.
func (r *Records) Close() error {
	if r.table != nil {
		if err := r.table.flush(); err != nil {
			return err
		}
	}
	return r.flush()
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
