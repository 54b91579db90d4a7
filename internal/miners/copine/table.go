package copine

import (
	"sync"
	"sync/atomic"
)

// place is where a task comes in the sequential order of the search.
type place struct{ start, id uint64 }

func (p place) after(q place) bool { return p.start > q.start || (p.start == q.start && p.id > q.id) }

// table remembers, for each vertex, the itemsets of the sets that it ended.
//
// If an earlier set ended in v and shared all that the present one shares, their
// union is connected and shares as much, so nothing grown from the present set
// is closed. A later entry proves no such thing. Forgetting costs only pruning.
type table struct {
	rows      []row
	freeWords atomic.Int64 // words that rows may yet take
}

// row holds entries end to end: a place, then one bit for each item of the vertex.
type row struct {
	sync.Mutex
	words []uint64
}

const placeWords = 2

func newTable(vertices, bytes int) *table {
	t := &table{rows: make([]row, vertices)}
	t.freeWords.Store(int64(bytes / 8))
	return t
}

// visit reports whether an entry that is not after at holds the itemset. If none does, it adds one.
func (t *table) visit(v uint32, at place, itemset []uint64) (pruned bool) {
	r, width := &t.rows[v], placeWords+len(itemset)
	r.Lock()
	defer r.Unlock()
	// The latest entries are the likeliest to match.
	for i := len(r.words) - width; i >= 0; i -= width {
		if entry := r.words[i : i+width]; subset(itemset, entry[placeWords:]) && !placeOf(entry).after(at) {
			return true
		}
	}
	kept := 0
	for i := 0; i < len(r.words); i += width {
		entry := r.words[i : i+width]
		if !subset(entry[placeWords:], itemset) || at.after(placeOf(entry)) && at.start <= entry[0]+staleAfter {
			if kept != i {
				copy(r.words[kept:], entry)
			}
			kept += width
		}
	}
	if r.words = r.words[:kept]; t.reserve(r, width) {
		r.words = append(append(r.words, at.start, at.id), itemset...)
	}
	return false
}

// staleAfter is how many start vertices back an entry may still serve a running
// task that the entry which holds it would come too late for.
const staleAfter = 64

func placeOf(entry []uint64) place { return place{entry[0], entry[1]} }

func subset(a, b []uint64) bool {
	for k, word := range a {
		if word&^b[k] != 0 {
			return false
		}
	}
	return true
}

// reserve grows a full row while the budget lasts, and then forgets its older half.
func (t *table) reserve(r *row, width int) bool {
	if len(r.words)+width <= cap(r.words) {
		return true
	}
	more := max(width, len(r.words))
	if t.freeWords.Add(-int64(more)) >= 0 {
		r.words = append(make([]uint64, 0, len(r.words)+more), r.words...)
		return true
	}
	t.freeWords.Add(int64(more))
	forgotten := (len(r.words)/width + 1) / 2 * width
	r.words = r.words[:copy(r.words, r.words[forgotten:])]
	return forgotten > 0
}
