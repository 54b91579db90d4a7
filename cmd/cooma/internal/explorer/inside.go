package explorer

import (
	"cmp"
	"hash/maphash"
	"slices"

	"github.com/cooma/cooma/internal/sorted"
	"github.com/cooma/cooma/kv"
)

const (
	mostInside = 12
	// mostSteps bounds the work of taking a connector apart: its vertices' further items times their edges, and the items of its parts.
	mostSteps = 50_000_000
)

// inner is a connector just inside another: no third lies between them.
type inner struct {
	seed
	size   int
	givers int  // how many items give just this part
	wanted bool // it has the vertices that were asked for
}

// justInside returns those of a region that have these vertices, largest first. It fails if that takes too many steps.
//
// Each is a part of the region's holders of one more item. Such a part lies in no
// larger one if every item that it gains gives that same part.
func justInside(view *kv.View, r region, minDegree int, with []uint32) (found []inner, ok bool) {
	holders, steps := map[uint32][]uint32{}, 0
	for place, v := range r.Vertices {
		own := view.ItemsOf(v)
		if steps += (len(own) - len(r.items)) * len(view.Neighbours(v)); steps > mostSteps {
			return nil, false
		}
		for _, item := range own {
			if !sorted.Has(r.items, item) {
				holders[item] = append(holders[item], uint32(place))
			}
		}
	}
	splitter, hash, parts := newSplitter(r.Subgraph, minDegree), new(maphash.Hash), map[uint64]*inner{}
	for _, places := range holders {
		for part := range splitter.parts(places) {
			hash.Reset()
			for _, place := range part {
				maphash.WriteComparable(hash, place)
			}
			in := parts[hash.Sum64()]
			if in == nil {
				vertices := pick(r.Vertices, part)
				in = &inner{seed: seed{vertices[0], commonItems(view, vertices, len(r.items)+1)}, size: len(part), wanted: sorted.Subset(with, vertices)}
				if steps += len(view.ItemsOf(in.vertex)) + (len(in.items)-len(r.items))*in.size; steps > mostSteps {
					return nil, false
				}
				parts[hash.Sum64()] = in
			}
			if in.givers++; in.wanted && in.givers == len(in.items)-len(r.items) {
				found = append(found, *in)
			}
		}
	}
	slices.SortFunc(found, func(a, b inner) int {
		return cmp.Or(b.size-a.size, cmp.Compare(a.vertex, b.vertex), slices.Compare(a.items, b.items))
	})
	return found, true
}

// insideList is the first of the stored connectors just inside one.
type insideList struct {
	Rows    []insideRow
	More    bool
	Instead string // for a connector too large to take apart, the list of all the smaller that share its items
}

type insideRow struct {
	URL   string
	Size  int
	Gains linkList
}

func (v visit) inside(r region, stock *stock) (list insideList) {
	found, ok := justInside(v.view, r, v.info.MinDegree, stock.withVertices)
	if !ok {
		return insideList{Instead: listURL(kv.Filter{Items: namesOf(&v.view.Items, r.items), MaxSize: len(r.Vertices) - 1})}
	}
	for _, in := range found {
		if !stock.has(in.seed, in.size, in.size) {
			continue
		}
		if list.More = len(list.Rows) == mostInside; list.More {
			break
		}
		gained := slices.DeleteFunc(slices.Clone(in.items), func(item uint32) bool { return sorted.Has(r.items, item) })
		list.Rows = append(list.Rows, insideRow{in.url(v.view), in.size, itemLinks(v.view, gained, itemsInRow)})
	}
	return list
}
