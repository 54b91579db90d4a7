package columns

import (
	"slices"

	"github.com/cooma/cooma/ingest/internal/syntax"
)

// Edges is a table of edges. Its methods tell columns of vertices from those of labels and weights.
type Edges struct {
	*Table
	SIF   bool // by the file's name
	heads syntax.Set
}

// AsEdges returns the table as one of edges.
func (t *Table) AsEdges(sif bool) Edges { return Edges{t, sif, syntax.SetOf(t.Column(0).Values)} }

// BeginsRow reports whether a name is in the first column.
func (e Edges) BeginsRow(name string) bool { return e.heads.Has(name) }

// IsVertex is true also of the names that begin a row, since a vertex need not have items.
func (e Edges) IsVertex(name string) bool { return e.heads.Has(name) || e.Other.Has(name) }

// NeighbourList returns the way in which a column's cells are lists of vertices, or the zero List.
func (e Edges) NeighbourList(c *Column) syntax.List {
	if e.Layout {
		return syntax.List{}
	}
	return c.ListOf(e.IsVertex)
}

// OddRows counts those that would be loops, repeats or edges to an unknown vertex if two columns held the ends.
func (e Edges) OddRows(head, tail *Column) int {
	seen := make(map[[2]string]bool, len(e.Rows))
	return syntax.Count(e.Rows, func(r Row) bool {
		edge := [2]string{r.Cell(head.At), r.Cell(tail.At)}
		odd := seen[edge] || edge[0] == edge[1] || !e.IsVertex(edge[1])
		seen[edge] = true
		return odd
	})
}

// IsNarrow reports whether a column has far fewer values than two others, as labels and small weights do.
// The first end of a sorted table may have few too, and is not meant.
func (e Edges) IsNarrow(c *Column) bool {
	return !c.grouped && !c.namesVertices && syntax.Count(e.Leading(), func(o *Column) bool {
		return o.Hits > 0 && !o.measured && !o.CountsRows &&
			(o.Distinct >= 3*c.Distinct || o.grouped && o.Distinct < len(o.Values) && c.At > o.At+1)
	}) >= 2
}

// HasNonVertex reports whether some of the cells are of a kind that no vertex is.
func (e Edges) HasNonVertex(cells []string) bool {
	heads := e.Column(0)
	numbers := syntax.Some(heads.Values, syntax.IsMeasure)
	return syntax.Some(cells, func(cell string) bool {
		otherKind := heads.Integers && !syntax.IsInteger(cell) || !numbers && syntax.IsMeasure(cell)
		return (otherKind || cell[0] == '{' || cell == "#") && !e.IsVertex(cell)
	})
}

// HasRelationColumn reports whether the second column is plainly not of vertices, and the third is.
func (e Edges) HasRelationColumn() bool {
	second, third := e.Column(1), e.Column(2)
	known := syntax.Count(third.Values, e.IsVertex)
	switch {
	case e.Columns > 2 && syntax.Every(second.Values, RelationWords.Holds) && !syntax.Most(second.Values, e.IsVertex):
		return true
	case second.Distinct == 0 || syntax.Some(second.Values, e.IsVertex) || known == 0 || e.HasNonVertex(third.Values):
		return false
	}
	// Targets that have no items are unknown too, but they look like the other vertices and are many.
	return e.HasNonVertex(second.Values) || second.Distinct == 1 && len(e.Rows) > 1 && third.Distinct > 1 ||
		known == len(third.Values) && (!third.Integers || third.Distinct >= second.Distinct && second.Values[0] == "0")
}

// HasLabelColumn reports whether the second column has few values, and the third makes the likelier graph.
func (e Edges) HasLabelColumn() bool {
	first, labels, third := e.Column(0), e.Column(1), e.Column(2)
	if labels.Distinct != 1 && 2*labels.Distinct > third.Distinct {
		return false
	}
	oddSeconds, oddThirds := e.OddRows(first, labels), e.OddRows(first, third)
	return labels.Distinct == 1 && oddThirds < oddSeconds ||
		2*labels.Distinct <= third.Distinct && 2*oddThirds < oddSeconds && 2*oddSeconds > len(e.Rows)
}

// IsTree reports whether the first two columns are each vertex and its parent, so that any further number is a weight.
// A row id before sorted edges makes a tree too, but it runs on past the vertices.
func (e Edges) IsTree() bool {
	children, parents := e.Column(0), e.Column(1)
	if children.Distinct < len(e.Rows) || parents.Distinct < 2 || children.IsIndex ||
		parents.grouped && children.Share() < 0.95*parents.Share() {
		return false
	}
	roots, isForest := e.Rows.roots(children, parents)
	loops := syntax.Count(e.Rows, func(r Row) bool { return r.Cell(0) == r.Cell(1) })
	if !isForest || loops > 1 || loops == 1 && roots > 1 || e.holdsSecondEnd(loops > 0) {
		return false
	}
	// In the top of a large tree the parents may have no row yet. Then only the weights' small range shows it.
	return roots <= 1+len(e.Rows)/10 || !e.Whole && !parents.grouped && 2*greatest(e.Column(2)) < greatest(parents)
}

// holdsSecondEnd reports whether the third column is likelier an end than a weight: by its heading, or because it
// follows the second as in a sorted list of edges.
func (e Edges) holdsSecondEnd(hasLoop bool) bool {
	second, third := e.Column(1), e.Column(2)
	if third.measured || third.Share() < 0.9 {
		return false
	}
	rises := syntax.Every(e.Rows, func(r Row) bool { return Ascend([]string{r.Cell(1), r.Cell(2)}) })
	return third.namesVertices || idWords.Mentions(third.Heading) ||
		second.grouped && third.Distinct > Enough && (hasLoop || rises)
}

func greatest(c *Column) float64 {
	values := []float64{0}
	for _, cell := range c.Given {
		value, _ := syntax.ParseNumber(cell)
		values = append(values, value)
	}
	return slices.Max(values)
}
