package table

import (
	"maps"
	"slices"

	"github.com/cooma/cooma/ingest/internal/text"
)

const (
	pairsOrAdjacency = "an edge with further columns (--edges-layout pairs) or a vertex and its neighbours (--edges-layout adjacency)"
	pairsOrLabelled  = "u v weight (--edges-layout pairs), u label v (--edges-layout labelled) or a vertex and its neighbours (--edges-layout adjacency)"
)

// relationWords are the interaction types that Cytoscape's manual lists for SIF.
var relationWords = vocabularyOf("pp pd pr rc cr gl pm mp")

// edgeTable is an edge file under detection.
type edgeTable struct {
	*Table
	listed   NameSet // by the item file
	vertices NameSet // those, and the names that begin a row
}

func newEdgeTable(t *Table, listed NameSet) edgeTable {
	e := edgeTable{t, listed, setOf(t.rows.column(0))}
	maps.Copy(e.vertices, listed)
	return e
}

func (e edgeTable) plan() (plan, error) {
	p, err := e.choosePlan()
	switch {
	case err != nil:
	case p.layout == Adjacency:
		p.list = e.inCellList()
	case p.reach == oneCell:
		p.width = e.usualWidth()
		p.hubs = p.width == 2 && e.rows.repeats(0) == 0
	}
	return p, err
}

func edgePlan(layout Layout) plan {
	switch layout {
	case Labelled:
		return plan{layout: layout, tail: 2}
	case SIF:
		return plan{layout: layout, tail: 2, reach: allCells}
	case Adjacency:
		return plan{layout: layout, tail: 1, reach: allCells}
	}
	return plan{layout: Pairs, tail: 1}
}

func (e edgeTable) choosePlan() (plan, error) {
	if len(e.Forced.Columns) > 0 {
		columns, err := e.forcedColumns()
		if err != nil {
			return plan{}, err
		}
		return plan{layout: Pairs, head: columns[0], tail: columns[1]}, nil
	}
	if e.Forced.Layout != "" && e.Forced.Layout != Pairs {
		return edgePlan(e.Forced.Layout), nil
	}
	if e.Forced.Layout == "" && e.isMatrix() {
		return plan{}, text.ErrorAt(e.rows[0].Number, "this is a matrix, but its rows and columns are not of the same vertices: mend it, or exchange --edges and --items if it holds items")
	}
	if e.Forced.Layout == "" && e.inCellList() != (ListStyle{}) {
		return edgePlan(Adjacency), nil
	}
	if head, tail, ok := e.headedColumns(); ok {
		if e.Suggested == SIF && e.Forced.Layout == "" && head == 0 && tail == 2 && len(e.header.cells) == 3 {
			return edgePlan(SIF), nil
		}
		return plan{layout: Pairs, head: head, tail: tail}, nil
	}
	if last := e.rows.width() - 1; last > 1 && len(e.rows.from(1)) == len(e.rows.column(last)) {
		return plan{layout: Pairs, tail: last}, nil // the columns between are empty
	}
	if e.Forced.Layout == Pairs || len(e.rows) == 0 {
		return edgePlan(Pairs), nil
	}
	layout, err := e.detectLayout()
	return edgePlan(layout), err
}

// headedColumns finds the two ends from the header.
func (e edgeTable) headedColumns() (head, tail int, ok bool) {
	header := e.header.cells
	if len(header) < 2 || (len(header) == 2 && e.rows.width() > 2 && isPlural(header[1])) {
		return 0, 0, false
	}
	if head, tail, ok = endColumns(header); ok {
		return head, tail, true
	}
	if len(header) < 3 || areTwins(header[1], header[2]) && header[0] != "" && (neighbourWords.heads(header[1]) || e.rows.widths() > 1) {
		return 0, 0, false
	}
	for head := range min(len(header), 16) {
		tail := slices.IndexFunc(header, func(heading string) bool { return areTwins(header[head], heading) })
		if tail > head && e.isNamedMostly(head) && !isInteger(header[head][1:]) {
			return head, tail, true
		}
	}
	if (header[0] == "" || otherWords.heads(header[0])) && e.rows.areCounted() {
		return 1, 2, true
	}
	return 0, 1, measureWords.heads(header[2])
}

// isNamedMostly reports whether a column matches the item file as well as any other does.
func (e edgeTable) isNamedMostly(column int) bool {
	own := count(e.rows.column(column), e.listed.has)
	for other := range min(e.rows.width(), 16) {
		if count(e.rows.column(other), e.listed.has) > 2*own {
			return false
		}
	}
	return true
}

func (e edgeTable) detectLayout() (Layout, error) {
	switch {
	case e.Suggested == SIF && e.rows.width() != 2:
		return e.relationLayout(), nil
	case e.rows.width() <= 2 && e.isSparseAdjacency():
		return Adjacency, nil
	case e.rows.width() <= 2:
		return Pairs, nil
	case e.hasRelationColumn():
		return e.relationLayout(), nil
	case e.rows.widths() > 1:
		return e.detectRagged()
	}
	return e.detectRectangular()
}

// hasRelationColumn reports whether the second column is plainly not of vertices, and the third is.
func (e edgeTable) hasRelationColumn() bool {
	second, third := e.rows.column(1), e.rows.column(2)
	if !most(second, e.vertices.has) && every(second, relationWords.holds) {
		return true
	}
	known := count(third, e.vertices.has)
	if slices.ContainsFunc(second, e.vertices.has) || known == 0 || e.isAlien(third) {
		return false
	}
	// Targets that have no items are unknown too, but they look like the other vertices and are many.
	return e.isAlien(second) || e.rows.distinct(1) == 1 && len(e.rows) > 1 && e.rows.distinct(2) > 1 ||
		known == len(third) && (!isInteger(third[0]) || e.rows.distinct(2) >= e.rows.distinct(1) && second[0] == "0")
}

// relationLayout is SIF, whose rows may have any length, unless the cells after the third are plainly no vertices.
func (e edgeTable) relationLayout() Layout {
	further, named := e.rows.from(3), e.Suggested == SIF
	switch {
	case e.rows.widths() > 1:
		return SIF
	case len(further) == 0 && !named && every(e.rows.column(1), IsNumber), e.isAlien(further):
		return Labelled
	case named, len(further) == 0, len(e.rows) <= 2, most(further, e.vertices.has),
		every(e.rows.column(1), relationWords.holds) && slices.ContainsFunc(further, e.vertices.has):
		return SIF
	}
	e.Warn("the cells after the third, such as " + text.Excerpt(further[0]) + ", are ignored; if they are neighbours too, say --edges-layout sif")
	return Labelled
}

// isAlien reports whether some of the cells are of a kind that no vertex is.
func (e edgeTable) isAlien(values []string) bool {
	heads := e.rows.column(0)
	integers, numbers := every(heads, isInteger), slices.ContainsFunc(heads, isMeasure)
	return slices.ContainsFunc(values, func(cell string) bool {
		return !e.vertices.has(cell) && (integers && !isInteger(cell) || !numbers && isMeasure(cell) || cell[0] == '{' || cell == "#")
	})
}

// inCellList finds a second column whose cells are lists of vertices, not vertices.
func (e edgeTable) inCellList() ListStyle {
	if e.rows.width() != 2 {
		return ListStyle{}
	}
	lists := e.rows.column(1)
	style := ListStyle{ListEvidence{cells: lists}.likelyMark(), every(lists, isBracketed)}
	if style.Separator == 0 {
		style.Separator = ' '
	}
	lists = Filter(lists, func(cell string) bool { return style.bracketed || len(style.parts(cell)) > 1 })
	if most(lists, func(cell string) bool { return !e.vertices.has(cell) && most(style.parts(cell), e.vertices.has) }) {
		return style
	}
	return ListStyle{}
}
