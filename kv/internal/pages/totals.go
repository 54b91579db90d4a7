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
