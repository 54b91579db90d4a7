package sorted

import "slices"

// Hubs spares a search the long lists in a set of lists. The searches make each result once, from the least value
// that leads to it. So if the long lists have an earlier value in common, whatever only they hold has been dealt
// with, and need not be read. Two authors with n joint papers would otherwise cost n steps for each of those papers.
type Hubs struct {
	Places []uint32 // in the set, of the long lists that Find chose, ascending; none if it failed
	lists  [][]uint32
}

// Find looks for a value below limit that the shortest list of a set lacks, and that all the long ones hold.
// Those have at least long values, or many more if that is what it takes.
func (h *Hubs) Find(set []uint32, list func(uint32) []uint32, long int, limit uint32) (value uint32, found bool) {
	shortest := list(Shortest(set, list))
	for long = max(long, 2*len(shortest), 1); !found; long *= HubRatio {
		h.Places, h.lists = h.Places[:0], h.lists[:0]
		for place, i := range set {
			if values := list(i); len(values) >= long {
				h.Places, h.lists = append(h.Places, uint32(place)), append(h.lists, values)
			}
		}
		if len(h.lists) == 0 {
			break
		}
		value, found = lastCommon(h.lists, limit, shortest)
	}
	return value, found
}

// ShareBelow reports whether all the lists of a set have at least long values, and share one below limit that except
// lacks. That is much quicker to find out than all that they share.
func (h *Hubs) ShareBelow(set []uint32, list func(uint32) []uint32, long int, limit uint32, except []uint32) bool {
	h.lists = h.lists[:0]
	for _, i := range set {
		values := list(i)
		if len(values) < long {
			return false
		}
		h.lists = append(h.lists, values)
	}
	_, found := lastCommon(h.lists, limit, except)
	return found
}

// Shortest returns the member of a set that has the shortest list.
func Shortest(set []uint32, list func(uint32) []uint32) uint32 {
	best, length := set[0], len(list(set[0]))
	for _, i := range set[1:] {
		if n := len(list(i)); n < length {
			best, length = i, n
		}
	}
	return best
}

// lastCommon returns the greatest value below limit that all the lists hold and except lacks. It shortens the lists.
// It goes down from the limit, so that searches with rising limits read each stretch of the lists about once.
func lastCommon(lists [][]uint32, limit uint32, except []uint32) (value uint32, found bool) {
	for i, agreed := 0, 0; ; i = (i + 1) % len(lists) {
		below, _ := slices.BinarySearch(lists[i], limit)
		if below == 0 {
			return 0, false
		}
		lists[i], value = lists[i][:below], lists[i][below-1]
		if value+1 < limit {
			limit, agreed = value+1, 0
		}
		if agreed++; agreed == len(lists) {
			if !Has(except, value) {
				return value, true
			}
			limit, agreed = value, 0
		}
	}
}
