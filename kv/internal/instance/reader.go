package instance

import (
	"sync"
	"sync/atomic"

	"golang.org/x/text/unicode/norm"

	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/internal/natural"
)

// Reader answers as a graph.Graph does, but reads only the pieces that it needs: some
// microseconds each, so a pass over most of the graph is better served by Graph.
// It is safe for concurrent use. What it returns may be kept, and must not be changed.
type Reader struct {
	stored  *Stored
	explain func(error) error
	load    func() (*graph.Graph, error)
	whole   atomic.Pointer[graph.Graph]
	cache   cache
}

// NewReader reads the pieces of stored or, if that is nil, the graph that load returns.
// Failures to read a piece pass through explain.
func NewReader(stored *Stored, load func() (*graph.Graph, error), explain func(error) error) *Reader {
	r := &Reader{stored: stored, explain: explain, cache: cache{limit: cacheBytes}}
	r.load = sync.OnceValues(func() (*graph.Graph, error) {
		g, err := load()
		r.whole.Store(g)
		return g, err
	})
	return r
}

// Graph reads the whole instance, once. From then on it answers the other methods too.
func (r *Reader) Graph() (*graph.Graph, error) { return r.load() }

// InPieces reports whether lookups go to the store. If not, they cost as much as Graph, which is then the faster way.
func (r *Reader) InPieces() bool { return r.stored != nil && r.whole.Load() == nil }

// VertexName returns the name of a vertex.
func (r *Reader) VertexName(v uint32) (string, error) { return r.name(VertexNames, v) }

// ItemName returns the name of an item.
func (r *Reader) ItemName(item uint32) (string, error) { return r.name(ItemNames, item) }

// Neighbours returns the vertices adjacent to v, in ascending order.
func (r *Reader) Neighbours(v uint32) ([]uint32, error) { return r.list(Neighbours, v) }

// Items returns the items that v holds, in ascending order.
func (r *Reader) Items(v uint32) ([]uint32, error) { return r.list(Items, v) }

// Vertex returns the number of the vertex with this name, if there is one.
func (r *Reader) Vertex(name string) (v uint32, found bool, err error) {
	return r.find(VertexNames, name, (*graph.Graph).Vertex)
}

// Item returns the number of the item with this name, if there is one.
func (r *Reader) Item(name string) (item uint32, found bool, err error) {
	return r.find(ItemNames, name, (*graph.Graph).Item)
}

func (r *Reader) name(part Part, i uint32) (string, error) {
	name, _, err := r.entry(part, i)
	return name, err
}

func (r *Reader) list(part Part, v uint32) ([]uint32, error) {
	_, list, err := r.entry(part, v)
	return list, err
}

func (r *Reader) entry(part Part, i uint32) (name string, list []uint32, err error) {
	if !r.InPieces() {
		g, err := r.Graph()
		if err == nil {
			name, list = entryOf(g, part, i)
		}
		return name, list, err
	}
	d := r.cache.find(part, i)
	if d == nil {
		if d, err = r.read(part, i); err != nil {
			return "", nil, r.explain(err)
		}
		r.cache.add(part, d)
	}
	if i -= d.first; part < Neighbours {
		return d.string()[d.starts[i]:d.starts[i+1]], nil, nil
	}
	return "", d.values[d.starts[i]:d.starts[i+1]:d.starts[i+1]], nil
}

func (r *Reader) read(part Part, i uint32) (d *decoded, err error) {
	err = r.stored.one(part, i, func(p piece) bool {
		d = &decoded{newContents(part, p.count, p.length), uint32(p.first), uint32(p.first + p.count - 1)}
		p.first, p.start = 0, 0
		return r.stored.decode(&d.contents, part, p)
	})
	return d, err
}

func (r *Reader) find(part Part, name string, inGraph func(*graph.Graph, string) (uint32, bool)) (at uint32, found bool, err error) {
	if !r.InPieces() {
		g, err := r.Graph()
		if err == nil {
			at, found = inGraph(g, name)
		}
		return at, found, err
	}
	name = norm.NFC.String(name)
	for end := uint32(r.stored.entries(part)); at < end; {
		middle := at + (end-at)/2
		switch there, err := r.name(part, middle); {
		case err != nil || there == name:
			return middle, err == nil, err
		case natural.Compare(there, name) < 0:
			at = middle + 1
		default:
			end = middle
		}
	}
	return at, false, nil
}
