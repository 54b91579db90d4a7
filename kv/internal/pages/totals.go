package pages

import (
	"cmp"
	"slices"
)

// Totals sums a set of connectors.
type Totals struct {
	Connectors int64       `json:"connectors"`
	VertexSum  int64       `json:"vertex_sum"`
	EdgeSum    int64       `json:"edge_sum"`
	ItemSum    int64       `json:"item_sum"`
	Sizes      []SizeCount `json:"sizes"` // ascending
}

// SizeCount is the number of connectors of one size.
type SizeCount struct {
	Size       int   `json:"size"`
	Connectors int64 `json:"connectors"`
}

// Counter sums records that arrive in order.
type Counter struct {
	sizes        []SizeCount
	edges, items int64
}

// Count adds a record.
func (t *Counter) Count(r *Record) {
	size, _ := KeySize(r.Key)
	if len(t.sizes) == 0 || t.sizes[len(t.sizes)-1].Size != size {
		t.sizes = append(t.sizes, SizeCount{Size: size})
	}
	t.sizes[len(t.sizes)-1].Connectors++
	t.edges += int64(r.Edges)
	t.items += int64(r.Items)
}

// Totals returns the sums so far.
func (t *Counter) Totals() (sums Totals) {
	sums.Add(Totals{EdgeSum: t.edges, ItemSum: t.items, Sizes: t.sizes})
	return sums
}

// Add counts more in. It replaces t.Sizes, so copies of t are left as they were.
func (t *Totals) Add(more Totals) {
	t.EdgeSum += more.EdgeSum
	t.ItemSum += more.ItemSum
	for _, s := range more.Sizes {
		t.Connectors += s.Connectors
		t.VertexSum += s.Connectors * int64(s.Size)
	}
	all := slices.Concat(t.Sizes, more.Sizes)
	slices.SortFunc(all, func(a, b SizeCount) int { return cmp.Compare(a.Size, b.Size) })
	t.Sizes = make([]SizeCount, 0, len(all))
	for _, s := range all {
		if last := len(t.Sizes) - 1; last >= 0 && t.Sizes[last].Size == s.Size {
			t.Sizes[last].Connectors += s.Connectors
		} else {
			t.Sizes = append(t.Sizes, s)
		}
	}
}

// Equal reports whether all the sums agree.
func (t *Totals) Equal(other Totals) bool {
	return t.Connectors == other.Connectors && t.VertexSum == other.VertexSum &&
		t.EdgeSum == other.EdgeSum && t.ItemSum == other.ItemSum && slices.Equal(t.Sizes, other.Sizes)
}
