package table

import (
	"github.com/cooma/cooma/ingest/internal/collect"
	"github.com/cooma/cooma/ingest/internal/text"
)

// Pair is the two files under detection. Each is evidence about the other, and the phases come in a fixed order:
//
//  1. the separators of both (separator.go)
//  2. for the item file, a format that leaves nothing to guess (schema.go, genesets.go, unnamed.go), or else
//     its titles and header (header.go, comment.go), its layout (itemlayout.go, survey.go), its column
//     of items (rivals.go) and the lists in its cells (list.go)
//  3. once all the item file's vertices are known, for the edge file a schema or a square
//     matrix (square.go), or else its header and its layout (edgelayout.go)
//
// Each file's phases end in a plan, which is then applied without a further guess (scan.go).
type Pair struct{ edges, items *Table }

// NewPair settles the separators.
func NewPair(edges, items *Table) Pair {
	chooseSeparators(edges, items)
	return Pair{edges, items}
}

// ReadItems detects the item table and reads it.
func (p Pair) ReadItems(c *collect.Collector) error {
	plan, err := p.planItems()
	if err != nil {
		return err
	}
	return p.items.read(plan, c)
}

func (p Pair) planItems() (plan, error) {
	if p.items.Schema != nil {
		return p.items.planSchema()
	}
	if p.items.Forced.FirstVertex != nil {
		return itemTable{Table: p.items}.planUnnamed()
	}
	t := itemTable{p.items, p.edges.likelyVertices(p.items)}
	if t.Forced.Layout == GMT || t.readsAsGeneSets() {
		return t.planGeneSets(), nil
	}
	if err := t.findHeader(t.vertices); err != nil {
		return plan{}, err
	}
	return t.choosePlan()
}

// ReadEdges detects the edge table and reads it.
func (p Pair) ReadEdges(c *collect.Collector) error {
	plan, err := p.planEdges(c.Lists)
	if err != nil {
		return err
	}
	return p.edges.read(plan, c)
}

func (p Pair) planEdges(lists func(name string) bool) (plan, error) {
	t := p.edges
	if t.Schema != nil {
		return t.planSchema()
	}
	if items := p.items; items.lines.Text == nil || items.Schema != nil || items.Forced.Layout == GMT || items.Forced.FirstVertex != nil {
		t.preferListed(lists)
	}
	if shape, ok := t.findSquare(); ok {
		return t.planSquare(shape, lists)
	}
	listed := t.among(lists)
	if err := t.findHeader(listed); err != nil {
		return plan{}, err
	}
	return newEdgeTable(t, listed).plan()
}

// Evidence is what the other files tell of a table's vertices.
type Evidence struct {
	// Edges, for an item file, are edge files that are sampled and not yet read.
	Edges []*Table
	// Has, if not nil, knows further vertices: for an edge file, all that the item files name.
	Has func(name string) bool
}

// Read detects the table and reads it.
func (t *Table) Read(c *collect.Collector, e Evidence) error {
	other := &Table{File: &File{Source: &text.Source{}}, lines: &text.LineReader{}, separators: []byte{'\t'}}
	if t.Role == text.EdgeRole {
		if t.separator == 0 {
			t.useSeparator(t.separators[0])
		}
		p, err := Pair{t, other}.planEdges(e.Has)
		if err != nil {
			return err
		}
		return t.read(p, c)
	}
	if len(e.Edges) > 0 {
		other = e.Edges[0]
	}
	return NewPair(other, t).ReadItems(c)
}
