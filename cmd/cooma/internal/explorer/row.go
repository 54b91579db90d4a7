package explorer

import (
	"slices"

	"github.com/cooma/cooma/internal/report"
	"github.com/cooma/cooma/internal/sorted"
	"github.com/cooma/cooma/kv"
)

const (
	itemsInRow    = 6
	verticesInRow = 6
	soughtInRow   = 30
)

// row is a connector in the list.
type row struct {
	kv.Connector
	URL                    string
	ItemNames, VertexNames report.Names
}

// sought is the vertices and the items that a filter asks for, each ascending.
type sought struct{ vertices, items []uint32 }

func (v visit) soughtBy(f kv.Filter) sought {
	return sought{
		lookUp(&v.View.Vertices, slices.Concat(f.Vertices, f.AnyVertices)),
		lookUp(&v.View.Items, slices.Concat(f.Items, f.AnyItems)),
	}
}

// lookUp returns, ascending, all that have one of the texts as their name or label.
func lookUp(kind *kv.Names, texts []string) (numbers []uint32) {
	for _, text := range texts {
		numbers = append(numbers, kind.Lookup(text)...)
	}
	slices.Sort(numbers)
	return slices.Compact(numbers)
}

// newRow shows what was sought in every row, so that the reader sees why the row is there.
func (v visit) newRow(r kv.Row, s sought) row {
	hits := sorted.Intersect(nil, s.vertices, r.VertexIDs)
	vertices := slices.Clone(hits[:min(len(hits), soughtInRow)])
	for _, vertex := range r.VertexIDs {
		if len(vertices) >= verticesInRow {
			break
		}
		if !sorted.Has(hits, vertex) {
			vertices = append(vertices, vertex)
		}
	}
	var items []uint32
	for i, item := range v.RarestFirst(r.ItemIDs) {
		if i < itemsInRow || (sorted.Has(s.items, item) && len(items) < soughtInRow) {
			items = append(items, item)
		}
	}
	return row{
		Connector: r.Connector, URL: v.seedOf(r.VertexIDs, r.ItemIDs).url(v.View),
		ItemNames:   marked(&v.View.Items, items, s.items, len(r.ItemIDs)),
		VertexNames: marked(&v.View.Vertices, vertices, hits, r.Size()),
	}
}

func marked(kind *kv.Names, shown, sought []uint32, total int) report.Names {
	names := report.NamesOf(kind, shown, len(shown))
	for i, number := range shown {
		if sorted.Has(sought, number) {
			names.Shown[i].Mark = "sought"
		}
	}
	names.More = total - len(shown)
	return names
}
