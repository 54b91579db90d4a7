package table

import "github.com/cooma/cooma/ingest/internal/collect"

// Pair is the two files under detection. Each is evidence about the other, and the phases come in a fixed order:
//
//  1. the separators of both (separator.go)
//  2. the item file's titles and header (header.go), its layout (itemlayout.go), and the lists in its cells (list.go)
//  3. once all the item file's vertices are known, the same for the edge file (edgelayout.go)
type Pair struct{ edges, items *Table }

// NewPair settles the separators.
func NewPair(edges, items *Table) Pair {
	chooseSeparators(edges, items)
	return Pair{edges, items}
}

// Sought returns the names of which the last phase must know whether the item file lists them.
func (p Pair) Sought() NameSet { return p.edges.cellSet() }

// ReadItems detects the item table and reads it.
func (p Pair) ReadItems(listSeparator string, s collect.Sink) error {
	plan, err := planItems(p.items, p.edges.likelyVertices(p.items), listSeparator)
	if err != nil {
		return err
	}
	return p.items.read(plan, s)
}

// ReadEdges detects the edge table and reads it.
func (p Pair) ReadEdges(s collect.Sink) error {
	if len(p.edges.separators) > 1 && p.items.lines.Text == nil {
		p.edges.preferListed(s.FirstNames[collect.InItems], s.Sought)
	}
	plan, err := planEdges(p.edges, s.Sought)
	if err != nil {
		return err
	}
	return p.edges.read(plan, s)
}
