package detect

import (
	"github.com/cooma/cooma/ingest/internal/syntax"
	"github.com/cooma/cooma/ingest/internal/text"
)

const (
	pairsOrAdjacency = "an edge with further columns (--edges-layout pairs) or a vertex and its neighbours (--edges-layout adjacency)"
	pairsOrLabelled  = "u v weight (--edges-layout pairs), u label v (--edges-layout labelled), a key and an edge (--edges-columns 2,3) " +
		"or a vertex and its neighbours (--edges-layout adjacency)"
)

// EdgeReading returns the way to read a layout whose columns stand where they usually do.
func EdgeReading(layout Layout) Reading {
	switch layout {
	case Labelled:
		return Reading{Layout: layout, Tail: 2}
	case SIF:
		return Reading{Layout: layout, Tail: 2, Reach: AllCells}
	case Adjacency:
		return Reading{Layout: layout, Tail: 1, Reach: AllCells}
	}
	return Reading{Layout: Pairs, Tail: 1}
}

// edgeStudy is that of an edge file whose header is found.
type edgeStudy struct {
	*study
	heads nameSet
}

// isVertex is true also of the names that begin a row, since a vertex need not have items.
func (e edgeStudy) isVertex(name string) bool { return e.heads.has(name) || e.other.has(name) }

func (s *study) planEdges() error {
	if s.Schema != nil {
		return s.planSchema()
	}
	if shape, ok := s.findSquare(); ok {
		return s.planSquare(shape)
	}
	if err := s.refuseKindred(); err != nil {
		return err
	}
	if err := s.findHeader(); err != nil || s.follows() {
		return err
	}
	e := edgeStudy{s, setOf(s.rows.column(0))}
	if err := e.choose(); err != nil {
		return err
	}
	if s.Layout == Adjacency && s.Columns == 2 || s.Layout == Pairs {
		if list, ok := e.neighbourList(s.column(s.Tail)); ok {
			s.Layout, s.List = Adjacency, list
		}
	}
	if s.Reach == OneCell {
		s.Width = s.usualWidth()
		s.Hubs = s.Width == 2 && s.Head == 0 && s.Layout == Pairs && s.rows.repeats(0) == 0
	}
	return nil
}

func (e edgeStudy) choose() error {
	chosen, err := e.chosenColumns()
	forced := e.Forced.Layout
	switch {
	case err != nil:
		return err
	case chosen != nil:
		e.Reading = Reading{Layout: Pairs, Head: chosen[0], Tail: chosen[1]}
		return nil
	case forced != "" && forced != Pairs, len(e.rows) == 0 && e.Header.Cells == nil:
		e.Reading = EdgeReading(forced)
		return nil
	case forced == "" && e.isMatrix():
		return e.refuse("this is a matrix, but its rows and columns are not of the same vertices: mend it, or exchange --edges and --items if it holds items")
	}
	ends, err := e.findEnds()
	if ends != nil || err != nil {
		return e.useEnds(ends, err)
	}
	layout := Pairs
	if forced == "" && len(e.rows) > 0 {
		layout, err = e.judgeShape()
	}
	e.Reading = EdgeReading(layout)
	return err
}

// neighbourList finds the way in which a column's cells are lists of vertices, and not vertices.
func (e edgeStudy) neighbourList(c *column) (syntax.List, bool) {
	if e.Forced.Layout == Pairs || e.Forced.Layout == "" && e.Forced.Columns == nil && c.at == 0 && e.Columns < 2 {
		return syntax.List{}, false
	}
	list := e.vertexList(c, e.isVertex)
	return list, list != syntax.List{}
}

// judgeShape decides about rows whose ends neither headings nor the join give away.
func (e edgeStudy) judgeShape() (Layout, error) {
	_, inCell := e.neighbourList(e.column(1))
	further := e.rows.from(2)
	known := count(further, e.isVertex)
	switch {
	case e.Suggested == SIF && e.Columns != 2, e.hasRelationColumn():
		return e.relationLayout(), nil
	case e.Columns <= 2 && (inCell || e.isSparseAdjacency()):
		return Adjacency, nil
	case e.Columns <= 2:
		return Pairs, nil
	case e.rows.widths() == 1:
		return e.judgeRectangle(further, known)
	}
	return e.judgeRagged(further, known)
}

func (e edgeStudy) judgeRagged(further []string, known int) (Layout, error) {
	switch repeats := e.rows.repeats(0); {
	case e.isAlien(further) && 10*known < 9*len(further):
		return Pairs, nil
	case e.hasLabelColumn() && e.column(1).distinct == 1 && repeats > 0:
		return Labelled, nil
	case repeats == 0 && (2*known >= len(further) || e.rows.widths() > 2 || e.Columns > 4),
		2*known > len(further) && (e.rows.widths() > 2 && e.Columns > 3 || e.isSymmetric(e.rows)):
		return Adjacency, nil
	case repeats > 0 && (known == 0 || most(e.rows, func(r Row) bool { return len(r.Cells) == len(e.rows[0].Cells) && len(r.Cells) > 2 })):
		return Pairs, nil
	}
	return "", e.ambiguous(pairsOrAdjacency)
}

func (e edgeStudy) judgeRectangle(further []string, known int) (Layout, error) {
	couldBeLists := e.rows.repeats(0) == 0 && !some(e.rows, func(r Row) bool { return r.hasTwice(0) })
	numeric := every(further, syntax.IsInteger)
	switch {
	case e.Columns > enough && couldBeLists && !e.isAlien(further) && (known > 0 || len(e.rows) == 1):
		return Adjacency, nil
	case known == 0 || e.isAlien(e.column(2).values):
		return Pairs, nil
	case couldBeLists && e.isSymmetric(e.rows):
		return Adjacency, nil
	case e.hasLabelColumn():
		return Labelled, nil
	case numeric:
		return e.judgeNumbers(couldBeLists && known == len(further))
	case couldBeLists && 2*known >= len(further):
		return Adjacency, nil
	case 2*known > len(further):
		return "", e.askForEnds(e.columns)
	}
	return Pairs, nil
}

// judgeNumbers decides about rows of integers, where a weight or a key may pass for a vertex.
func (e edgeStudy) judgeNumbers(couldBeLists bool) (Layout, error) {
	key, labels, thirds := e.column(0), e.column(1), e.column(2)
	second, third := e.oddities(key, labels), e.oddities(key, thirds)
	usualLabel := e.rows[0].Cells[1] == "0" || e.rows[0].Cells[1] == "1"
	constant := third <= second && labels.distinct == 1 && (thirds.distinct > 1 || len(e.rows) == 1 && usualLabel && thirds.values[0] != "1")
	switch {
	case constant && e.Separator == '\t' && usualLabel:
		return Labelled, nil // as COPINE and COOMA write it
	case constant, third == 0 && 2*second >= len(e.rows) && thirds.distinct > 1,
		couldBeLists && (e.Columns > 3 || len(e.rows) >= enough && 2*thirds.distinct > len(e.rows)),
		key.countsRows && e.mayBeEnds(labels, thirds):
		return "", e.ambiguous(pairsOrLabelled)
	case couldBeLists || third < second:
		e.warn("the third column is ignored, though it could hold vertices; if it does, say --edges-layout adjacency or --edges-layout labelled")
	}
	return Pairs, nil
}

func (e edgeStudy) mayBeEnds(u, v *column) bool {
	return !u.countsRows && v.distinct >= enough && !e.isNarrow(v) && 2*v.share() > u.share()
}

// hasRelationColumn reports whether the second column is plainly not of vertices, and the third is.
func (e edgeStudy) hasRelationColumn() bool {
	second, third := e.column(1), e.column(2)
	known := count(third.values, e.isVertex)
	switch {
	case e.Columns > 2 && !most(second.values, e.isVertex) && every(second.values, relationWords.holds):
		return true
	case second.distinct == 0 || some(second.values, e.isVertex) || known == 0 || e.isAlien(third.values):
		return false
	}
	// Targets that have no items are unknown too, but they look like the other vertices and are many.
	return e.isAlien(second.values) || second.distinct == 1 && len(e.rows) > 1 && third.distinct > 1 ||
		known == len(third.values) && (!third.integers || third.distinct >= second.distinct && second.values[0] == "0")
}

// relationLayout is SIF, whose rows may have any length, unless the cells after the third are plainly no vertices.
func (e edgeStudy) relationLayout() Layout {
	further, named, relations := e.rows.from(3), e.Suggested == SIF, e.column(1).values
	switch {
	case e.rows.widths() > 1:
		return SIF
	case len(further) == 0 && !named && every(relations, syntax.IsNumber), e.isAlien(further):
		return Labelled
	case named, len(further) == 0, len(e.rows) <= 2, most(further, e.isVertex), every(relations, relationWords.holds) && some(further, e.isVertex):
		return SIF
	}
	e.warn("the cells after the third, such as %s, are ignored; if they are neighbours too, say --edges-layout sif", text.Excerpt(further[0]))
	return Labelled
}

// hasLabelColumn reports whether the second column has few values, and the third makes the likelier graph.
func (e edgeStudy) hasLabelColumn() bool {
	labels, second, third := e.column(1).distinct, e.oddities(e.column(0), e.column(1)), e.oddities(e.column(0), e.column(2))
	return labels == 1 && third < second || 2*labels <= e.column(2).distinct && 2*third < second && 2*second > len(e.rows)
}

// isAlien reports whether some of the cells are of a kind that no vertex is.
func (e edgeStudy) isAlien(cells []string) bool {
	heads := e.column(0)
	numbers := some(heads.values, isMeasure)
	return some(cells, func(cell string) bool {
		return !e.isVertex(cell) && (heads.integers && !syntax.IsInteger(cell) || !numbers && isMeasure(cell) || cell[0] == '{' || cell == "#")
	})
}

// isSymmetric reports whether, read as adjacency lists, rows name each other in return.
func (s *study) isSymmetric(all rows) bool {
	heads, arcs := setOf(all.column(0)), map[[2]string]bool{}
	for _, r := range all {
		for _, cell := range r.from(1) {
			arcs[[2]string{r.Cells[0], cell}] = true
		}
	}
	returned := 0
	for arc := range arcs {
		if arcs[[2]string{arc[1], arc[0]}] {
			returned++
		} else if len(s.lines) < text.MinSampleLines || heads.has(arc[1]) {
			return false
		}
	}
	return returned > 0
}

// isMatrix knows a matrix that findSquare did not take, whose values would pass for vertices.
func (e edgeStudy) isMatrix() bool {
	values, second := e.rows.from(1), e.column(1)
	if e.Columns <= 3 || len(e.rows) < 3 || e.rows.widths() > 2 || second.distinct == 0 {
		return false
	}
	bits := count(values, func(cell string) bool { return cell == "0" || cell == "1" })
	if bits == len(values) {
		return second.distinct > 1 || !e.isVertex(second.values[0])
	}
	return e.rows.repeats(0) == 0 && e.Columns > 4 && (4*bits >= 3*len(values) && 2*second.distinct <= len(e.rows) ||
		areValues(values) && most(second.values, isFraction) && most(e.column(2).values, isFraction) && !some(e.column(0).values, isFraction))
}

// isSparseAdjacency tells vertices that stand alone from edges that lost an end.
func (e edgeStudy) isSparseAdjacency() bool {
	lone, second := count(e.rows, func(r Row) bool { return len(r.Cells) == 1 }), e.column(1)
	if lone == len(e.rows) {
		return e.column(0).share() == 1
	}
	return e.rows.repeats(0) == 0 && (neighbourWords.heads(second.heading) && isPlural(second.heading) ||
		lone > 0 && every(second.values, e.heads.has) && (lone > 1 || e.isSymmetric(e.rows) || e.Comment != ""))
}
