package cover

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/RoaringBitmap/roaring/v2"

	"github.com/cooma/cooma/internal/prefetch"
	"github.com/cooma/cooma/internal/sorted"
	"github.com/cooma/cooma/overlay/internal/bitrow"
)

// Dense is the largest base connectors: each as a roaring bitmap, and those that hold each vertex as a row of bits.
type Dense struct {
	IDs     []uint32 // of each column, ascending
	Bitmaps []*roaring.Bitmap
	before  []int // the sum of the sizes before each column, and of all
	Height  int   // words in a row
	Rows    []uint64

	Weights  []uint32
	weighted bitrow.Set // the columns whose weight is not 1
}

// denseShare is the share of the vertices from which bits are hardly larger than lists.
const denseShare = 64

// choose takes the base connectors with that share, and enough of the next largest to fill a word.
func (d *Dense) choose(list []base, vertices, most int) {
	var bySize [33]int
	large := 0
	for _, one := range list {
		bySize[bits.Len32(one.size)]++
		large += sorted.Bit(int(one.size)*denseShare >= vertices)
	}
	wanted := min(64*max(bitrow.WordsFor(large), 1), most, len(list))
	length := len(bySize)
	for n := 0; n < wanted; n += bySize[length] {
		length--
	}
	for id, one := range list {
		if bits.Len32(one.size) >= length {
			d.IDs = append(d.IDs, uint32(id))
		}
	}
	slices.SortFunc(d.IDs, func(a, b uint32) int { return cmp.Compare(list[b].size, list[a].size) })
	d.IDs, d.Height, d.before = d.IDs[:wanted], bitrow.WordsFor(wanted), make([]int, wanted+1)
	slices.Sort(d.IDs)
	for column, id := range d.IDs {
		d.before[column+1] = d.before[column] + int(list[id].size)
	}
}

func (d *Dense) fill(b *bases, vertices int) {
	d.Rows, d.weighted = make([]uint64, vertices*d.Height), make(bitrow.Set, d.Height)
	for column, id := range d.IDs {
		one := b.list[id]
		rows, height, bit := d.Rows[column>>6:], d.Height, uint64(1)<<(column&63)
		for _, v := range b.members(one) {
			rows[int(v)*height] |= bit
		}
		d.Bitmaps = append(d.Bitmaps, bitrow.Roaring(b.members(one)))
		if d.Weights = append(d.Weights, one.weight); one.weight != 1 {
			d.weighted.Set(column)
		}
	}
}

// Row returns the columns that hold v.
func (d *Dense) Row(v uint32) bitrow.Set { return d.Rows[int(v)*d.Height:][:d.Height] }

// Prefetch asks for the rows of some vertices.
func (d *Dense) Prefetch(vertices []uint32) { prefetch.Rows(d.Rows, d.Height, vertices) }

// FirstFrom returns the first column whose base connector is numbered from id on.
func (d *Dense) FirstFrom(id uint32) int {
	column, _ := slices.BinarySearch(d.IDs, id)
	return column
}

// From returns, in scratch, the columns whose base connectors are numbered from id on.
func (d *Dense) From(scratch bitrow.Set, id uint32) bitrow.Set {
	columns, first := sorted.Resized(scratch, d.Height), d.FirstFrom(id)
	for k := range columns {
		columns[k] = bitrow.Onward(first, k)
	}
	return columns
}

// common returns, in scratch, the base connectors that hold all the vertices, of which there are at least floor.
func (d *Dense) common(scratch, vertices []uint32, floor int) []uint32 {
	// A few vertices mostly leave only the floor. The loop below notices that only in the last word.
	const few = 48
	if len(vertices) > 2*few && d.Height > 1 {
		if scratch = d.common(scratch, vertices[:few], floor); len(scratch) == floor {
			return scratch
		}
	}
	ids := scratch[:0]
	for k := range d.Height {
		word, rows, height, sure := ^uint64(0), d.Rows[k:], d.Height, 0
		if k == height-1 {
			sure = max(floor-len(ids), 0)
		}
		for _, v := range vertices {
			if word &= rows[int(v)*height]; bits.OnesCount64(word) == sure {
				break
			}
		}
		for ; word != 0; word &= word - 1 {
			ids = append(ids, d.IDs[k<<6|bits.TrailingZeros64(word)])
		}
	}
	return ids
}

// Cutting returns, in scratch, the columns that hold two or more of the vertices, but not all.
func (d *Dense) Cutting(scratch bitrow.Set, vertices []uint32) bitrow.Set {
	columns := sorted.Resized(scratch, d.Height)
	for k := range columns {
		once, twice, all := uint64(0), uint64(0), ^uint64(0)
		for _, v := range vertices {
			word := d.Rows[int(v)*d.Height+k]
			once, twice, all = once|word, twice|once&word, all&word
		}
		columns[k] = twice &^ all
	}
	return columns
}

// SharedWeight returns the items that those of the columns stand for which hold all three vertices.
func (d *Dense) SharedWeight(u, v, w uint32, columns bitrow.Set) (items int) {
	a, b, c := d.Row(u)[:len(columns)], d.Row(v)[:len(columns)], d.Row(w)[:len(columns)]
	for k, word := range columns {
		word &= a[k] & b[k] & c[k]
		items += bits.OnesCount64(word)
		for word &= d.weighted[k]; word != 0; word &= word - 1 {
			items += int(d.Weights[k<<6|bits.TrailingZeros64(word)]) - 1
		}
	}
	return items
}

// TransposeWord turns word k of the vertices' rows into the wanted ones of 64 columns over their places,
// end to end in dst.
func (d *Dense) TransposeWord(dst []uint64, vertices []uint32, k int, wanted uint64) {
	var s bitrow.Square
	width := bitrow.WordsFor(len(vertices))
	for at := range width {
		s.Load(d.Rows[k:], d.Height, bitrow.WordOf(vertices, at))
		for rest := wanted; rest != 0; rest &= rest - 1 {
			column := bits.TrailingZeros64(rest) & 63
			dst[column*width+at] = s[column]
		}
	}
}
