package grow

import (
	"math/bits"

	"github.com/cooma/cooma/internal/sorted"
)

// word is 128 items. Most roots have no more, and are then searched without a loop over words.
type word struct{ low, high uint64 }

const wordBits = 128

func wordsFor(bits int) int { return (bits + wordBits - 1) / wordBits }

// single is the word that has one bit of a row. Shifts beyond 63 give 0.
func single(bit uint32) word { return word{1 << (bit % wordBits), 1 << (bit%wordBits - 64)} }

func (a word) and(b word) word    { return word{a.low & b.low, a.high & b.high} }
func (a word) or(b word) word     { return word{a.low | b.low, a.high | b.high} }
func (a word) within(b word) bool { return a.low&^b.low|a.high&^b.high == 0 }
func (a word) empty() bool        { return a.low|a.high == 0 }
func (a word) count() uint32      { return uint32(bits.OnesCount64(a.low) + bits.OnesCount64(a.high)) }

func setBit(row []word, bit uint32)      { row[bit/wordBits] = row[bit/wordBits].or(single(bit)) }
func hasBit(row []word, bit uint32) bool { return single(bit).within(row[bit/wordBits]) }

// folded is the words of a row ORed into one, which is a quick first test of what a set holds.
type folded struct {
	fold      word
	ambiguous word // the bits that stand for several items
}

func (f folded) with(items word) folded {
	return folded{f.fold.or(items), f.ambiguous.or(f.fold.and(items))}
}

func foldRow(row []word) (f folded) {
	for _, items := range row {
		f = f.with(items)
	}
	return f
}

// contact is a vertex beside a connector, and what it holds of a set of items. Its fold says
// exactly which, but for the bits that are ambiguous in the set's own.
type contact struct {
	fold   word
	vertex uint32
	count  uint32
}

func (c *contact) add(bit uint32) { c.fold, c.count = c.fold.or(single(bit)), c.count+1 }

func meetRow(v uint32, row, set []word) contact {
	c := contact{vertex: v}
	for k, items := range row[:len(set)] {
		items = items.and(set[k])
		c.fold, c.count = c.fold.or(items), c.count+items.count()
	}
	return c
}

// lastSuperset returns the place of the last contact whose fold holds this one, or -1.
func lastSuperset(contacts []contact, fold word) int {
	i := len(contacts) - 1
	for i >= 0 && !fold.within(contacts[i].fold) {
		i--
	}
	return i
}

// The loops below write each contact before they know whether to keep it,
// as a branch on that would be mispredicted half the time.

// filterFolds puts in dst the contacts that hold at least need of a set that has no ambiguous bit, and counts them.
func filterFolds(dst, contacts []contact, set word, need uint32) (n int) {
	for i := range contacts {
		fold := contacts[i].fold.and(set)
		count := fold.count()
		dst[n] = contact{fold, contacts[i].vertex, count}
		n += sorted.Bit(count >= need)
	}
	return n
}

// filterRows is filterFolds for vertices whose rows lie end to end.
func filterRows(dst []contact, vertices []uint32, rows, set []word, need uint32) (n int) {
	if len(set) == 1 {
		for _, v := range vertices {
			fold := rows[v].and(set[0])
			count := fold.count()
			dst[n] = contact{fold, v, count}
			n += sorted.Bit(count >= need)
		}
		return n
	}
	for _, v := range vertices {
		c := meetRow(v, rows[int(v)*len(set):], set)
		dst[n] = c
		n += sorted.Bit(c.count >= need)
	}
	return n
}

// marks has two bits for each vertex: all that a worker needs in proportion to the graph.
type marks []uint64

const (
	met    = 1 // it is in the connector, or has been in the frontier of one on the path
	inside = 2 // it is in the connector, and its edges are counted

	marksPerWord = 32
)

func (m marks) at(v uint32) uint64          { return m[v/marksPerWord] >> (v % marksPerWord * 2) & 3 }
func (m marks) set(v uint32, mark uint64)   { m[v/marksPerWord] |= mark << (v % marksPerWord * 2) }
func (m marks) unset(v uint32, mark uint64) { m[v/marksPerWord] &^= mark << (v % marksPerWord * 2) }
