package overlay

import (
	"math/bits"
	"slices"

	"github.com/cooma/cooma/internal/sorted"
)

// denseRows says which of the largest base connectors hold each vertex, as a row of bits.
type denseRows struct {
	ids    []uint32 // of each column, ascending
	height int      // words in a row
	rows   []uint64

	weights []uint32
	heavy   bitset // the columns whose weight is not 1
}

// denseShare is the share of the vertices from which bits are hardly larger than lists.
const denseShare = 64

// choose takes the base connectors with that share, and enough of the next largest to fill a word.
func (d *denseRows) choose(c *cover, vertices, most int) {
	var bySize [33]int
	large := 0
	for id := range uint32(len(c.block)) {
		bySize[bits.Len(uint(c.members.Size(id)))]++
		large += sorted.Bit(c.members.Size(id)*denseShare >= vertices)
	}
	wanted := min(64*max(wordsFor(large), 1), most, len(c.block))
	length := len(bySize)
	for n := 0; n < wanted; n += bySize[length] {
		length--
	}
	for id := range uint32(len(c.block)) {
		if bits.Len(uint(c.members.Size(id))) >= length {
			d.ids = append(d.ids, id)
		}
	}
	slices.SortFunc(d.ids, func(a, b uint32) int { return c.members.Size(b) - c.members.Size(a) })
	d.ids, d.height = d.ids[:wanted], wordsFor(wanted)
	slices.Sort(d.ids)
}

func (d *denseRows) fill(c *cover, vertices int) {
	d.rows, d.heavy = make([]uint64, vertices*d.height), make(bitset, d.height)
	for column, id := range d.ids {
		for _, v := range c.members.At(id) {
			d.row(v).set(column)
		}
		if d.weights = append(d.weights, c.weight[id]); c.weight[id] != 1 {
			d.heavy.set(column)
		}
	}
}

func (d *denseRows) row(v uint32) bitset { return d.rows[int(v)*d.height:][:d.height] }

// firstFrom returns the first column whose base connector is numbered from id on.
func (d *denseRows) firstFrom(id uint32) int {
	column, _ := slices.BinarySearch(d.ids, id)
	return column
}

// from returns, in room, the columns whose base connectors are numbered from id on.
func (d *denseRows) from(room bitset, id uint32) bitset {
	columns, first := resized(room, d.height), d.firstFrom(id)
	for k := range columns {
		columns[k] = onward(first, k)
	}
	return columns
}

// appendCommon appends the base connectors that hold all the vertices.
func (d *denseRows) appendCommon(ids, vertices []uint32) []uint32 {
	for k := range d.height {
		word, rows, height := ^uint64(0), d.rows[k:], d.height
		for _, v := range vertices {
			if word &= rows[int(v)*height]; word == 0 {
				break
			}
		}
		for ; word != 0; word &= word - 1 {
			ids = append(ids, d.ids[k<<6|bits.TrailingZeros64(word)])
		}
	}
	return ids
}

// cutting returns, in room, the columns that hold two or more of the vertices, but not all.
func (d *denseRows) cutting(room bitset, vertices []uint32) bitset {
	columns := resized(room, d.height)
	for k := range columns {
		once, twice, all := uint64(0), uint64(0), ^uint64(0)
		for _, v := range vertices {
			word := d.rows[int(v)*d.height+k]
			once, twice, all = once|word, twice|once&word, all&word
		}
		columns[k] = twice &^ all
	}
	return columns
}

// sharedWeight returns the items that those of the columns stand for which hold all three vertices.
func (d *denseRows) sharedWeight(u, v, w uint32, columns bitset) (items int) {
	a, b, c := d.row(u)[:len(columns)], d.row(v)[:len(columns)], d.row(w)[:len(columns)]
	for k, word := range columns {
		word &= a[k] & b[k] & c[k]
		items += bits.OnesCount64(word)
		for word &= d.heavy[k]; word != 0; word &= word - 1 {
			items += int(d.weights[k<<6|bits.TrailingZeros64(word)]) - 1
		}
	}
	return items
}

// transposeWord turns word k of the vertices' rows into the wanted ones of 64 columns over their places, end to end in dst.
func (d *denseRows) transposeWord(dst []uint64, vertices []uint32, k int, wanted uint64) {
	var s square
	width := wordsFor(len(vertices))
	for at := range width {
		s.load(d.rows[k:], d.height, wordOf(vertices, at))
		for rest := wanted; rest != 0; rest &= rest - 1 {
			column := bits.TrailingZeros64(rest) & 63
			dst[column*width+at] = s[column]
		}
	}
}
