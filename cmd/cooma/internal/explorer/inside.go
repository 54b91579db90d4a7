package explorer

import (
	"cmp"
	"hash/maphash"
	"slices"
	"strconv"

	"github.com/cooma/cooma/internal/connector"
	"github.com/cooma/cooma/internal/report"
	"github.com/cooma/cooma/internal/sorted"
)

const (
	mostInside = 12
	// mostSteps bounds the work of taking a connector apart: its vertices' further items times their edges,
	// and the items of its parts.
	mostSteps = 50_000_000
)

// inner is a connector just inside another: no third lies between them.
type inner struct {
	seed
	size    int
	foundBy int  // how many of its further items give just this part
	wanted  bool // it has the vertices that the store was mined for
}

// justInside returns those of a region, largest first. It fails if that takes too many steps.
//
// Each is a part of the region's holders of one more item. Such a part lies in no
// larger one if every item that it gains gives that same part.
func (v visit) justInside(r region) (found []inner, ok bool) {
	holders, steps := map[uint32][]uint32{}, 0
	for _, vertex := range r.Vertices {
		further := without(v.View.ItemsOf(vertex), r.items)
		if steps += len(further) * len(v.View.Neighbours(vertex)); steps > mostSteps {
			return nil, false
		}
		for _, item := range further {
			holders[item] = append(holders[item], vertex)
		}
	}
	splitter, required := v.newSplitter(), lookUp(&v.View.Vertices, v.Info.WithVertices)
	hash, parts := new(maphash.Hash), map[uint64]*inner{}
	for _, set := range holders {
		for part := range splitter.Parts(set) {
			hash.Reset()
			for _, vertex := range part {
				maphash.WriteComparable(hash, vertex)
			}
			in := parts[hash.Sum64()]
			if in == nil {
				items := connector.Shared(nil, v.View.ItemsOf, part, len(r.items)+1)
				in = &inner{seed: v.seedOf(part, items), size: len(part), wanted: sorted.Subset(required, part)}
				if steps += len(v.View.ItemsOf(part[0])) + (len(items)-len(r.items))*in.size; steps > mostSteps {
					return nil, false
				}
				parts[hash.Sum64()] = in
			}
			if in.foundBy++; in.wanted && in.foundBy == len(in.items)-len(r.items) {
				found = append(found, *in)
			}
		}
	}
	slices.SortFunc(found, func(a, b inner) int {
		return cmp.Or(b.size-a.size, slices.Compare(a.vertices, b.vertices), slices.Compare(a.items, b.items))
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
	Gains report.Names
}

func (v visit) inside(r region, stored *storedCheck) (list insideList) {
	found, ok := v.justInside(r)
	if !ok {
		smaller := selection{"item": idsOf(&v.View.Items, r.items), "max-size": {strconv.Itoa(len(r.Vertices) - 1)}}
		return insideList{Instead: smaller.url()}
	}
	for _, in := range found {
		if !stored.has(in.seed, in.size, in.size) {
			continue
		}
		if list.More = len(list.Rows) == mostInside; list.More {
			break
		}
		list.Rows = append(list.Rows,
			insideRow{in.url(v.View), in.size, v.Items(without(in.items, r.items), itemsInRow)})
	}
	return list
}
