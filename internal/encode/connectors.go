package encode

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"iter"

	"github.com/cooma/cooma/internal/drawing"
	"github.com/cooma/cooma/kv"
)

// Layout says how rows of connectors are written.
type Layout struct {
	Format Format
	Graph  Graph    // only GraphML, DOT and SVG use it, for the edges
	Width  int      // the terminal columns that a table is fitted to; with 0 nothing is cut
	Extra  []Column // what each row holds besides its connector

	VertexLabels, ItemLabels bool // whether the connectors have labels of each kind
}

// Graph is the instance of the connectors.
type Graph interface {
	drawing.Graph
	Vertex(name string) (uint32, bool)
}

type viewGraph struct{ *kv.View }

func (g viewGraph) Vertex(name string) (uint32, bool) { return g.Vertices.Find(name) }

func (l *Layout) induce(r *Row) (drawing.Subgraph, error) {
	return drawing.Induce(l.Graph, l.Graph.Vertex, r.Vertices)
}

// Stored is [Connectors] for rows of a store, whose view gives the layout its graph and its labels.
func Stored(w io.Writer, view *kv.View, layout Layout, rows iter.Seq2[*Row, error]) (written int64, err error) {
	layout.Graph, layout.VertexLabels, layout.ItemLabels = viewGraph{view}, view.Vertices.Labelled(), view.Items.Labelled()
	written, err = Connectors(w, layout, rows)
	return written, cmp.Or(view.Err(), err)
}

// Column describes a value that is added to every connector, in every format.
type Column struct {
	Name string
	Like Cell // any cell of the column's kind: a Text, an Int, a Float or a Numeral
}

// Row is a connector, and a cell for each extra column.
type Row struct {
	kv.Connector
	Extra []Cell // not kept past the next row
}

// Rows returns the rows of a query, and the columns that its order adds.
func Rows(connectors iter.Seq2[kv.Connector, error], order kv.Sort) (iter.Seq2[*Row, error], []Column) {
	var extra []Column
	if order == kv.BySurprise {
		extra = []Column{{"surprise", Float(0)}, {"holders", Int(0)}}
	}
	return func(yield func(*Row, error) bool) {
		var row Row
		for c, err := range connectors {
			if row.Connector = c; extra != nil {
				row.Extra = append(row.Extra[:0], Float(c.Surprise), Int(c.Holders))
			}
			if !yield(&row, err) {
				return
			}
		}
	}, extra
}

// encoder writes connectors in one format. Until its first row or its close,
// it writes nothing past its buffer.
type encoder interface {
	write(*Row) error
	close() error
}

// errFull is how an encoder declines a row and all that follow.
var errFull = errors.New("export: the format holds no more")

// Connectors writes rows to w and returns how many it wrote. It buffers and flushes.
// SVG stops after [MaxPictures] rows. If rows fails at once, nothing is written.
func Connectors(w io.Writer, layout Layout, rows iter.Seq2[*Row, error]) (written int64, err error) {
	enc, err := newEncoder(w, layout)
	if err != nil {
		return 0, err
	}
	for row, err := range rows {
		if err == nil {
			err = enc.write(row)
		}
		if err != nil {
			if errors.Is(err, errFull) {
				break
			}
			return written, err
		}
		written++
	}
	return written, enc.close()
}

func newEncoder(w io.Writer, layout Layout) (encoder, error) {
	// NewRecords adopts a buffer of this size as its own.
	out := bufio.NewWriterSize(w, bufferSize)
	switch layout.Format {
	case JSONL:
		return &jsonlEncoder{out: out, Layout: layout, added: layout.addedColumns()}, nil
	case Table:
		return newTableEncoder(out, layout), nil
	case CSV, TSV:
		return &delimitedEncoder{Layout: layout, records: NewRecords(out, layout.Format, names(layout.flatColumns()), 0)}, nil
	case Parquet:
		return newParquetEncoder(out, layout), nil
	case GraphML:
		return newGraphMLEncoder(out, layout), nil
	case DOT:
		return newDOTEncoder(out, layout), nil
	case SVG:
		return &svgEncoder{printer: printer{out: out}, Layout: layout}, nil
	default:
		return nil, fmt.Errorf("export: unknown format %q", layout.Format)
	}
}
