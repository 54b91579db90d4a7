package overlay

import (
	"slices"

	"github.com/cooma/cooma/internal/sorted"
	"github.com/cooma/cooma/overlay/internal/region"
)

const singlesPerBatch = 256

// emitSingles settles one batch of vertices. One is a connector when no
// neighbour holds all its items, as is sure when it is a base connector.
func (w *worker) emitSingles(first uint32) {
	g := w.Graph
	for v := first; v < min(first+singlesPerBatch, uint32(g.NumVertices())); v++ {
		items := g.Items(v)
		if w.holders = append(w.holders[:0], v); len(items) == 0 || !w.Enough(items) || !w.Fits(w.holders) {
			continue
		}
		if w.Lone().Has(int(v)) || !w.absorbed(v) {
			w.host.Emit(w.holders, 0, len(items))
		}
	}
}

// absorbed reports whether a neighbour holds all the items of v. One word of their rows rules out
// most, in a loop without a branch, whose cache misses therefore overlap.
func (m *miner) absorbed(v uint32) bool {
	g, rows, height := m.Graph, m.Dense().Rows, m.Dense().Height
	holdsAll := func(u uint32) bool { return sorted.Subset(g.Items(v), g.Items(u)) }
	if height == 0 {
		return slices.ContainsFunc(g.Neighbours(v), holdsAll)
	}
	own := rows[int(v+1)*height-1]
	for neighbours := range slices.Chunk(g.Neighbours(v), region.AtOnce/2) {
		var likely [region.AtOnce / 2]uint32
		n := 0
		for _, u := range neighbours {
			likely[n] = u
			n += sorted.Bit(own&^rows[int(u+1)*height-1] == 0)
		}
		if slices.ContainsFunc(likely[:n], holdsAll) {
			return true
		}
	}
	return false
}
