package grow

import (
	"math/bits"
	"slices"
	"sync"

	"github.com/cooma/cooma/internal/sorted"
)

// hub is a vertex with so many neighbours that they are listed by item too, once a search comes to it.
type hub struct {
	vertex  uint32
	entries int // in all the lists
	listing sync.Once
	holders sorted.Lists // for each of its items in their order, ascending
}

// chooseHubs takes the vertices of most neighbours, while their lists are no larger than twice the instance.
func (n *network) chooseHubs(holdings int) {
	var hubs []*hub
	for _, c := range n.chunks {
		hubs = append(hubs, c.hubs...)
	}
	slices.SortStableFunc(hubs, func(a, b *hub) int { return len(n.neighbours(b.vertex)) - len(n.neighbours(a.vertex)) })
	room := 2*(holdings+2*n.Graph.NumEdges()) + 1<<20
	n.hubs = map[uint32]*hub{}
	for _, h := range hubs {
		if h.entries <= room {
			n.hubs[h.vertex], room = h, room-h.entries
		}
	}
}

func (n *network) list(h *hub) {
	items, usable, neighbours := n.items(h.vertex), n.AppendUsable(nil, n.names[h.vertex]), n.neighbours(h.vertex)
	var places sorted.Lists
	for _, u := range neighbours {
		start := len(places.Values)
		places.Values = sorted.Intersect(places.Values, n.items(u), usable)
		for i, item := range places.Values[start:] {
			place, _ := slices.BinarySearch(items, item)
			places.Values[start+i] = uint32(place)
		}
		places.End()
	}
	h.holders.Invert(len(neighbours), places.At, len(items))
	for i, place := range h.holders.Values {
		h.holders.Values[i] = neighbours[place]
	}
}

// holding is the neighbours of a hub that hold the item of one bit.
type holding struct {
	bit     int
	holders []uint32
}

// holdings returns those of each item of a set, which the hub holds, the rarest first.
func (w *worker) holdings(h *hub, set []uint64) []holding {
	h.listing.Do(func() { w.list(h) })
	items, lists := w.items(h.vertex), w.lists[:0]
	for k, word := range set {
		for ; word != 0; word &= word - 1 {
			bit := k<<6 | bits.TrailingZeros64(word)
			place, _ := slices.BinarySearch(items, w.item(bit))
			lists = append(lists, holding{bit, h.holders.At(uint32(place))})
		}
	}
	slices.SortFunc(lists, func(a, b holding) int { return len(a.holders) - len(b.holders) })
	w.lists, w.steps = lists, w.steps+8*len(lists)
	return lists
}

// hubAt returns nil unless v is a hub whose lists are quicker to find than its neighbours are to pass.
func (w *worker) hubAt(v uint32, degree int, f *frame) *hub {
	if degree < w.tuning.HubDegree || degree < w.tuning.HubDegree/8*int(f.count) {
		return nil
	}
	return w.hubs[v]
}

// scanHub completes the frontier of a closed set. A neighbour of the hub matters only if it holds an item
// beyond the commonest few, or else it has too few, and an item that any one banned neighbour lacks.
func (w *worker) scanHub(h *hub, f *frame) {
	lists := w.holdings(h, w.shared(f))
	commonest := lists[len(lists)-1].holders
	rare := lists[:len(lists)-int(w.minItems)+1]
	if len(commonest) > 0 && commonest[0] < w.root {
		row := w.row(commonest[0])
		covered := func(l holding) bool { return row[l.bit>>6]>>(l.bit&63)&1 != 0 }
		if length(lists, covered) < length(rare, nil) {
			rare = slices.DeleteFunc(lists, covered)
			w.scan(commonest[:1], f, w.minItems)
		}
	}
	if all := w.neighbours(h.vertex); length(rare, nil) >= len(all) {
		rare = append(rare[:0], holding{holders: all})
	}
	for _, l := range rare {
		w.scan(l.holders, f, w.minItems)
	}
}

func length(lists []holding, skip func(holding) bool) (n int) {
	for _, l := range lists {
		if skip == nil || !skip(l) {
			n += len(l.holders)
		}
	}
	return n
}
