package detect

import (
	"github.com/cooma/cooma/ingest/internal/columns"
	"github.com/cooma/cooma/ingest/internal/syntax"
	"github.com/cooma/cooma/ingest/internal/text"
	"github.com/cooma/cooma/internal/diagnostic"
)

var (
	pairsOrAdjacency = diagnostic.Textf("an edge with further columns (%s) or a vertex and its neighbours (%s)",
		edgesLayout.With(Pairs), edgesLayout.With(Adjacency))
	pairsOrLabelled = diagnostic.Textf(
		"u v weight (%s), u label v (%s), a key and an edge (%s) or a vertex and its neighbours (%s)",
		edgesLayout.With(Pairs), edgesLayout.With(Labelled), edgesColumns.With(2, 3),
		edgesLayout.With(Adjacency))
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
	*Study
	edges columns.Edges
}

func (s *Study) planEdges() error {
	if s.Schema != nil {
		return s.planSchema()
	}
	if shape, ok := s.findSquare(); ok {
		return s.planSquare(shape)
	}
	if err := s.refuseLookalikes(); err != nil {
		return err
	}
	if err := s.findHeader(); err != nil || s.followsEarlierPart() {
		return err
	}
	e := edgeStudy{s, s.table.AsEdges(s.Suggested == SIF)}
	if err := e.chooseLayout(); err != nil {
		return err
	}
	if s.Forced.Layout != Pairs && (s.Layout == Adjacency && s.Columns == 2 || s.Layout == Pairs) {
		if s.List = s.column(s.Tail).ListOf(e.edges.IsVertex); s.List != (syntax.List{}) {
			s.Layout = Adjacency
		}
	}
	if s.Reach == OneCell {
		s.Width = s.usualWidth()
		s.Hubs = s.Width == 2 && s.Head == 0 && s.Layout == Pairs && s.rows.Repeats(0) == 0
	}
	return nil
}

func (e edgeStudy) chooseLayout() error {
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
	case forced == "" && e.isOtherMatrix():
		return e.refuse("matrix-not-square",
			"this is a matrix, but its rows and columns are not of the same vertices: "+
				"mend it, or exchange %s and %s if it holds items", edgesOption, itemsOption)
	}
	if err = e.guessLayout(); err != nil && e.edges.IsTree() {
		e.Reading, err = EdgeReading(Pairs), nil
		e.note("tree-with-weights", "its first two columns make a tree, so they are read as the ends and the rest "+
			"as weights; if the first only counts the rows, say %s", e.table.Option(e.table.At(1, 2)...))
	}
	return err
}

func (e edgeStudy) guessLayout() error {
	ends, err := e.edges.Ends()
	layout := Pairs
	if ends == nil && err == nil && e.Forced.Layout == "" && len(e.rows) > 0 {
		layout, err = e.judgeShape()
	}
	if e.Reading = EdgeReading(layout); ends != nil {
		e.Head, e.Tail = ends[0].At, ends[1].At
		if e.Suggested == SIF && e.Forced.Layout == "" && e.Head == 0 && e.Tail == 2 && len(e.Header.Cells) == 3 {
			e.Reading = EdgeReading(SIF)
		}
	}
	return err
}

// judgeShape decides about rows whose ends neither headings nor the join give away.
func (e edgeStudy) judgeShape() (Layout, error) {
	further := e.rows.From(2)
	known := syntax.Count(further, e.edges.IsVertex)
	switch {
	case e.Suggested == SIF && e.Columns != 2, e.edges.HasRelationColumn():
		return e.relationLayout(), nil
	case e.Columns <= 2 && e.isSparseAdjacency():
		return Adjacency, nil
	case e.Columns <= 2 && e.edges.NeighbourList(e.column(1)) != syntax.List{}:
		return Adjacency, nil
	case e.Columns <= 2:
		return Pairs, nil
	case e.rows.Widths() == 1:
		return e.judgeRectangle(further, known)
	}
	return e.judgeRagged(further, known)
}

// judgeRagged is given the cells after the second, and how many of them are vertices. So is judgeRectangle.
func (e edgeStudy) judgeRagged(further []string, known int) (Layout, error) {
	likeFirst := func(r Row) bool { return len(r.Cells) == len(e.rows[0].Cells) && len(r.Cells) > 2 }
	switch repeats, widths := e.rows.Repeats(0), e.rows.Widths(); {
	case e.edges.HasNonVertex(further) && 10*known < 9*len(further):
		return Pairs, nil
	case e.edges.HasLabelColumn() && e.column(1).Distinct == 1 && repeats > 0:
		return Labelled, nil
	case repeats == 0 && (2*known >= len(further) || widths > 2 || e.Columns > 4),
		2*known > len(further) && (widths > 2 && e.Columns > 3 || e.isSymmetric(e.rows)):
		return Adjacency, nil
	case repeats > 0 && (known == 0 || syntax.Most(e.rows, likeFirst)):
		return Pairs, nil
	}
	return "", e.ambiguous(pairsOrAdjacency)
}

func (e edgeStudy) judgeRectangle(further []string, known int) (Layout, error) {
	couldBeLists := e.rows.Repeats(0) == 0 && !syntax.Some(e.rows, repeatsAName)
	switch {
	case e.Columns > enough && couldBeLists && !e.edges.HasNonVertex(further) && (known > 0 || len(e.rows) == 1):
		return Adjacency, nil
	case known == 0 || e.edges.HasNonVertex(e.column(2).Values):
		return Pairs, nil
	case couldBeLists && e.isSymmetric(e.rows):
		return Adjacency, nil
	case e.edges.HasLabelColumn():
		return Labelled, nil
	case syntax.Every(further, syntax.IsInteger):
		return e.judgeNumbers(couldBeLists && known == len(further))
	case couldBeLists && 2*known >= len(further):
		return Adjacency, nil
	case 2*known > len(further):
		return "", e.edges.AskForEnds(e.table.All)
	}
	return Pairs, nil
}

func repeatsAName(r Row) bool { return r.HasRepeat(0) }

// judgeNumbers decides about rows of integers, where a weight or a row id may pass for a vertex.
func (e edgeStudy) judgeNumbers(couldBeLists bool) (Layout, error) {
	first, second, third := e.column(0), e.column(1), e.column(2)
	oddSeconds, oddThirds := e.edges.OddRows(first, second), e.edges.OddRows(first, third)
	usualLabel := e.rows[0].Cell(1) == "0" || e.rows[0].Cell(1) == "1"
	constant := oddThirds <= oddSeconds && second.Distinct == 1 &&
		(third.Distinct > 1 || len(e.rows) == 1 && usualLabel && third.Values[0] != "1")
	switch {
	case constant && e.Separator == '\t' && usualLabel:
		return Labelled, nil // as COPINE and COOMA write it
	case constant, oddThirds == 0 && 2*oddSeconds >= len(e.rows) && third.Distinct > 1,
		couldBeLists && (e.Columns > 3 || len(e.rows) >= enough && 2*third.Distinct > len(e.rows)),
		e.mayFollowRowID(second, third):
		return "", e.ambiguous(pairsOrLabelled)
	case couldBeLists || oddThirds < oddSeconds:
		e.warn("third-column-ignored", "the third column is ignored, though it could hold vertices; "+
			"if it does, say %s or %s", e.layoutOption(Adjacency), e.layoutOption(Labelled))
	}
	return Pairs, nil
}

func (e edgeStudy) mayFollowRowID(u, v *columns.Column) bool {
	return e.column(0).CountsRows && !u.CountsRows && v.Distinct >= enough && !e.edges.IsNarrow(v) &&
		2*v.Share() > u.Share()
}

// relationLayout is SIF, whose rows may have any length, unless the cells after the third are plainly no vertices.
func (e edgeStudy) relationLayout() Layout {
	further, named, relations := e.rows.From(3), e.Suggested == SIF, e.column(1).Values
	switch {
	case e.rows.Widths() > 1:
		return SIF
	case len(further) == 0 && !named && syntax.Every(relations, syntax.IsNumber), e.edges.HasNonVertex(further):
		return Labelled
	case named, len(further) == 0, len(e.rows) <= 2, syntax.Most(further, e.edges.IsVertex),
		syntax.Every(relations, columns.RelationWords.Holds) && syntax.Some(further, e.edges.IsVertex):
		return SIF
	}
	e.warn("further-cells-ignored", "the cells after the third, such as %s, are ignored; "+
		"if they are neighbours too, say %s", text.Excerpt(further[0]), e.layoutOption(SIF))
	return Labelled
}

// isSymmetric reports whether, read as adjacency lists, rows name each other in return.
func (s *Study) isSymmetric(all columns.Rows) bool {
	heads, arcs := syntax.SetOf(all.Column(0)), map[[2]string]bool{}
	for _, r := range all {
		for _, cell := range r.From(1) {
			arcs[[2]string{r.Cells[0], cell}] = true
		}
	}
	returned := 0
	for arc := range arcs {
		if arcs[[2]string{arc[1], arc[0]}] {
			returned++
		} else if len(s.lines) < text.MinSampleLines || heads.Has(arc[1]) {
			return false
		}
	}
	return returned > 0
}

// isOtherMatrix reports whether the table is a matrix that findSquare did not take, whose values would pass for
// vertices.
func (e edgeStudy) isOtherMatrix() bool {
	second := e.column(1)
	if e.Columns <= 3 || len(e.rows) < 3 || e.rows.Widths() > 2 || second.Distinct == 0 {
		return false
	}
	values := e.rows.From(1)
	bits := syntax.Count(values, func(cell string) bool { return cell == "0" || cell == "1" })
	if bits == len(values) {
		return second.Distinct > 1 || !e.edges.IsVertex(second.Values[0])
	}
	fractions := syntax.Most(second.Values, syntax.IsFraction) && syntax.Most(e.column(2).Values, syntax.IsFraction) &&
		areValues(values) && !syntax.Some(e.column(0).Values, syntax.IsFraction)
	return e.Columns > 4 && e.rows.Repeats(0) == 0 &&
		(4*bits >= 3*len(values) && 2*second.Distinct <= len(e.rows) || fractions)
}

// isSparseAdjacency tells vertices that stand alone from edges that lost an end.
func (e edgeStudy) isSparseAdjacency() bool {
	lone, second := syntax.Count(e.rows, func(r Row) bool { return len(r.Cells) == 1 }), e.column(1)
	if lone == len(e.rows) {
		return e.column(0).Share() == 1
	}
	headed := columns.NeighbourWords.Heads(second.Heading) && columns.IsPlural(second.Heading)
	return (headed || lone > 0) && e.rows.Repeats(0) == 0 &&
		(headed || syntax.Every(second.Values, e.edges.BeginsRow) &&
			(lone > 1 || e.isSymmetric(e.rows) || e.Comment != ""))
}
