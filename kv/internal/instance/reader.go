package instance

import (
	"sync"
	"sync/atomic"

	"golang.org/x/text/unicode/norm"

	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/internal/natural"
)

// Reader answers as a graph.Graph does, but reads only the pieces that it needs: some
// microseconds each, so a pass over most of a part is better served by Load.
// It is safe for concurrent use. What it returns may be kept, and must not be changed.
type Reader struct {
	stored  *Stored
	explain func(error) error
	cache   cache

	whole  flat.Graph
	load   [parts]func() error
	loaded [parts]atomic.Bool
}

// NewReader reads a stored instance. Failures to read pass through explain.
func NewReader(stored *Stored, explain func(error) error) *Reader {
	r := &Reader{stored: stored, explain: explain, cache: cache{limit: cacheBytes}}
	r.whole.ItemsAbsent = stored.ItemsAbsent
	unpack := sync.OnceValue(func() error {
		g, err := stored.Unpack()
		if err == nil {
			r.whole = *g
			r.whole.ItemsAbsent = stored.ItemsAbsent
		}
		return explain(err)
	})
	for part := range parts {
		r.load[part] = unpack
		if stored.Pieces != nil {
			r.load[part] = sync.OnceValue(func() error {
				all, err := stored.whole(part, false)
				all.moveTo(&r.whole, part)
				r.loaded[part].Store(err == nil)
				return explain(err)
			})
		}
	}
	return r
}

// Load reads some parts whole, once, and from then on they answer the other methods too.
// The other parts of what it returns must not be touched.
func (r *Reader) Load(wanted ...Part) (*flat.Graph, error) {
	for _, part := range wanted {
		if err := r.load[r.stored.holding(part)](); err != nil {
			return nil, err
		}
	}
	return &r.whole, nil
}

// Names loads the names of the vertices or of the items.
func (r *Reader) Names(part Part) (*flat.Names, error) {
	_, err := r.Load(part)
	if part == ItemNames {
		return &r.whole.ItemNames, err
	}
	return &r.whole.VertexNames, err
}

// Whole loads all the parts.
func (r *Reader) Whole() (*flat.Graph, error) {
	return r.Load(VertexNames, ItemNames, Neighbours, Items, Arcs)
}

// Graph is Whole, as the public type.
func (r *Reader) Graph() (*graph.Graph, error) {
	g, err := r.Whole()
	if err != nil {
		return nil, err
	}
	return flat.Public[graph.Graph](g), nil
}

// InPieces reports whether lookups in a part go to the store. If not, they cost as
// much as Load, which is then the faster way.
func (r *Reader) InPieces(part Part) bool {
	return r.stored.Pieces != nil && !r.loaded[r.stored.holding(part)].Load()
}

// Degrees returns where each list of neighbours would begin, at a fraction of the memory of those lists.
func (r *Reader) Degrees() (*flat.Offsets, error) {
	if r.InPieces(Neighbours) {
		all, err := r.stored.whole(Neighbours, true)
		return &all.starts, r.explain(err)
	}
	_, err := r.Load(Neighbours)
	return &r.whole.Adjacency.Starts, err
}

// Entry returns the name of a vertex or an item, or the ascending list of a vertex.
func (r *Reader) Entry(part Part, i uint32) (name string, list []uint32, err error) {
	if part = r.stored.holding(part); !r.InPieces(part) {
		in, err := r.Load(part)
		if err == nil {
			name, list = EntryOf(in, part, i)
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
	name, list = EntryOf(&d.entries, part, i-d.first)
	return name, list, nil
}

func (r *Reader) read(part Part, i uint32) (d *decoded, err error) {
	err = r.stored.one(part, i, func(p piece) bool {
		d = &decoded{first: uint32(p.first), last: uint32(p.first + p.count - 1), bytes: 384 + 4*(p.count+p.length)}
		into := newContents(part, p.count, p.length, false)
		p.first, p.start = 0, 0
		ok := r.stored.decode(&into, part, p)
		into.moveTo(&d.entries, part)
		return ok
	})
	return d, err
}

// Find returns the number of the vertex or the item with this name, if there is one.
func (r *Reader) Find(names Part, name string) (at uint32, found bool, err error) {
	name = norm.NFC.String(name)
	for end := uint32(r.stored.entries(names)); at < end; {
		middle := at + (end-at)/2
		switch there, _, err := r.Entry(names, middle); {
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

// EntryOf is Reader.Entry for a part that is loaded.
func EntryOf(in *flat.Graph, part Part, i uint32) (name string, list []uint32) {
	switch part {
	case VertexNames:
		return in.VertexNames.At(i), nil
	case ItemNames:
		return in.ItemNames.At(i), nil
	case Items:
		return "", in.Holdings.At(i)
	}
	if part == Arcs && in.Arcs != nil {
		return "", in.Arcs.At(i)
	}
	return "", in.Adjacency.At(i)
}
