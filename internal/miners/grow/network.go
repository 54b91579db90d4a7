package grow

import (
	"context"
	"slices"

	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/internal/parallel"
	"github.com/cooma/cooma/internal/sorted"
	"github.com/cooma/cooma/internal/tuning"
	"github.com/cooma/cooma/internal/work"
)

// network is the vertices and edges that share enough items. A vertex goes by its rank among
// the roots, so those below a root are the banned ones.
type network struct {
	*work.Goal
	minItems uint32 // at least 1
	tuning   tuning.Settings

	missSteps int // what it takes to fetch the items of a vertex

	ids      []uint32 // by rank: the number in the graph
	chunks   []chunk
	ends     int // of the edges
	holdings int // the items of all the vertices

	// Where the instance has few items, each vertex has a row of bits over all of them.
	rows     []word
	rowWords int
}

// chunk is the ascending neighbours of chunkSize vertices. Chunks are made apart, on all cores.
type chunk struct {
	flat.Lists
	indexes []*index // nil if none has one
}

const chunkSize = 512

func (n *network) items(v uint32) []uint32      { return n.Graph.Items(n.ids[v]) }
func (n *network) neighbours(v uint32) []uint32 { return n.chunks[v/chunkSize].At(v % chunkSize) }

func (m *miner) build(ctx context.Context, goal *work.Goal, settings tuning.Settings) error {
	m.Goal, m.minItems, m.tuning = goal, uint32(min(max(goal.MinItems, 1), 1<<31)), settings
	ranks := m.rank()
	m.missSteps = 4 + min(len(m.ids)>>13, 20)
	m.chunks = make([]chunk, (len(m.ids)+chunkSize-1)/chunkSize)
	if words := wordsFor(m.Graph.NumItems()); words <= settings.RowWords*max(1, m.holdings/(32*len(m.ids)+1)) {
		m.rows, m.rowWords = make([]word, words*len(m.ids)), words
		err := parallel.Each(ctx, settings.Workers, len(m.chunks), func() func(int) { return m.fillRows })
		if err != nil {
			return err
		}
	}
	// The last chunks are the most work.
	err := parallel.Each(ctx, settings.Workers, len(m.chunks), func() func(int) {
		l := linker{itemView: itemView{miner: m}, ranks: ranks}
		return func(job int) { l.link(len(m.chunks) - 1 - job) }
	})
	for _, c := range m.chunks {
		m.ends += len(c.Values)
	}
	m.allowIndexes()
	return err
}

// unranked marks a vertex that is in no wanted connector.
const unranked = ^uint32(0)

// rank orders the vertices by their items and then by their numbers. One that every connector must contain comes first.
func (n *network) rank() []uint32 {
	ranks := make([]uint32, n.Graph.NumVertices())
	starts := make([]uint32, 2)
	var usable []uint32
	for v := range uint32(len(ranks)) {
		items := n.Graph.Items(v)
		key := len(items)
		if n.Anchors != nil {
			usable = n.AppendUsable(usable[:0], v)
			items, key = usable, key*sorted.Bit(v != n.Anchors[0])
		}
		if ranks[v] = unranked; len(items) > 0 && n.Enough(items) {
			starts = append(starts, make([]uint32, max(key+2-len(starts), 0))...)
			ranks[v], n.holdings = uint32(key), n.holdings+len(items)
			starts[key+1]++
		}
	}
	for key := 1; key < len(starts); key++ {
		starts[key] += starts[key-1]
	}
	n.ids = make([]uint32, starts[len(starts)-1])
	for v, key := range ranks {
		if key != unranked {
			ranks[v], n.ids[starts[key]] = starts[key], uint32(v)
			starts[key]++
		}
	}
	return ranks
}

func (n *network) span(chunk int) (from, to uint32) {
	return uint32(chunk * chunkSize), uint32(min((chunk+1)*chunkSize, len(n.ids)))
}

func (n *network) fillRows(chunk int) {
	for v, to := n.span(chunk); v < to; v++ {
		row := n.rows[int(v)*n.rowWords:]
		for _, item := range n.items(v) {
			setBit(row, item)
		}
	}
}

// linker finds the edges whose ends share enough items.
type linker struct {
	itemView
	ranks, kept []uint32
	found       [atOnce]contact
}

func (l *linker) link(number int) {
	c := &l.chunks[number]
	c.Lists = flat.NewLists(chunkSize, 0)
	c.Values = l.kept[:0]
	for v, to := l.span(number); v < to; v++ {
		start, shared := len(c.Values), 0
		l.focus(v)
		for ids := range slices.Chunk(l.Graph.Neighbours(l.ids[v]), atOnce) {
			for _, u := range l.share(ids) {
				if u.count >= l.minItems {
					c.Values, shared = append(c.Values, u.vertex), shared+int(u.count)
				}
			}
		}
		slices.Sort(c.Values[start:])
		if c.End(); len(c.Values)-start >= l.indexDegree() {
			if c.indexes == nil {
				c.indexes = make([]*index, chunkSize)
			}
			c.indexes[v%chunkSize] = &index{vertex: v, size: shared + 2*len(l.items(v))}
		}
	}
	l.kept, c.Values = c.Values, slices.Clone(c.Values)
}

// share returns those of some vertices of the graph that have a rank, with the counts of what they share with the root.
func (l *linker) share(ids []uint32) []contact {
	var ranks [atOnce]uint32
	var lists [atOnce][]uint32
	n := 0
	for _, id := range ids {
		if ranks[n] = l.ranks[id]; l.rows == nil {
			lists[n] = l.Graph.Items(id)
		}
		n += sorted.Bit(ranks[n] != unranked)
	}
	if l.rows != nil {
		return l.found[:filterRows(l.found[:], ranks[:n], l.rows, l.whole, 0)]
	}
	for _, items := range lists[:n] {
		l.touched += items[0]
	}
	for i, items := range lists[:n] {
		l.found[i] = contact{vertex: ranks[i], count: l.overlap(items)}
	}
	return l.found[:n]
}
