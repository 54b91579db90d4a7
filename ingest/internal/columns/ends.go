package columns

import (
	"strconv"
	"strings"

	"github.com/cooma/cooma/ingest/internal/syntax"
	"github.com/cooma/cooma/internal/diagnostic"
)

// Ends returns the two columns that hold an edge's ends, the source first, or nil where only the shape of the rows
// can tell.
func (e Edges) Ends() ([]*Column, error) {
	ends, err := e.findEnds()
	for _, c := range ends {
		e.warnOfNamesakes(c)
	}
	return ends, err
}

func (e Edges) findEnds() ([]*Column, error) {
	if len(e.All) < 2 || e.listsNeighbours() || e.Header.Cells == nil && (e.Layout || e.Rows.Widths() > 1 || e.SIF) {
		return nil, nil
	}
	joining := e.joiningColumns()
	if ends := headedEnds(joining, e.All); ends != nil {
		return ends, nil
	}
	if source, target, ok := namedEnds(Headings(e.All)); ok && !areProven(joining) {
		return e.At(source, target), nil
	}
	if syntax.Count(joining, isNoCounter) < 2 {
		if ends, err := e.endsInOneCell(joining); ends != nil || err != nil {
			return ends, err
		}
	}
	switch {
	case len(joining) < 2:
		return e.endsWithoutJoin(), nil
	case !e.mayBeginWithRowID(joining):
		return e.endsByJoin(joining)
	case len(joining) > 3:
		return nil, e.AskForEnds(append(joining[1:], joining[0]))
	}
	return e.endsAfterRowID(joining[0], joining[1], joining[2])
}

// areProven reports whether just two columns join, and by text.
func areProven(joining []*Column) bool {
	return len(joining) == 2 && joining[0].TextHit && joining[1].TextHit
}

// listsNeighbours reports whether the header is like "node,neighbours" or "node,friend1,friend2".
func (e Edges) listsNeighbours() bool {
	header, first := e.Header.Cells, e.Column(0)
	if len(header) <= 2 {
		return len(header) == 2 && e.Columns > 2 && IsPlural(header[1])
	}
	return !first.IsIndex && ArePaired(header[1], header[2]) &&
		(NeighbourWords.Heads(header[1]) && !first.CountsRows || first.namesVertices && first.Hits == len(e.Rows) ||
			len(e.Column(2).Values) < len(e.Rows))
}

// joiningColumns returns the columns whose values are the item file's vertices.
func (e Edges) joiningColumns() []*Column {
	hit := syntax.Filter(e.All, func(c *Column) bool {
		return c.Hits > 0 && (c.TextHit || !c.measured) && !e.IsNarrow(c)
	})
	joining := syntax.Filter(hit, func(c *Column) bool {
		return !syntax.Some(hit, func(o *Column) bool { return o.Share() > 4*c.Share() && o.Hits > 4*c.Hits })
	})
	// An index loses to two others, and so does a row id that is not first.
	others := syntax.Filter(joining, func(c *Column) bool {
		return !c.IsIndex && (c == joining[0] || !c.IsUnique || !KeyWords.Spells(c.Heading))
	})
	if len(others) > 1 {
		return others
	}
	return joining
}

// headedEnds finds, among the columns that join, the two that their headings mark.
func headedEnds(joining, all []*Column) []*Column {
	if source, target, ok := namedEnds(Headings(joining)); ok {
		return []*Column{joining[source], joining[target]}
	}
	sources := syntax.Filter(joining, func(c *Column) bool { return sourceWords.Mentions(c.Heading) })
	targets := syntax.Filter(joining, func(c *Column) bool { return targetWords.Mentions(c.Heading) })
	if len(sources) == 1 && len(targets) == 1 && sources[0] != targets[0] {
		return append(sources, targets...)
	}
	if named := syntax.Filter(joining, (*Column).NamesVertices); len(named) == 2 {
		return named
	}
	for _, c := range leading(joining) {
		// Three of a kind, as V1, V2 and V3, only number the columns.
		pair := syntax.Filter(all, func(o *Column) bool { return o == c || ArePaired(c.Heading, o.Heading) })
		if len(pair) == 2 && !syntax.Some(joining, func(o *Column) bool { return o.Hits > 2*c.Hits && o.TextHit }) &&
			(c.TextHit || c == joining[0] || joining[0].IsUnique && !joining[0].namesVertices || c.namesVertices) {
			return pair
		}
	}
	return nil
}

// endsInOneCell is for a table in which no two columns join: one may list the neighbours, or hold a whole edge.
func (e Edges) endsInOneCell(joining []*Column) ([]*Column, error) {
	isPair := func(cell string) bool { return len(syntax.LooseParts(cell)) == 2 }
	for _, c := range e.Leading() {
		heads := Narrow(syntax.Without(joining, c), isNoIndex)
		switch {
		case e.holdsWholeEdges(c) && (joining == nil || joining[0].IsIndex && syntax.Every(c.Values, isPair)):
			return nil, e.Refuse("edge-in-one-cell",
				"%s holds both ends of each edge in one cell: export them as two columns", e.Show(c))
		case len(heads) == 1 && e.Columns > 2 && e.NeighbourList(c) != syntax.List{}:
			return append(heads, c), nil
		}
	}
	return nil, nil
}

var arrows = strings.NewReplacer("->", " ", "--", " ")

func (e Edges) holdsWholeEdges(c *Column) bool {
	return c.Hits == 0 && len(e.Rows) > 1 && (e.Header.Cells != nil || e.Columns > 1) &&
		!syntax.Some(syntax.Without(e.All, c), (*Column).NamesVertices) &&
		syntax.Most(c.Values, func(cell string) bool {
			parts := syntax.LooseParts(arrows.Replace(cell) + " ")
			return len(parts) > 1 && e.Other.Has(parts[0]) && e.Other.Has(parts[len(parts)-1])
		})
}

// usualEnds returns the first two columns that could hold names.
func (e Edges) usualEnds() []*Column {
	could := syntax.Filter(e.All, func(c *Column) bool {
		return (c.Distinct > 0 || len(e.Rows) == 0) && !c.IsIndex &&
			(!c.measured || c.Hits > 0 && !MeasureWords.Mentions(c.Heading))
	})
	if len(could) < 2 {
		could = e.All
	}
	return could[:2]
}

// endsWithoutJoin returns the usual ends of a table of columns, and nil for other rows.
func (e Edges) endsWithoutJoin() []*Column {
	usual := e.usualEnds()
	if e.Columns > 2 && (e.IsHeaded() || usual[1].At > 1 && e.Column(1).Distinct == 0) &&
		(!e.SIF || e.Layout) && !e.HasRelationColumn() {
		return usual
	}
	return nil
}

// endsByJoin is for a table in which two or more columns join.
func (e Edges) endsByJoin(joining []*Column) ([]*Column, error) {
	usual := e.usualEnds()
	unjoined := syntax.Without(usual, joining...)
	// These could be ends all the same.
	rivals := syntax.Filter(unjoined, func(c *Column) bool {
		return !c.CountsRows && (c.Hits > 0 || c.Integers && !areProven(joining))
	})
	switch {
	case e.areInUsualPlaces(joining):
		return nil, nil
	case len(joining) > 2:
	case rivals == nil, e.Header.Cells != nil && len(unjoined) == 2 && syntax.Every(rivals, e.IsNarrow),
		syntax.Some(rivals, e.IsNarrow) &&
			2*e.OddRows(usual[0], usual[1]) > max(len(e.Rows), 4*e.OddRows(joining[0], joining[1])):
		return joining, nil
	case len(e.Rows) < Enough:
		return nil, nil
	}
	return nil, e.AskForEnds(append(joining, rivals...))
}

// areInUsualPlaces reports whether the columns that join are where a layout has its vertices, so that the shape of
// the rows can tell which.
func (e Edges) areInUsualPlaces(joining []*Column) bool {
	headed := e.Header.Cells != nil
	return joining[1].At == 1 && (len(joining) > 2 || !headed) ||
		joining[0].At == 0 && joining[1].At == 2 && (e.HasRelationColumn() || !headed && e.HasLabelColumn())
}

func (e Edges) mayBeginWithRowID(joining []*Column) bool {
	first := joining[0]
	return len(joining) > 2 && first.At == 0 && first.IsUnique && (len(joining) == 3 || e.Header.Cells != nil) &&
		(len(e.Rows) >= Enough || KeyWords.Spells(first.Heading)) && !first.namesVertices
}

// endsAfterRowID decides about a first column with a different number in each row, where two more join. It may be a
// row id, or the first end in a tree, or the vertex in lists of two neighbours. A row id holds numbers that are no
// vertex, and edges seldom loop or repeat.
func (e Edges) endsAfterRowID(id, u, v *Column) ([]*Column, error) {
	headedAsID := isHeadedAsRowID(id, v)
	oddWith, oddWithout := e.OddRows(id, u), e.OddRows(u, v)
	likeEdges := e.couldBeEdges(id, u, v) && (!e.Whole || 8*(oddWithout-oddWith) <= len(e.Rows))
	switch {
	case id.Share() < 0.75*min(u.Share(), v.Share()), headedAsID && 2*oddWith > len(e.Rows):
	case likeEdges && headedAsID && e.isRowIDOf(id, u, v):
	case likeEdges && !e.Whole && Ascend(id.Values) && (u.grouped || !e.IsTree()):
		e.skippedID = []*Column{id, u, v}
	case e.IsHeaded() && (likeEdges || u.IsUnique && headedAsID), likeEdges && oddWithout <= oddWith:
		return nil, e.AskForEnds([]*Column{id, u, v})
	default:
		return nil, nil
	}
	return []*Column{u, v}, nil
}

// isHeadedAsRowID is true of "id", and of "friendship_id" if it counts the rows beside another column of ids.
func isHeadedAsRowID(id, other *Column) bool {
	return KeyWords.Spells(id.Heading) ||
		idWords.Mentions(id.Heading) && id.CountsRows && idWords.Mentions(other.Heading)
}

// couldBeEdges is false of bare numbers before a constant, which are labelled edges, and before the next number,
// which are a path.
func (e Edges) couldBeEdges(id, u, v *Column) bool {
	return (e.IsHeaded() || u.Distinct > 1 && !u.CountsRows) && !v.IsCategory(id) && 2*v.Share() > u.Share()
}

// isRowIDOf reports whether a column headed "id" only counts the edges in two others. Were it the vertex of each row,
// the others would refer to rows, and would not be headed as the vertex themselves.
func (e Edges) isRowIDOf(id, u, v *Column) bool {
	ids := syntax.SetOf(id.Values)
	refersOutside := func(c *Column) bool {
		return syntax.Count(c.Given, func(name string) bool { return !ids.Has(name) && e.Other.Has(name) }) > 1
	}
	headedAsVertex := u.namesVertices && !NeighbourWords.Heads(u.Heading) && !superiorWords.Mentions(u.Heading)
	return headedAsVertex || !e.IsTree() &&
		(id.Share() < min(u.Share(), v.Share()) || e.Whole && refersOutside(u) && refersOutside(v))
}

// AskForEnds refuses the table, with the option for each pair among the first of some columns.
func (t *Table) AskForEnds(among []*Column) error {
	var remedies []diagnostic.Text
	likeliest := syntax.First(among, 4)
	for i, head := range likeliest {
		for _, tail := range likeliest[i+1:] {
			remedies = append(remedies, t.Option(head, tail))
		}
	}
	return t.Refuse("edge-columns-unclear", "cannot tell which two columns hold the ends of the edges: %s. Say %s; "+
		"or %s if each row is a vertex and its neighbours",
		t.Show(among...), diagnostic.Join(remedies, " or "), t.Role.Of("layout").With("adjacency"))
}

// ConfirmEnds refuses an edge file of so many rows if the column that was taken for a row id ends among the
// vertices, as it may then be one end of each edge. The top of a large table cannot show that.
func (t *Table) ConfirmEnds(rows int) error {
	if t.skippedID == nil {
		return nil
	}
	first, _ := strconv.Atoi(t.skippedID[0].Values[0])
	for back := 1; back <= Enough; back++ {
		if t.Other.Has(strconv.Itoa(first + rows - back)) {
			return t.AskForEnds(t.skippedID)
		}
	}
	return nil
}
