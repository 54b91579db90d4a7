package columns

import (
	"slices"
	"strings"

	"github.com/cooma/cooma/ingest/internal/syntax"
	"github.com/cooma/cooma/internal/diagnostic"
)

// itemChoice is the choice of a column of items, beside a known one of vertices.
type itemChoice struct {
	*Table
	head    *Column
	repeats int // rows about a vertex that had one already
}

// Items returns their column: the first that is headed so, or else the first that could hold names. It refuses where
// others could hold them as well, or warns where a heading or custom speaks for the one.
func (t *Table) Items(head *Column) (*Column, error) {
	others := leading(syntax.Without(t.All, head))
	e := itemChoice{t, head, t.Rows.Repeats(head.At)}
	could := e.couldHoldItems(others)
	tail := Narrow(could,
		func(c *Column) bool {
			return !c.describesRow() && c.Distinct > 1 || e.repeats > 0 && e.varies(c) || c.Heading == ""
		},
		func(c *Column) bool { return c.At > head.At },
	)[0]
	if t.Layout || len(others) == 1 {
		return tail, nil
	}
	rivals := syntax.Filter(others, func(c *Column) bool {
		return c != tail && looksLikeItems(c) && e.varies(c) && !t.labels(c, head) &&
			(!t.Rows.determines(tail, c) || tail.Distinct == len(t.Rows))
	})
	if e.hasBetterRival(tail, rivals) ||
		!tail.namesItems && e.lacksSupport(tail, rivals, syntax.Without(could, tail), len(others)) {
		return nil, e.askForItems(others)
	}
	if rivals != nil && (!tail.namesItems || e.repeats == 0 && !IsPlural(tail.Heading)) {
		t.Tell(diagnostic.Warningf("item-column-doubtful",
			"the items are read from %s, though %s could hold them too; to choose, say which, as in %s",
			t.Show(tail), t.Show(rivals[0]), t.Option(head, rivals[0])))
	}
	return tail, nil
}

// varies is false of a column that follows from the vertex, and so describes that.
func (e itemChoice) varies(c *Column) bool { return e.repeats == 0 || !e.Rows.determines(e.head, c) }

func (e itemChoice) couldHoldItems(others []*Column) []*Column {
	return Narrow(others,
		func(c *Column) bool { return c.Distinct > 0 },
		func(c *Column) bool { return !c.CountsRows || c.At == e.head.At+1 && c.Heading == "" },
		isNoMeasure,
		(*Column).NamesItems,
		func(c *Column) bool { return c.Distinct > 1 || len(e.Rows) < Enough || !e.IsHeaded() },
		func(c *Column) bool { return e.repeats == 0 && IsPlural(c.Heading) && c.IsListed() },
	)
}

// looksLikeItems judges a column by itself.
func looksLikeItems(c *Column) bool {
	return syntax.Some(c.Given, func(cell string) bool { return cell != c.Given[0] }) &&
		!c.describesRow() && !c.measured && (!c.Integers || c.namesItems)
}

// hasBetterRival reports whether a rival is headed as items too, or is a finer division of the same thing.
func (e itemChoice) hasBetterRival(tail *Column, rivals []*Column) bool {
	return syntax.Some(rivals, func(c *Column) bool {
		return c.namesItems || e.repeats > 0 && c.Distinct > tail.Distinct && e.Rows.determines(c, tail)
	})
}

// lacksSupport reports whether a column that is not headed as the items has only its place to speak for it.
func (e itemChoice) lacksSupport(tail *Column, rivals, rest []*Column, columns int) bool {
	isTrait := func(c *Column) bool { return tail.Integers || !c.Integers && !c.describesRow() }
	return e.repeats >= 3 && !e.varies(tail) && syntax.Some(rest, e.varies) || // it is one more name for the vertex
		rivals != nil && (columns > 2 || e.repeats == 0 || tail.Integers && tail.Distinct <= 10) ||
		e.repeats == 0 && e.IsHeaded() && syntax.Some(rest, isTrait)
}

func (e itemChoice) askForItems(others []*Column) error {
	remedy := "name the column of vertices and that of items"
	if 4*e.repeats < len(e.Rows) {
		remedy = "name the column of vertices and those of items, of which several give items column=value"
	}
	advice := e.advise(e.head, others)
	if one := e.Option(e.head, e.likeliestItems(e.head, others)); one.String() != advice.String() {
		advice = diagnostic.Textf("%s or %s", advice, one)
	}
	if next := others[0]; e.head.CountsRows && next.Hits > 0 && len(others) > 1 {
		advice = diagnostic.Textf("%s or, if the first column is a mere key, %s", advice, e.advise(next, others[1:]))
	}
	return e.Refuse("item-column-unclear",
		"cannot tell which columns hold the items: %s. To choose, %s, as in %s", e.Show(e.All...), remedy, advice)
}

// advise returns the options that would take a column for the vertices, and the likeliest of the others for the items.
func (t *Table) advise(head *Column, others []*Column) diagnostic.Text {
	others = Narrow(others, func(c *Column) bool { return !c.CountsRows && !c.TextHit })
	truths := syntax.Filter(others, func(c *Column) bool { return syntax.Every(c.Values, syntax.IsTruth) })
	if len(truths) > 1 && t.IsHeaded() {
		return diagnostic.Textf("%s %s", t.Role.Of("layout").With("matrix"),
			t.Option(slices.Insert(truths, 0, head)...))
	}
	traits := Traits(others)
	if 4*t.Rows.Repeats(head.At) < len(t.Rows) && traits != nil && !syntax.Some(others, (*Column).IsListed) {
		return t.Option(slices.Insert(traits, 0, head)...)
	}
	return t.Option(head, t.likeliestItems(head, others))
}

// likeliestItems returns the column that says the most about each row. It prefers lists, and codes to prose.
func (t *Table) likeliestItems(head *Column, others []*Column) *Column {
	oneRowEach := t.Rows.Repeats(head.At) == 0
	others = Narrow(leading(others),
		isNoProse,
		func(c *Column) bool { return oneRowEach && c.IsListed() },
		func(c *Column) bool { return !c.measured && !c.CountsRows },
		func(c *Column) bool { return !t.Rows.determines(head, c) },
		func(c *Column) bool { return 2*len(c.Given) > len(t.Rows) },
		looksLikeItems,
	)
	score := func(c *Column) int {
		score := 2 * (c.Distinct % max(len(t.Rows), 1)) // nothing, if no two rows share one
		if !syntax.Most(c.Given, syntax.HasSpace) {
			score += score / 2
		}
		if c.namesItems {
			score *= 2
		}
		return score
	}
	return slices.MaxFunc(others, func(a, b *Column) int { return score(a) - score(b) })
}

// Traits returns the columns that would give a node table's items: they have values that vertices share.
func Traits(others []*Column) []*Column {
	return syntax.Filter(leading(others), func(c *Column) bool {
		distinct := len(syntax.SetOf(c.Given))
		lists := syntax.Some(c.Given, func(cell string) bool { return strings.ContainsAny(cell, ",;|") })
		return !c.describesRow() && !c.measured && isNoProse(c) &&
			(distinct < len(c.Given) && (distinct <= 16 || !c.Integers) || lists)
	})
}

// SetNames returns the column that names the sets whose vertices are in another.
func (t *Table) SetNames(members *Column) *Column {
	return Narrow(syntax.Without(t.All, members),
		func(c *Column) bool { return !c.IsIndex && !c.measured && (c.Heading != "" || !t.IsHeaded()) },
		func(c *Column) bool { return c.Distinct == len(t.Rows) },
		(*Column).NamesItems,
	)[0]
}

// SetMembers returns the column that holds the most vertices, and any that are numbered with it.
func (t *Table) SetMembers() (best *Column, all []*Column) {
	could := Narrow(t.All, func(c *Column) bool {
		return !c.CountsRows && !c.measured && c.At > 0 || c.TextHit || c.ListOf(t.Other.Has) != syntax.List{}
	})
	best = slices.MaxFunc(could, func(a, b *Column) int { return t.CountMembers(a) - t.CountMembers(b) })
	return best, syntax.Filter(could, func(c *Column) bool { return c == best || ArePaired(c.Heading, best.Heading) })
}

// CountMembers counts the vertices in a column's cells, which may be lists.
func (t *Table) CountMembers(c *Column) (n int) {
	list := c.ListOf(t.Other.Has)
	for _, cell := range c.Values {
		n += syntax.Count(list.Names(cell), t.Other.Has)
	}
	return n
}
