package export

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"iter"

	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/kv"
)

// encoder writes connectors in one format. Until its first row or its close,
// it writes nothing past its buffer.
type encoder interface {
	write(kv.Connector) error
	close() error
}

// errFull is how an encoder declines a row and all that follow.
var errFull = errors.New("export: the format holds no more")

// Connectors writes rows to w and returns how many it wrote. It buffers and
// flushes. Only GraphML, DOT and SVG use g, for the edges; SVG stops after
// [MaxPictures] rows. A table is fitted to width terminal columns; with width 0
// nothing is cut. If rows fails at once, nothing is written.
func Connectors(w io.Writer, f Format, g *graph.Graph, rows iter.Seq2[kv.Connector, error], width int) (written int64, err error) {
	enc, err := newEncoder(w, f, g, width)
	if err != nil {
		return 0, err
	}
	for c, err := range rows {
		if err == nil {
			err = enc.write(c)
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

func newEncoder(w io.Writer, f Format, g *graph.Graph, width int) (encoder, error) {
	// NewRecords adopts a buffer of this size as its own.
	out := bufio.NewWriterSize(w, bufferSize)
	switch f {
	case JSONL:
		return &jsonlEncoder{out: out}, nil
	case Table:
		return tableEncoder{NewRecords(out, f, []string{"size", "edges", "density", "items", "vertices"}, width)}, nil
	case CSV, TSV:
		columns := []string{"size", "edges", "density", "item_count", "items", "vertices"}
		return delimitedEncoder{NewRecords(out, f, columns, 0)}, nil
	case GraphML:
		return newGraphMLEncoder(out, g), nil
	case DOT:
		return newDOTEncoder(out, g), nil
	case SVG:
		return &svgEncoder{printer: printer{out: out}, graph: g}, nil
	default:
		return nil, fmt.Errorf("export: unknown format %q", f)
	}
}

type jsonlEncoder struct {
	out  *bufio.Writer
	line []byte
}

func (e *jsonlEncoder) write(c kv.Connector) error {
	e.line = appendConnectorJSON(e.line[:0], c)
	_, err := e.out.Write(e.line)
	return err
}

func (e *jsonlEncoder) close() error { return e.out.Flush() }

type tableEncoder struct{ records *Records }

func (e tableEncoder) write(c kv.Connector) error {
	return e.records.Write(Int(len(c.Vertices)), Int(c.Edges), Float(c.Density()), List(c.Items), List(c.Vertices))
}

func (e tableEncoder) close() error { return e.records.Close() }

type delimitedEncoder struct{ records *Records }

func (e delimitedEncoder) write(c kv.Connector) error {
	return e.records.Write(Int(len(c.Vertices)), Int(c.Edges), Float(c.Density()), Int(len(c.Items)), List(c.Items), List(c.Vertices))
}

func (e delimitedEncoder) close() error { return e.records.Close() }
