package overlay

import (
	"math"
	"math/bits"

	"github.com/cooma/cooma/internal/sorted"
	"github.com/cooma/cooma/overlay/internal/bitrow"
)

// frame is a connector X with its vertices renumbered from 0, and the base
// connectors that cut it as columns of bits over those numbers. The first
// columns are excluded: whatever they hold is found elsewhere. The rest are the
// candidates that X has yet to be overlaid on.
type frame struct {
	vertices  []uint32
	width     int        // words in a set of vertices
	adjacency []uint64   // one set for each vertex
	lowerEnds bitrow.Set // the vertices that have a greater neighbour; around a hub they are few
	columns   []uint64   // one set for each column
	weights   []uint32   // items that each column stands for
	excluded  int

	matrix
}

func (f *frame) neighbours(v int) bitrow.Set { return f.adjacency[v*f.width:][:f.width] }
func (f *frame) column(c int) bitrow.Set     { return f.columns[c*f.width:][:f.width] }

// reset makes the frame an empty one over the vertices that it has been given.
func (f *frame) reset(columns int) {
	f.width = bitrow.WordsFor(len(f.vertices))
	f.adjacency = sorted.Zeroed(f.adjacency, len(f.vertices)*f.width)
	f.columns, f.lowerEnds = sorted.Zeroed(f.columns, columns*f.width), sorted.Zeroed(f.lowerEnds, f.width)
}

func (f *frame) addEdge(lesser, greater int) {
	f.adjacency[lesser*f.width+greater>>6] |= 1 << (greater & 63)
	f.adjacency[greater*f.width+lesser>>6] |= 1 << (lesser & 63)
	f.lowerEnds.Set(lesser)
}

func (w *worker) frameAt(depth int) *frame {
	if depth == len(w.frames) {
		w.frames = append(w.frames, new(frame))
	}
	return w.frames[depth]
}

// restrict makes child the frame of f's current component, with the columns in
// f.live. Those up to and including position at become excluded.
func (f *frame) restrict(child *frame, at int) {
	child.weights, child.excluded = child.weights[:0], 0
	for position := range f.live.All() {
		f.renumbered[position] = uint32(len(child.weights))
		child.weights = append(child.weights, f.weights[f.order[position]])
		if position <= at {
			child.excluded++
		}
	}
	child.vertices = append(child.vertices[:0], f.component.IDs...)
	child.reset(len(child.weights))
	bitrow.Spread(child.columns, f.rows, f.component.Members, f.live, f.renumbered)
	f.restrictAdjacency(child)
}

// restrictAdjacency copies the component's edges. Many are moved as a matrix, which is its own transpose.
// A few are moved one by one, each from its lesser end.
func (f *frame) restrictAdjacency(child *frame) {
	for i, v := range f.component.Members {
		f.place[v] = uint32(i)
	}
	if bitrow.SquaresBeat(f.edges, f.width*child.width) && f.edges > len(f.component.Members) {
		bitrow.Spread(child.adjacency, f.adjacency, f.component.Members, f.component.Set, f.place)
		child.lowerEnds.Fill(len(f.component.Members))
		return
	}
	for at, members := range f.component.Set {
		for lowerEnds := members & f.lowerEnds[at]; lowerEnds != 0; lowerEnds &= lowerEnds - 1 {
			v := at<<6 | bits.TrailingZeros64(lowerEnds)
			row, from, greater := f.neighbours(v), int(f.place[v]), lowerEnds^-lowerEnds
			for k := at; k < len(row); k, greater = k+1, math.MaxUint64 {
				for word := row[k] & f.component.Set[k] & greater; word != 0; word &= word - 1 {
					child.addEdge(from, int(f.place[k<<6|bits.TrailingZeros64(word)]))
				}
			}
		}
	}
}
