package encode

import (
	"fmt"
	"io"
)

// Pairs writes a table of two columns of names, as CSV, TSV or Parquet. Each name is written exactly.
type Pairs struct {
	cells [2]Cell // each a list of one id, or of none
	ids   [2]uint32

	text      buffer
	separator byte
	group     *rowGroup // nil unless the format is Parquet
}

// NewPairs returns a writer of a table with these headings. In another format, its methods fail.
func NewPairs(w io.Writer, f Format, headings [2]string, first, second Names) *Pairs {
	p := &Pairs{text: buffer{out: w, limit: bufferSize}}
	p.cells = [2]Cell{{kind: listCell, names: &first}, {kind: listCell, names: &second}}
	switch f {
	case Parquet:
		p.text.out = &prefixedWriter{w, []byte(parquetMagic)}
		file := newParquetFile("pair", []Column{{headings[0], nullableText}, {headings[1], nullableText}})
		p.group = file.newGroup(p.text.out)
	case CSV, TSV:
		header := newDelimited(f)
		p.separator, p.text.held = header.separator, header.appendHeader(nil, headings[:])
	default:
		p.text.err = fmt.Errorf("this table cannot be written as %s: use csv, tsv or parquet", f)
	}
	return p
}

// Add writes a row.
func (p *Pairs) Add(first, second uint32) error {
	p.ids = [2]uint32{first, second}
	return p.write(p.ids[:1], p.ids[1:])
}

// AddAlone writes a row whose second cell is empty, or null in Parquet.
func (p *Pairs) AddAlone(first uint32) error {
	p.ids[0] = first
	return p.write(p.ids[:1], nil)
}

// AddSecondAlone writes a row whose first cell is empty, or null in Parquet.
func (p *Pairs) AddSecondAlone(second uint32) error {
	p.ids[1] = second
	return p.write(nil, p.ids[1:])
}

func (p *Pairs) write(first, second []uint32) error {
	p.cells[0].ids, p.cells[1].ids = first, second
	if p.group != nil {
		p.group.columns[0].add(&p.cells[0])
		p.group.columns[1].add(&p.cells[1])
		return p.group.endRow()
	}
	out, _ := p.cells[0].appendNames(p.text.held, appendExactField)
	out, _ = p.cells[1].appendNames(append(out, p.separator), appendExactField)
	out = append(out, '\n')
	p.text.held = out
	return p.text.spill()
}

func appendExactField(out []byte, name string) []byte { return appendField(out, []byte(name)) }

// Close writes what is still buffered. It does not close the underlying writer.
func (p *Pairs) Close() error {
	if p.group != nil {
		if p.text.err = p.group.flush(); p.text.err == nil {
			p.text.held, p.text.err = p.group.file.footer()
		}
	}
	return p.text.flush()
}
