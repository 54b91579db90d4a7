package encode

import (
	"errors"
	"fmt"
	"io"
	"iter"
)

// encoder writes connectors in one format. Rows are numbered from 1.
type encoder interface {
	write(r *Row, number int64) error
	flush() error
}

// errFull is how an encoder declines a row and all that follow.
var errFull = errors.New("the format holds no more")

// document is one file of connectors. Several encoders may take turns at it, except in a table or an SVG.
type document struct {
	out        *prefixedWriter
	newEncoder func(Layout, buffer) encoder
	end        func() ([]byte, error) // what follows the last row
}

func newDocument(w io.Writer, l Layout) (*document, error) {
	d, tail := &document{out: &prefixedWriter{to: w}}, ""
	d.end = func() ([]byte, error) { return []byte(tail), nil }
	switch l.Format {
	case Table:
		d.newEncoder = newTableEncoder
	case JSONL:
		d.newEncoder = newJSONLEncoder
	case CSV, TSV:
		header := newDelimited(l.Format)
		d.newEncoder, d.out.prefix = newDelimitedEncoder, header.appendHeader(nil, columnNames(l.flatColumns()))
	case GMT:
		d.newEncoder = newGMTEncoder
	case Parquet:
		file := newParquetFile("connector", l.flatColumns())
		d.out.prefix, d.end = []byte(parquetMagic), file.footer
		d.newEncoder = func(l Layout, b buffer) encoder { return &parquetEncoder{newFlatRow(l), file.newGroup(b.out)} }
	case GraphML:
		d.newEncoder, d.out.prefix, tail = newGraphMLEncoder, graphMLHead(l), graphMLTail
	case DOT:
		d.newEncoder, d.out.prefix, tail = newDOTEncoder, dotHead(l), "}\n"
	case SVG:
		d.newEncoder = newSVGEncoder
	default:
		return nil, fmt.Errorf("connectors cannot be written as %q", l.Format)
	}
	return d, nil
}

func (d *document) close() error {
	tail, err := d.end()
	if err == nil {
		_, err = d.out.Write(tail)
	}
	return err
}

// prefixedWriter holds the start of a file back until more follows, so that an early failure writes nothing.
type prefixedWriter struct {
	to     io.Writer
	prefix []byte
}

func (w *prefixedWriter) Write(p []byte) (int, error) {
	if prefix := w.prefix; prefix != nil {
		w.prefix = nil
		if _, err := w.to.Write(prefix); err != nil {
			return 0, err
		}
	}
	if len(p) == 0 {
		return 0, nil
	}
	return w.to.Write(p)
}

// Connectors writes rows to w and returns how many it wrote. It buffers and flushes.
// SVG stops after [MaxPictures] rows. If rows fails at once, nothing is written.
func Connectors(w io.Writer, layout Layout, rows iter.Seq2[*Row, error]) (written int64, err error) {
	d, err := newDocument(w, layout)
	if err != nil {
		return 0, err
	}
	enc := d.newEncoder(layout, buffer{out: d.out, limit: bufferSize})
	for row, err := range rows {
		if err == nil && row.Omitted > 0 && layout.Format != Table {
			err = fmt.Errorf("%s must name every vertex of a row: read the rows without MaxNames", layout.Format)
		}
		if err == nil {
			err = enc.write(row, written+1)
		}
		if errors.Is(err, errFull) {
			break
		} else if err != nil {
			return written, err
		}
		written++
	}
	if err := enc.flush(); err != nil {
		return written, err
	}
	return written, d.close()
}
