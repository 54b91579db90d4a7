package grow

import (
	"math/bits"
	"slices"

	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/internal/sorted"
)

// A hub is in the connectors of many roots, none of which may pay for all its neighbours.
// It is passed in two goes: to close a set, and then, if that succeeds, for the frontier.

// holding is the neighbours of a hub that hold the item of one bit.
type holding struct {
	bit    uint32
	places []uint32
}

// hubAt returns the index of a hub, unless its lists take longer to find than its neighbours do to pass.
func (w *worker) hubAt(v uint32, degree int, f *frame) *flat.Lists {
	if degree < w.tuning.HubDegree/8*int(f.count) {
		return nil
	}
	return w.indexOf(v)
}

// holdings returns those of each of a frame's items, the rarest first.
func (w *worker) holdings(hub uint32, f *frame) []holding {
	items, holders, lists := w.items(hub), w.indexOf(hub), w.lists[:0]
	for k, both := range w.shared(f) {
		for half, set := range [...]uint64{both.low, both.high} {
			for ; set != 0; set &= set - 1 {
				bit := uint32(k*wordBits + half*64 + bits.TrailingZeros64(set))
				place, _ := slices.BinarySearch(items, w.item(bit))
				lists = append(lists, holding{bit, holders.At(uint32(place))})
			}
		}
	}
	slices.SortFunc(lists, func(a, b holding) int { return len(a.places) - len(b.places) })
	w.lists, w.steps = lists, w.steps+32*len(lists)
	return lists
}

// scanPlaces is scan for some of a hub's neighbours.
func (w *worker) scanPlaces(hub uint32, places []uint32, f *frame, need uint32) (edges int, ok bool) {
	neighbours := w.neighbours(hub)
	for len(places) > 0 {
		var some [atOnce]uint32
		n := min(len(places), atOnce)
		for i, place := range places[:n] {
			some[i] = neighbours[place]
		}
		more, ok := w.scan(some[:n], f, need)
		if !ok {
			return 0, false
		}
		edges, places = edges+more, places[n:]
	}
	return edges, true
}

// scanHub completes the frontier of a closed set. A neighbour matters only if it holds an item beyond
// the commonest few, or it would have too few; and only if it holds one that a given banned neighbour lacks.
func (w *worker) scanHub(hub uint32, f *frame) {
	lists, neighbours := w.holdings(hub, f), w.neighbours(hub)
	rare := lists[:len(lists)-int(w.minItems)+1]
	cost, _ := holdersOfLacked(rare, nil)
	banned, cost := w.bestBanned(neighbours, lists, cost)
	if banned != nil {
		row := w.row(neighbours[banned[0]])
		rare = slices.DeleteFunc(lists, func(l holding) bool { return hasBit(row, l.bit) })
		w.scanPlaces(hub, banned, f, w.minItems)
	}
	if cost >= len(neighbours) {
		w.scan(neighbours, f, w.minItems)
		return
	}
	for _, l := range rare {
		w.scanPlaces(hub, l.places, f, w.minItems)
	}
}

// bestBanned looks for a banned neighbour that leaves fewer than cost neighbours to be scanned. It returns its place
// as a list of one, or nil, and the cost that is left. It tries the holders of the commonest item that the best so far
// lacks, for a small part of the time that the scan would take.
func (w *worker) bestBanned(neighbours []uint32, lists []holding, cost int) (best []uint32, _ int) {
	next := lists[len(lists)-1].places
	for spent := 0; spent <= max(cost-w.tuning.HubDegree, 0); spent += sorted.HubRatio + len(lists) {
		if len(next) == 0 || neighbours[next[0]] >= w.root {
			break
		}
		if left, commonest := holdersOfLacked(lists, w.row(neighbours[next[0]])); left < cost {
			best, cost, next = next[:1], left, commonest
		} else {
			next = next[1:]
		}
	}
	return best, cost
}

// holdersOfLacked adds up the holders of the items that a row lacks, which are all if it is nil,
// and returns those of the last.
func holdersOfLacked(lists []holding, row []word) (holders int, last []uint32) {
	for _, l := range lists {
		if row == nil || !hasBit(row, l.bit) {
			holders, last = holders+len(l.places), l.places
		}
	}
	return holders, last
}
