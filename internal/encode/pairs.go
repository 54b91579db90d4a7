package encode

import (
	"fmt"
	"io"
	"math"
	"unsafe"

	"github.com/cooma/cooma/internal/prefetch"
	"github.com/cooma/cooma/internal/sorted"
)

// Pairs writes a table of two columns of names, as CSV, TSV or Parquet. A dump's reader gets each name back exactly.
type Pairs struct {
	names [2]Names
	rows  [][2]uint32 // not yet written, so that the cache misses of their names overlap

	text      buffer
	separator byte
	group     *rowGroup // nil unless the format is Parquet
}

// NoName stands in a row of Pairs for an empty cell, or for null in Parquet.
const NoName = math.MaxUint32

// NewPairs returns a writer of a table with these headings. In another format, its methods fail.
func NewPairs(w io.Writer, f Format, headings [2]string, first, second Names) *Pairs {
	p := &Pairs{names: [2]Names{first, second}, text: buffer{out: w, limit: bufferSize}}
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
	if p.rows = append(p.rows, [2]uint32{first, second}); len(p.rows) == prefetch.Batch {
		p.writeRows()
	}
	return p.text.err
}

func (p *Pairs) writeRows() {
	var texts [prefetch.Batch][2]string
	for i, row := range p.rows {
		for column, id := range row {
			if i > 0 && id == p.rows[i-1][column] {
				texts[i][column] = texts[i-1][column]
			} else if id != NoName {
				texts[i][column] = p.names[column].Name(id)
				prefetch.One(unsafe.StringData(texts[i][column]))
			}
		}
	}
	for i := 0; i < len(p.rows) && p.text.err == nil; i++ {
		if p.group != nil {
			p.text.err = p.addToGroup(&p.rows[i])
			continue
		}
		out := appendDumped(p.text.held, texts[i][0])
		p.text.held = append(appendDumped(append(out, p.separator), texts[i][1]), '\n')
	}
	p.rows, _ = p.rows[:0], p.text.spill()
}

func (p *Pairs) addToGroup(row *[2]uint32) error {
	list := List(nil)
	for column, id := range row {
		list.names, list.ids = &p.names[column], row[column:column+sorted.Bit(id != NoName)]
		p.group.columns[column].add(&list)
	}
	return p.group.endRow()
}

func appendDumped(out []byte, name string) []byte {
	if name == "" {
		return out
	}
	return appendField(out, escapeDumped(name))
}

// Close writes what is still buffered. It does not close the underlying writer.
func (p *Pairs) Close() error {
	if p.writeRows(); p.group != nil && p.text.err == nil {
		if p.text.err = p.group.flush(); p.text.err == nil {
			p.text.held, p.text.err = p.group.file.footer()
		}
	}
	return p.text.flush()
}
