package table

import (
	"slices"

	"github.com/cooma/cooma/ingest/internal/text"
)

func (e edgeTable) detectRagged() (Layout, error) {
	further := e.rows.from(2)
	known, repeats := count(further, e.vertices.has), e.rows.repeats(0)
	switch {
	case e.isAlien(further) && 10*known < 9*len(further):
		return Pairs, nil
	case e.hasLabelColumn() && e.rows.distinct(1) == 1 && repeats > 0:
		return Labelled, nil
	case repeats == 0 && (2*known >= len(further) || e.rows.widths() > 2 || e.rows.width() > 4):
		return Adjacency, nil
	case 2*known > len(further) && (e.rows.widths() > 2 && e.rows.width() > 3 || e.isSymmetric()):
		return Adjacency, nil
	case repeats > 0 && (known == 0 || most(e.rows, func(r row) bool { return len(r.cells) == len(e.rows[0].cells) && len(r.cells) > 2 })):
		return Pairs, nil
	}
	return "", e.ambiguous(pairsOrAdjacency)
}

func (e edgeTable) detectRectangular() (Layout, error) {
	further := e.rows.from(2)
	couldBeLists := e.rows.repeats(0) == 0 && !slices.ContainsFunc(e.rows, func(r row) bool { return r.hasTwice(0) })
	known, numeric := count(further, e.vertices.has), every(further, isInteger)
	switch {
	case e.rows.width() > 8 && couldBeLists && !e.isAlien(further) && (known > 0 || len(e.rows) == 1):
		return Adjacency, nil
	case known == 0 || e.isAlien(e.rows.column(2)):
		return Pairs, nil
	case couldBeLists && e.isSymmetric():
		return Adjacency, nil
	case e.hasLabelColumn():
		return Labelled, nil
	case couldBeLists && !numeric && 2*known >= len(further):
		return Adjacency, nil
	case numeric:
		return e.detectNumeric(couldBeLists && known == len(further))
	case 2*known > len(further):
		return "", e.ambiguous(pairsOrLabelled)
	}
	return Pairs, nil
}

// detectNumeric decides about rows of integers, where a weight may pass for a vertex.
func (e edgeTable) detectNumeric(couldBeLists bool) (Layout, error) {
	second, third := e.oddities(1), e.oddities(2)
	label := e.rows[0].cells[1]
	usualLabel := label == "0" || label == "1"
	constant := e.rows.distinct(1) == 1 && (e.rows.distinct(2) > 1 || len(e.rows) == 1 && usualLabel && e.rows[0].cells[2] != "1")
	switch {
	case constant && third <= second && e.separator == '\t' && usualLabel:
		return Labelled, nil // as COPINE and COOMA write it
	case constant && third <= second,
		third == 0 && 2*second >= len(e.rows) && e.rows.distinct(2) > 1,
		couldBeLists && (e.rows.width() > 3 || len(e.rows) >= 8 && 2*e.rows.distinct(2) > len(e.rows)):
		return "", e.ambiguous(pairsOrLabelled)
	case couldBeLists || third < second:
		e.Warn("the third column is ignored, though it could hold vertices; if it does, say --edges-layout adjacency or --edges-layout labelled")
	}
	return Pairs, nil
}

// hasLabelColumn reports whether the second column has few values, and the third makes the likelier graph.
func (e edgeTable) hasLabelColumn() bool {
	labels, second, third := e.rows.distinct(1), e.oddities(1), e.oddities(2)
	return labels == 1 && third < second || 2*labels <= e.rows.distinct(2) && 2*third < second && 2*second > len(e.rows)
}

// oddities counts the rows that would be loops, repeats or edges to an unknown vertex if a column held the targets.
func (e edgeTable) oddities(column int) int {
	seen := make(map[[2]string]bool, len(e.rows))
	return count(e.rows, func(r row) bool {
		edge := [2]string{r.cells[0], r.cell(column)}
		odd := seen[edge] || edge[0] == edge[1] || !e.vertices.has(edge[1])
		seen[edge] = true
		return odd
	})
}

// isSymmetric reports whether, read as adjacency lists, the rows name each other in return.
func (e edgeTable) isSymmetric() bool {
	heads, arcs := setOf(e.rows.column(0)), map[[2]string]bool{}
	for _, r := range e.rows {
		for _, cell := range r.cells[1:] {
			arcs[[2]string{r.cells[0], cell}] = true
		}
	}
	returned, whole := 0, len(e.sample) < text.MinSampleLines
	for arc := range arcs {
		if arcs[[2]string{arc[1], arc[0]}] {
			returned++
		} else if arc[1] != "" && (whole || heads.has(arc[1])) {
			return false
		}
	}
	return returned > 0
}

// isMatrix knows a matrix that findSquare did not take, whose values would pass for vertices.
func (e edgeTable) isMatrix() bool {
	values, second := e.rows.from(1), e.rows.column(1)
	if e.rows.width() <= 3 || len(e.rows) < 3 || e.rows.widths() > 2 || len(second) == 0 {
		return false
	}
	bits := count(values, func(cell string) bool { return cell == "0" || cell == "1" })
	if bits == len(values) {
		return e.rows.distinct(1) > 1 || !e.vertices.has(second[0])
	}
	return e.rows.repeats(0) == 0 && e.rows.width() > 4 && (4*bits >= 3*len(values) && 2*e.rows.distinct(1) <= len(e.rows) ||
		areValues(values) && most(second, isFraction) && !slices.ContainsFunc(e.rows.column(0), isFraction))
}

// isSparseAdjacency tells vertices that stand alone from edges that lost an end.
func (e edgeTable) isSparseAdjacency() bool {
	lone := count(e.rows, func(r row) bool { return len(r.cells) == 1 })
	if lone == len(e.rows) {
		return every(e.rows.column(0), e.listed.has)
	}
	closed := every(e.rows.column(1), setOf(e.rows.column(0)).has)
	return e.rows.repeats(0) == 0 && (neighbourWords.heads(e.header.cell(1)) && isPlural(e.header.cell(1)) ||
		lone > 0 && closed && (lone > 1 || e.isSymmetric() || e.lines.Comment != ""))
}
