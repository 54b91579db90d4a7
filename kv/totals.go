package kv

import (
	"cmp"
	"slices"
)

// totals sums records that arrive in order.
type totals struct {
	sizes        []SizeCount
	edges, items int64
}

func (t *totals) count(r *record) {
	size, _ := keySize(r.key)
	if len(t.sizes) == 0 || t.sizes[len(t.sizes)-1].Size != size {
		t.sizes = append(t.sizes, SizeCount{Size: size})
	}
	t.sizes[len(t.sizes)-1].Connectors++
	t.edges += int64(r.edges)
	t.items += int64(r.items)
}

func (i *Info) totals() totals { return totals{i.Sizes, i.EdgeSum, i.ItemSum} }

// add counts t in. It replaces i.Sizes, so copies of i are left as they were.
func (i *Info) add(t totals) {
	i.EdgeSum += t.edges
	i.ItemSum += t.items
	for _, s := range t.sizes {
		i.Connectors += s.Connectors
		i.VertexSum += s.Connectors * int64(s.Size)
	}
	all := slices.Concat(i.Sizes, t.sizes)
	slices.SortFunc(all, func(a, b SizeCount) int { return cmp.Compare(a.Size, b.Size) })
	i.Sizes = make([]SizeCount, 0, len(all))
	for _, s := range all {
		if last := len(i.Sizes) - 1; last >= 0 && i.Sizes[last].Size == s.Size {
			i.Sizes[last].Connectors += s.Connectors
		} else {
			i.Sizes = append(i.Sizes, s)
		}
	}
}

func (i *Info) sameTotals(other *Info) bool {
	return i.Connectors == other.Connectors && i.VertexSum == other.VertexSum &&
		i.EdgeSum == other.EdgeSum && i.ItemSum == other.ItemSum && slices.Equal(i.Sizes, other.Sizes)
}
