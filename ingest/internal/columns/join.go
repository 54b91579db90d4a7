package columns

import (
	"slices"

	"github.com/cooma/cooma/ingest/internal/syntax"
	"github.com/cooma/cooma/ingest/internal/text"
)

// Joined returns the column that holds the other file's names: none, one, or several that cannot be told apart,
// the likeliest first.
//
// Text that matches is proof. Small numbers match by chance, so a column of them also needs its place, its heading
// or a full match to speak for it.
func (t *Table) Joined(all []*Column) []*Column {
	if len(all) == 0 {
		return nil
	}
	first := all[0]
	if id := t.idBeforeOthers(all); id != nil {
		return []*Column{id}
	}
	joining, doubted := t.passOverRowIDs(t.contenders(all), len(all) > 2)
	joining = Narrow(joining, func(c *Column) bool { return !c.namesItems || t.Role != text.ItemRole })
	if len(joining) > 0 && joining[0] == first && (first.TextHit || len(all) == 2) && !t.hasBetterJoin(first, joining) {
		return joining[:1]
	}
	if joining = Narrow(joining, t.isHeadedAsVertices); t.Whole && !slices.Contains(joining, first) {
		joining = Narrow(joining, func(c *Column) bool {
			return t.isFull(c) && !syntax.Some(joining, func(o *Column) bool { return 2*o.Hits > 3*c.Hits })
		})
	}
	if len(joining) > 0 && t.standsFirst(joining[0], first) && !t.hasBetterJoin(joining[0], joining) {
		joining = joining[:1]
	}
	slices.SortStableFunc(joining, func(a, b *Column) int { return b.Hits - a.Hits })
	// Columns that give the same graph are no rivals.
	return syntax.Filter(append(joining, syntax.Without(doubted, joining...)...), func(c *Column) bool {
		return c == joining[0] || !slices.Equal(c.Values, joining[0].Values)
	})
}

// standsFirst reports whether a column is the first, or follows a first one that counts the rows.
func (t *Table) standsFirst(c, first *Column) bool {
	return c == first || c.At <= first.At+1 && first.CountsRows
}

// idBeforeOthers returns the id of an item file in which every other column that joins is explained by it: as the
// label of the same vertex, or as a reference to another row. Otherwise it returns nil.
func (t *Table) idBeforeOthers(all []*Column) *Column {
	if t.Role != text.ItemRole || len(all) < 3 {
		return nil
	}
	joining := syntax.Filter(leading(all), func(c *Column) bool { return c.Hits > 0 || c.Integers && !t.Other.Whole })
	for _, id := range syntax.First(joining, 3) {
		explained := syntax.Filter(joining, func(c *Column) bool {
			return c != id && (t.labels(c, id) || t.refersTo(c, id))
		})
		rest := syntax.Without(joining, append(explained, id)...)
		if explained != nil && !syntax.Some(rest, func(c *Column) bool { return c.TextHit && c.Hits >= id.Hits }) {
			return id
		}
	}
	return nil
}

// labels reports whether a column is a second name for an id, since the other file has both in one row too.
// Two vertices may have one label, so the id wins if it stands first, or if it tells more rows apart.
func (t *Table) labels(label, id *Column) bool {
	headedAsLabel := syntax.Some(syntax.Words(label.Heading), isLabelWord) && !idWords.Mentions(label.Heading)
	if t.Other.Together == nil || !label.TextHit || id.Hits == 0 || id.Distinct < label.Distinct ||
		id.At > label.At && (id.Distinct == label.Distinct || !headedAsLabel) {
		return false
	}
	known := syntax.Filter(t.Rows.Top(), func(r Row) bool { return t.Other.Has(r.Cell(label.At)) })
	return t.Rows.determines(id, label) &&
		syntax.Most(known, func(r Row) bool { return t.Other.Together(r.Cell(label.At), r.Cell(id.At)) })
}

// refersTo reports whether a column names other rows of a table with one row for each id, as manager_id does.
// The table of a database may look alike, with a row id and then the vertex, so more than the values must show it.
func (t *Table) refersTo(c, id *Column) bool {
	headed := superiorWords.Mentions(c.Heading)
	switch {
	case id.Distinct < len(t.Rows), id.IsIndex, c.Distinct == len(t.Rows), c.Hits > id.Hits && t.Whole, c.namesItems,
		!headed && (id.At > c.At || c.namesVertices):
		return false
	case headed && syntax.Some(t.Leading(), (*Column).IsListed):
		return true
	}
	if roots, isForest := t.Rows.roots(id, c); !isForest || roots > 1+len(t.Rows)/10 || c.Distinct < 2 {
		return false
	}
	ids := syntax.SetOf(id.Values)
	hasRoot := syntax.Some(t.Rows, func(r Row) bool { return !ids.Has(r.Cell(c.At)) && !t.Other.Has(r.Cell(c.At)) })
	if !t.Whole {
		return hasRoot && (headed || len(c.Given) < len(t.Rows))
	}
	return 4*c.Hits <= 3*id.Hits && (hasRoot || headed && id.Share() >= 0.9*c.Share())
}

// contenders returns the columns that may join, less those that another joins twice as well as.
func (t *Table) contenders(all []*Column) []*Column {
	joining := syntax.Filter(all, func(c *Column) bool { return t.mayJoin(c, all) })
	if joining == nil && t.Role != text.ItemRole {
		joining = syntax.Filter(all, func(c *Column) bool { return c.Hits > 0 && !c.measured })
	}
	trusted := syntax.Filter(joining, func(o *Column) bool {
		return o.TextHit || t.isFull(o) || t.Role != text.ItemRole
	})
	return syntax.Filter(joining, func(c *Column) bool {
		return !syntax.Some(trusted, func(o *Column) bool { return o.Hits > 2*c.Hits && o.Share() > 2*c.Share() })
	})
}

func (t *Table) isHeadedAsVertices(c *Column) bool {
	isExpected := syntax.Some(t.Expected, func(heading string) bool { return SameHeading(heading, c.Heading) })
	return c.namesVertices || c.Heading != "" && slices.Contains(t.Other.Headings, c.Heading) && !c.CountsRows ||
		t.Role != text.ItemRole && (c.namesItems || isExpected)
}

// mayJoin reports whether there is reason to take a column for the vertices.
func (t *Table) mayJoin(c *Column, all []*Column) bool {
	named := t.isHeadedAsVertices(c) || VertexWords.Heads(c.Heading) ||
		len(all) == 2 && all[0].namesItems && t.Role == text.ItemRole
	switch {
	case (len(t.Rows) >= Enough || c != all[0] && !named) && len(all) > 2 && !c.TextHit &&
		syntax.Every(c.Given, syntax.IsTruth):
		return false
	case c.Hits == 0:
		return t.mayJoinFurtherDown(c, all)
	case c == all[0]:
		return c.TextHit || !MeasureWords.Heads(c.Heading)
	case c.TextHit:
		return named || 2*c.Hits > c.Distinct || c.Hits >= Enough || 2*c.Hits >= t.Other.Size
	}
	return t.mayJoinAsNumbers(c, all, named)
}

// mayJoinFurtherDown is mayJoin where the tops of two large files have no name in common. An index is not the
// vertex of a table that has several rows for each of the names beside it.
func (t *Table) mayJoinFurtherDown(c *Column, all []*Column) bool {
	if c.IsIndex && len(all) > 2 && all[1].namesVertices && !all[1].Integers && 10*all[1].Distinct < 9*len(t.Rows) {
		return false
	}
	return !t.Other.Whole && c.Integers && (c == all[0] || c.namesVertices && all[0].CountsRows) &&
		!syntax.Some(all, func(o *Column) bool { return o.TextHit })
}

// mayJoinAsNumbers is mayJoin for a later column, whose hits may be chance.
func (t *Table) mayJoinAsNumbers(c *Column, all []*Column, named bool) bool {
	if c.measured || c.IsList || t.Role == text.ItemRole && (c.namesItems || !t.IsHeaded() && t.isRagged()) {
		return false
	}
	many := c.Distinct > Enough && (c.grouped || 2*c.Distinct > len(c.Values))
	// The top of a large edge file lacks many vertices, so none can match in full.
	alone := !t.Other.Whole && all[0].Hits == 0 && !all[0].Integers && many && 2*c.Hits > c.Distinct
	return named || alone || t.isFull(c) || t.followsRowID(c, all, many)
}

// followsRowID reports whether a column is the vertex after a row id: its values are many or sorted, and the row is
// no list of numbers.
func (t *Table) followsRowID(c *Column, all []*Column, many bool) bool {
	return all[0].CountsRows && len(all) > 2 && 2*c.Share() >= all[0].Share() &&
		(t.IsHeaded() || c == all[1] && !all[2].Integers && !all[2].measured) &&
		(many || c == all[1] && all[0].IsIndex && t.Other.Whole)
}

// isFull reports whether a column holds little but vertices, and most of them.
func (t *Table) isFull(c *Column) bool {
	if t.Other.Size == 0 {
		return c.Share() >= 0.9 && 2*c.Distinct > len(c.Values)
	}
	return c.Share() >= 0.9 && 2*c.Hits > t.Other.Size
}

// isExact reports whether a column holds all the vertices, and little else.
func (t *Table) isExact(c *Column) bool {
	return c.Hits >= t.Other.Size && c.Share() >= 0.9 && (t.Whole || !t.IsHeaded())
}

// hasBetterJoin reports whether, in a table that is seen whole, another column holds far more of the vertices.
func (t *Table) hasBetterJoin(c *Column, joining []*Column) bool {
	return t.Whole && !t.isHeadedAsVertices(c) &&
		syntax.Some(joining, func(o *Column) bool { return o.Hits >= Enough && o.Hits > 2*c.Hits && t.isFull(o) })
}

// passOverRowIDs drops a column that counts the rows, if another joins. If that may be chance, the first is doubted.
func (t *Table) passOverRowIDs(joining []*Column, wide bool) (kept, doubted []*Column) {
	others := syntax.Filter(joining, isNoCounter)
	if len(others) == 0 {
		return t.chooseAmongRowIDs(joining)
	}
	ids, best := syntax.Without(joining, others...), slices.MaxFunc(others, func(a, b *Column) int {
		return a.Hits - b.Hits
	})
	if ids == nil || best.TextHit {
		return others, nil
	}
	switch id, named := ids[0], syntax.Some(others, t.isHeadedAsVertices); {
	case !named && (!wide || t.isExact(id) && !t.isExact(best)):
		return ids[:1], nil
	case t.isExact(id) && 2*best.Hits < id.Hits, !named && t.mayHeadNodeTable(id, best):
		return others, ids[:1]
	case named, id.IsIndex, t.Other.Whole && id.Share() < 0.75*best.Share(), t.isExact(best) && !t.isExact(id):
		return others, nil
	case !t.IsHeaded() && !best.grouped && t.All[len(t.All)-1].Integers:
		return ids[:1], nil // a list of numbers
	}
	return others, ids[:1]
}

// chooseAmongRowIDs is for a table with a row for each vertex beside a row id. The row id is the one that is in order,
// or joins worse, or stands first.
func (t *Table) chooseAmongRowIDs(joining []*Column) (kept, doubted []*Column) {
	joining = Narrow(joining, isNoIndex, func(c *Column) bool { return !Ascend(c.Values) })
	joining = Narrow(joining, func(c *Column) bool {
		return !syntax.Some(joining, func(o *Column) bool { return o.Hits > c.Hits && t.Other.Whole && t.Whole })
	})
	if len(joining) > 1 && slices.Equal(joining[0].Values, joining[1].Values) {
		return joining[1:2], nil
	}
	return joining, joining[min(1, len(joining)):]
}

// mayHeadNodeTable reports whether an id may be the vertex of a row that has a list, and refers to another vertex.
func (t *Table) mayHeadNodeTable(id, other *Column) bool {
	return !id.IsIndex && id.Hits >= other.Hits && !other.IsUnique && t.IsHeaded() &&
		syntax.Some(t.All, (*Column).IsListed)
}
