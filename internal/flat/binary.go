package flat

import (
	"bufio"
	"encoding/binary"
	"errors"
	"io"
	"slices"

	"github.com/cooma/cooma/internal/sorted"
)

// The binary form is a sequence of unsigned varints and name bytes:
//
//	version: 1, or 2 if the graph is directed
//	vertex names: their count, the length of each, then all their bytes
//	item names:   likewise
//	neighbours:   the total count, then for each vertex a count and its list
//	items:        likewise
//	successors:   likewise, in version 2 only
//
// A list holds each value's distance from the least that it could be: 3 4 9 is 3 0 4.
const undirectedVersion, directedVersion = 1, 2

var errBinary = errors.New("graph: not a valid binary instance")

// WriteBinary writes the binary form, without holding it all in memory. Equal graphs give equal bytes.
func (g *Graph) WriteBinary(w io.Writer) error {
	out := bufio.NewWriterSize(w, 64<<10) // keeps its first error for Flush
	g.WriteNames(out)
	for _, lists := range []*Lists{&g.Adjacency, &g.Holdings, g.Arcs} {
		if lists == nil {
			break
		}
		writeNumber(out, len(lists.Values))
		for v := range uint32(g.NumVertices()) {
			if _, err := out.Write(AppendList(out.AvailableBuffer(), lists.At(v))); err != nil {
				return err
			}
		}
	}
	return out.Flush()
}

// WriteNames writes the start of the binary form, up to its neighbours.
func (g *Graph) WriteNames(out *bufio.Writer) {
	writeNumber(out, undirectedVersion+sorted.Bit(g.Arcs != nil))
	writeNames(out, &g.VertexNames)
	writeNames(out, &g.ItemNames)
}

func writeNumber(out *bufio.Writer, n int) {
	_, _ = out.Write(binary.AppendUvarint(out.AvailableBuffer(), uint64(n)))
}

func writeNames(out *bufio.Writer, names *Names) {
	writeNumber(out, names.Len())
	for i := range uint32(names.Len()) {
		writeNumber(out, len(names.At(i)))
	}
	for i := range uint32(names.Len()) {
		_, _ = out.WriteString(names.At(i))
	}
}

// ReadBinary returns the graph whose binary form this is.
func ReadBinary(data []byte) (*Graph, error) {
	d := decoder{data: data}
	version := d.below(directedVersion + 1)
	if version < undirectedVersion {
		return nil, errBinary
	}
	g := &Graph{VertexNames: d.names(), ItemNames: d.names()}
	vertices, items := g.NumVertices(), g.NumItems()
	g.Adjacency, g.Holdings = d.lists(vertices, vertices), d.lists(vertices, items)
	if version == directedVersion {
		g.Arcs = new(d.lists(vertices, vertices))
	}
	if d.failed || len(d.data) > 0 || !g.arcsAreEdges() {
		return nil, errBinary
	}
	return g, nil
}

func (g *Graph) arcsAreEdges() bool {
	for v := uint32(0); g.Arcs != nil && int(v) < g.NumVertices(); v++ {
		for _, u := range g.Arcs.At(v) {
			if _, found := slices.BinarySearch(g.Neighbours(v), u); !found {
				return false
			}
		}
	}
	return true
}

// decoder yields zeros once it has failed, so callers check only at the end.
type decoder struct {
	data   []byte
	failed bool
}

func (d *decoder) fail() { d.data, d.failed = nil, true }

func (d *decoder) below(limit int) int {
	value, n := binary.Uvarint(d.data)
	if n <= 0 || limit <= 0 || value >= uint64(limit) {
		d.fail()
		return 0
	}
	d.data = d.data[n:]
	return int(value)
}

// count reads a number of things that each take a byte or more of what is left.
func (d *decoder) count() int { return d.below(len(d.data)) }

func (d *decoder) names() Names {
	starts, total := make([]int, d.count()+1), 0
	for i := 1; i < len(starts); i++ {
		total += d.count()
		starts[i] = total
	}
	if total > len(d.data) {
		d.fail()
		total = 0
	}
	text := string(d.data[:total])
	d.data = d.data[total:]
	return Names{Starts: OffsetsOf(starts), Text: text}
}

func (d *decoder) lists(vertices, limit int) Lists {
	l, at := Lists{Starts: NewOffsets(vertices), Values: make([]uint32, d.count())}, 0
	for range vertices {
		end := at + d.below(len(l.Values)-at+1)
		var ok bool
		if d.data, ok = ReadGaps(l.Values[at:end], d.data, limit); !ok {
			d.fail()
		}
		l.Starts.Append(end)
		at = end
	}
	if at < len(l.Values) {
		d.fail()
	}
	return l
}
