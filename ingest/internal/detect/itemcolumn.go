package detect

import (
	"slices"
	"strings"
)

// findItems returns their column: the first that is headed so, or else the first that could hold names.
// It refuses where others could be them as well, or warns where a heading or custom speaks for the one.
func (s *study) findItems(head *column, others []*column) (*column, error) {
	others = others[:min(len(others), 64)]
	e := itemStudy{s, head, s.rows.repeats(head.at)}
	could := e.couldHoldItems(others)
	likely := prefer(could, func(c *column) bool {
		return !c.isCaption() && c.distinct > 1 || e.repeats > 0 && e.varies(c) || c.heading == ""
	})
	tail := prefer(likely, func(c *column) bool { return c.at > head.at })[0]
	if s.Forced.Layout != "" || len(others) == 1 {
		return tail, nil
	}
	rivals := filter(s.itemCandidates(others), func(c *column) bool {
		return c != tail && e.varies(c) && (!s.rows.determines(tail.at, c.at) || tail.distinct == len(s.rows))
	})
	if e.isOutdone(tail, rivals) || !tail.namesItems() && e.lacksSupport(tail, rivals, without(could, tail), len(others)) {
		return nil, e.askForItems(others)
	}
	if rivals != nil && (!tail.namesItems() || e.repeats == 0 && !isPlural(tail.heading)) {
		s.warn("the items are read from %s, though %s could hold them too; to choose, say which, as in %s", s.show(tail), s.show(rivals[0]), s.flag(head, rivals[0]))
	}
	return tail, nil
}

// itemStudy is that of an item file whose column of vertices is found.
type itemStudy struct {
	*study
	head    *column
	repeats int // rows about a vertex that had one already
}

// varies is false of a column that follows from the vertex, and so describes that.
func (e itemStudy) varies(c *column) bool {
	return e.repeats == 0 || !e.rows.determines(e.head.at, c.at)
}

func (e itemStudy) couldHoldItems(others []*column) []*column {
	could := prefer(others, func(c *column) bool { return c.distinct > 0 })
	could = prefer(could, func(c *column) bool { return !c.countsRows || c.at == e.head.at+1 && c.heading == "" })
	could = prefer(could, func(c *column) bool { return !c.isMeasured() })
	could = prefer(could, (*column).namesItems)
	could = prefer(could, func(c *column) bool { return c.distinct > 1 || len(e.rows) < enough || !e.isHeaded() })
	return prefer(could, func(c *column) bool { return e.repeats == 0 && isPlural(c.heading) && c.isListed() })
}

// isOutdone reports whether a rival is headed as items too, or is a finer division of the same thing.
func (e itemStudy) isOutdone(tail *column, rivals []*column) bool {
	return some(rivals, func(c *column) bool {
		return c.namesItems() || e.repeats > 0 && c.distinct > tail.distinct && e.rows.determines(c.at, tail.at)
	})
}

// lacksSupport reports whether a column that is not headed as the items has only its place to speak for it.
func (e itemStudy) lacksSupport(tail *column, rivals, rest []*column, columns int) bool {
	return e.repeats >= 3 && !e.varies(tail) && some(rest, e.varies) || // it is one more name for the vertex
		rivals != nil && (columns > 2 || e.repeats == 0 || tail.integers && tail.distinct <= 10) ||
		e.repeats == 0 && e.isHeaded() && some(rest, func(c *column) bool { return tail.integers || !c.integers && !c.isCaption() })
}

func (e itemStudy) askForItems(others []*column) error {
	s, head := e.study, e.head
	remedy := "name the column of vertices and that of items"
	if 4*e.repeats < len(s.rows) {
		remedy = "name the column of vertices and those of items, of which several give items column=value"
	}
	advice := s.advise(head, others)
	if one := s.flag(head, s.likeliestItem(head, others)); one != advice {
		advice += " or " + one
	}
	if next := others[0]; head.countsRows && next.hits > 0 && len(others) > 1 {
		advice += " or, if the first column is a mere key, " + s.advise(next, others[1:])
	}
	return s.refuse("cannot tell which columns hold the items: %s. To choose, %s, as in %s", s.show(s.columns...), remedy, advice)
}

// advise returns the flags that would take a column for the vertices, and the likeliest of the others for the items.
func (s *study) advise(head *column, others []*column) string {
	others = prefer(others, func(c *column) bool { return !c.countsRows && !c.sure })
	if truths := filter(others, func(c *column) bool { return every(c.values, isTruth) }); len(truths) > 1 && s.isHeaded() {
		return "--items-layout matrix " + s.flag(append([]*column{head}, truths...)...)
	}
	if traits := traitColumns(others); 4*s.rows.repeats(head.at) < len(s.rows) && traits != nil && !some(others, (*column).isListed) {
		return s.flag(append([]*column{head}, traits...)...)
	}
	return s.flag(head, s.likeliestItem(head, others))
}

// itemCandidates returns the columns that look like items by themselves.
func (s *study) itemCandidates(among []*column) []*column {
	return filter(among, func(c *column) bool {
		return len(setOf(c.given)) > 1 && !c.isCaption() && !c.isMeasured() && (!c.integers || c.namesItems())
	})
}

// likeliestItem returns the column that says the most about each row, preferring lists, and codes to prose.
func (s *study) likeliestItem(head *column, others []*column) *column {
	others = others[:min(len(others), 64)]
	if s.rows.repeats(head.at) == 0 {
		others = prefer(others, (*column).isListed)
	}
	others = prefer(others, func(c *column) bool { return !c.isMeasured() && !c.countsRows })
	others = prefer(others, func(c *column) bool { return !s.rows.determines(head.at, c.at) })
	others = prefer(others, func(c *column) bool { return s.itemCandidates([]*column{c}) != nil })
	worth := func(c *column) int {
		worth := 2 * (c.distinct % max(len(s.rows), 1)) // nothing, if no two rows share one
		if !most(c.given, hasSpace) {
			worth += worth / 2
		}
		if c.namesItems() {
			worth *= 2
		}
		return worth
	}
	return slices.MaxFunc(others, func(a, b *column) int { return worth(a) - worth(b) })
}

// traitColumns returns those that would give a node table's items: they have values that vertices share.
func traitColumns(others []*column) []*column {
	return filter(others[:min(len(others), 64)], func(c *column) bool {
		distinct := len(setOf(c.given))
		lists := some(c.given, func(cell string) bool { return strings.ContainsAny(cell, ",;|") })
		return !c.isCaption() && !c.isMeasured() && (distinct < len(c.given) && (distinct <= 16 || !c.integers) || lists)
	})
}

// doubtNumbers heeds the signs that the numbers taken for items are the vertices, which their values cannot show.
func (s *study) doubtNumbers(head, tail *column, rest []*column) {
	switch {
	case s.Forced.Layout != "" || head.at > 0 || head.sure || !tail.integers || tail.hits < enough || tail.namesItems() || s.isHeadedAsVertices(head):
	case tail.namesVertices() && !keyWords.spells(head.heading) && 2*tail.share() > head.share():
		s.warn("the vertices are read from %s, though %s could hold them too; if it does, say %s", s.show(head), s.show(tail), s.flag(tail, head))
	case some(rest, not((*column).isMeasured)) && tail.distinct > 2*enough && !tail.isCategory(head) && 4*head.distinct > len(s.rows) && ascend(slices.Compact(slices.Clone(head.values))):
		s.IfStrangers = s.refuse("%s is not just the vertices of the edges, so it may be a key: say %s if it is, or else %s", s.show(head), s.advise(tail, rest), s.flag(head, tail))
	}
}
