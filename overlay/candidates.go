package overlay

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/cooma/cooma/internal/sorted"
	"github.com/cooma/cooma/overlay/internal/bitrow"
	"github.com/cooma/cooma/overlay/internal/cover"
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
	at    int // in columns or in lists; for a connector that is a bitmap, its own column
	size  int
}

// findSparse adds the sparse base connectors numbered from first on that hold
// at least leastSize of the vertices, but not all. Done is as in [cover.Counter.Count].
func (c *candidates) findSparse(
	bases *cover.Cover, counter *cover.Counter, vertices []uint32, first, done uint32, leastSize int,
) {
	if leastSize > bases.WidestSparse() {
		return
	}
	counter.Count(bases, vertices, first, done)
	dense, total := len(c.list), 0
	const unwanted = math.MaxUint32
	for entry, id := range counter.IDs {
		size := int(counter.Counts[entry])
		if counter.Counts[entry] = unwanted; size >= leastSize && size < len(vertices) {
			counter.Counts[entry] = uint32(len(c.list))
			c.list = append(c.list, candidate{id: id, at: total})
			total += size
		}
	}
	c.lists = sorted.Resized(c.lists, total)
	for _, h := range counter.Hits {
		if i := counter.Counts[h.Entry]; i != unwanted {
			// The hits of hubs come last, out of their order.
			one := &c.list[i]
			at := one.at + one.size
			for ; at > one.at && c.lists[at-1] > h.Place; at-- {
				c.lists[at] = c.lists[at-1]
			}
			c.lists[at] = h.Place
			one.size++
		}
	}
	if len(c.list) > dense {
		slices.SortFunc(c.list, func(a, b candidate) int { return cmp.Compare(a.id, b.id) })
	}
}

// findDense does the same for the dense ones, from a column on.
func (c *candidates) findDense(d *cover.Dense, vertices []uint32, first, leastSize int) {
	if first == len(d.IDs) {
		return
	}
	c.width = bitrow.WordsFor(len(vertices))
	c.columns = sorted.Resized(c.columns, (d.Height-first>>6)<<6*c.width)
	for k := first >> 6; k < d.Height; k++ {
		wanted := bitrow.Onward(first, k) &^ bitrow.Onward(len(d.IDs), k)
		d.TransposeWord(c.columns[(k-first>>6)<<6*c.width:], vertices, k, wanted)
	}
	for column := first; column < len(d.IDs); column++ {
		at := (column - first&^63) * c.width
		if size := bitrow.Set(c.columns[at:][:c.width]).Count(); size >= leastSize && size < len(vertices) {
			c.list = append(c.list, candidate{d.IDs[column], true, at, size})
		}
	}
}

// pick returns, in scratch, those of the values that stand at the places which a candidate holds.
func (c *candidates) pick(scratch []uint32, one candidate, values []uint32) []uint32 {
	picked := sorted.Resized(scratch, one.size)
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
