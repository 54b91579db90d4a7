package overlay

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
)

// candidates is the later base connectors that cut one wide connector, with what each
// holds of it: a column of bits for the dense ones, and a list for the sparse.
type candidates struct {
	list    []candidate // ascending
	columns []uint64
	width   int // words in a column
	lists   []uint32
}

type candidate struct {
	id    uint32
	dense bool
	at    int // in columns or in lists
	size  int
}

// find lists the base connectors numbered from first on that hold at least least of the vertices, but not all.
func (c *candidates) find(cover *cover, tally *tally, vertices []uint32, first uint32, least int) {
	c.list = c.list[:0]
	c.findDense(&cover.dense, vertices, cover.dense.firstFrom(first), least)
	if least > cover.widestSparse {
		return
	}
	tally.count(cover, vertices, first)
	dense, total := len(c.list), 0
	const unwanted = math.MaxUint32
	for entry, id := range tally.ids {
		size := int(tally.counts[entry])
		if tally.counts[entry] = unwanted; size >= least && size < len(vertices) {
			tally.counts[entry] = uint32(len(c.list))
			c.list = append(c.list, candidate{id: id, at: total})
			total += size
		}
	}
	c.lists = resized(c.lists, total)
	for _, h := range tally.hits {
		if i := tally.counts[h.entry]; i != unwanted {
			// The hits of one vertex come last, out of their order.
			one := &c.list[i]
			at := one.at + one.size
			for ; at > one.at && c.lists[at-1] > h.place; at-- {
				c.lists[at] = c.lists[at-1]
			}
			c.lists[at] = h.place
			one.size++
		}
	}
	if len(c.list) > dense {
		slices.SortFunc(c.list, func(a, b candidate) int { return cmp.Compare(a.id, b.id) })
	}
}

func (c *candidates) findDense(d *denseRows, vertices []uint32, first, least int) {
	if first == len(d.ids) {
		return
	}
	c.width = wordsFor(len(vertices))
	c.columns = resized(c.columns, (d.height-first>>6)<<6*c.width)
	for k := first >> 6; k < d.height; k++ {
		d.transposeWord(c.columns[(k-first>>6)<<6*c.width:], vertices, k, onward(first, k)&^onward(len(d.ids), k))
	}
	for column := first; column < len(d.ids); column++ {
		at := (column - first&^63) * c.width
		if size := bitset(c.columns[at:][:c.width]).count(); size >= least && size < len(vertices) {
			c.list = append(c.list, candidate{d.ids[column], true, at, size})
		}
	}
}

// pick returns, in room, those of the values that stand at the places which a candidate holds.
func (c *candidates) pick(room []uint32, one candidate, values []uint32) []uint32 {
	picked := resized(room, one.size)
	if !one.dense {
		for i, place := range c.lists[one.at:][:one.size] {
			picked[i] = values[place]
		}
		return picked
	}
	n := 0
	for k, word := range c.columns[one.at:][:c.width] {
		for part := values[k<<6:]; word != 0; word &= word - 1 {
			picked[n] = part[bits.TrailingZeros64(word)]
			n++
		}
	}
	return picked
}
