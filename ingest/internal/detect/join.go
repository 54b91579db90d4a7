package detect

import (
	"slices"

	"github.com/cooma/cooma/ingest/internal/text"
)

// joined returns the column that holds the other file's vertices: none, one, or several that cannot be told apart, the likeliest first.
//
// Text that matches is proof. Small numbers match by chance, so they can only refute: a column of them needs its
// place, its heading or a full match to speak for it.
func (s *study) joined(all []*column) []*column {
	if len(all) == 0 {
		return nil
	}
	first := all[0]
	live, doubt := s.passOverKeys(s.contenders(all), len(all) > 2)
	live = prefer(live, func(c *column) bool { return !c.namesItems() || s.Role != text.ItemRole })
	if len(live) > 0 && live[0] == first && (first.sure || len(all) == 2) && !s.isChallenged(first, live) {
		return live[:1]
	}
	if live = prefer(live, s.isHeadedAsVertices); s.Whole && !slices.Contains(live, first) {
		live = prefer(live, func(c *column) bool {
			return s.isFull(c) && !some(live, func(o *column) bool { return 2*o.hits > 3*c.hits })
		})
	}
	if len(live) > 0 && live[0].at <= first.at+1 && (live[0] == first || first.countsRows) && !s.isChallenged(live[0], live) {
		live = live[:1]
	}
	slices.SortStableFunc(live, func(a, b *column) int { return b.hits - a.hits })
	// Columns that give the same graph are no rivals.
	return filter(append(live, without(doubt, live...)...), func(c *column) bool { return c == live[0] || !slices.Equal(c.values, live[0].values) })
}

// contenders returns the columns that may join, less those that another joins twice as well as.
func (s *study) contenders(all []*column) []*column {
	live := filter(all, func(c *column) bool { return s.mayJoin(c, all) })
	if live == nil && s.Role != text.ItemRole {
		live = filter(all, func(c *column) bool { return c.hits > 0 && !c.isMeasured() })
	}
	return filter(live, func(c *column) bool {
		return !some(live, func(o *column) bool {
			return (o.sure || s.isFull(o) || s.Role != text.ItemRole) && o.hits > 2*c.hits && o.share() > 2*c.share()
		})
	})
}

func (s *study) isHeadedAsVertices(c *column) bool {
	return c.namesVertices() || c.heading != "" && slices.Contains(s.otherHeadings, c.heading) && !c.countsRows ||
		s.Role != text.ItemRole && (c.namesItems() || some(s.expected, func(heading string) bool { return sameHeading(heading, c.heading) }))
}

// mayJoin reports whether there is reason to take a column for the vertices.
func (s *study) mayJoin(c *column, all []*column) bool {
	named := s.isHeadedAsVertices(c) || vertexWords.heads(c.heading) || len(all) == 2 && all[0].namesItems() && s.Role == text.ItemRole
	switch {
	case (len(s.rows) >= enough || c != all[0] && !named) && len(all) > 2 && !c.sure && every(c.given, isTruth):
		return false
	case c.hits == 0:
		return s.mayJoinFurtherDown(c, all)
	case c == all[0]:
		return c.sure || !measureWords.heads(c.heading)
	case c.sure:
		return named || 2*c.hits > c.distinct || c.hits >= enough || 2*c.hits >= s.other.size
	}
	return s.mayJoinAsNumbers(c, all, named)
}

// mayJoinFurtherDown serves where the tops of two large files have no name in common.
func (s *study) mayJoinFurtherDown(c *column, all []*column) bool {
	return !s.other.whole && c.integers && (c == all[0] || c.namesVertices() && all[0].countsRows) && !some(all, func(o *column) bool { return o.sure })
}

// mayJoinAsNumbers is mayJoin for a later column, whose hits may be chance.
func (s *study) mayJoinAsNumbers(c *column, all []*column, named bool) bool {
	if c.isMeasured() || c.isList || s.Role == text.ItemRole && (c.namesItems() || !s.isHeaded() && s.isRagged()) {
		return false
	}
	many := c.distinct > enough && (c.isGrouped() || 2*c.distinct > len(c.values))
	// The top of a large edge file lacks many vertices, so none can match in full.
	alone := !s.other.whole && all[0].hits == 0 && !all[0].integers && many && 2*c.hits > c.distinct
	return named || alone || s.isFull(c) || s.standsBehindKey(c, all, many)
}

// standsBehindKey knows the vertex after a key: its values are many or sorted, and the row is no list of numbers.
func (s *study) standsBehindKey(c *column, all []*column, many bool) bool {
	return all[0].countsRows && len(all) > 2 && 2*c.share() >= all[0].share() && (s.isHeaded() || c == all[1] && !all[2].integers && !all[2].isMeasured()) &&
		(many || c == all[1] && all[0].isIndex && s.other.whole)
}

// isFull reports whether a column holds little but vertices, and most of them.
func (s *study) isFull(c *column) bool {
	if s.other.size == 0 {
		return c.share() >= 0.9 && 2*c.distinct > len(c.values)
	}
	return c.share() >= 0.9 && 2*c.hits > s.other.size
}

// isChallenged reports whether, in a table that is seen whole, another column holds far more of the vertices.
func (s *study) isChallenged(c *column, live []*column) bool {
	return s.Whole && !s.isHeadedAsVertices(c) && some(live, func(o *column) bool { return o.hits >= enough && o.hits > 2*c.hits && s.isFull(o) })
}

// passOverKeys drops a column that counts the rows, if another joins. It returns the key as a doubt if that may be chance.
func (s *study) passOverKeys(live []*column, wide bool) (kept, doubt []*column) {
	others := filter(live, func(c *column) bool { return !c.countsRows })
	if len(others) == 0 {
		return s.chooseAmongKeys(live)
	}
	keys, best := without(live, others...), slices.MaxFunc(others, func(a, b *column) int { return a.hits - b.hits })
	if keys == nil || best.sure {
		return others, nil
	}
	switch key, named := keys[0], some(others, s.isHeadedAsVertices); {
	case !named && (!wide || s.isExact(key) && !s.isExact(best)):
		return keys[:1], nil
	case s.isExact(key) && 2*best.hits < key.hits, !named && s.headsNodeTable(key, best):
		return others, keys[:1]
	case named, key.isIndex, s.other.whole && key.share() < 0.75*best.share(), s.isExact(best) && !s.isExact(key):
		return others, nil
	case !s.isHeaded() && !best.isGrouped() && s.columns[len(s.columns)-1].integers:
		return keys[:1], nil // a list of numbers
	}
	return others, keys[:1]
}

// chooseAmongKeys serves a table with a row for each vertex beside its key. The key is the one that is in order, or joins worse, or stands first.
func (s *study) chooseAmongKeys(live []*column) (kept, doubt []*column) {
	live = prefer(live, func(c *column) bool { return !c.isIndex })
	live = prefer(live, func(c *column) bool { return !ascend(c.values) })
	live = prefer(live, func(c *column) bool {
		return !some(live, func(o *column) bool { return o.hits > c.hits && s.other.whole && s.Whole })
	})
	if len(live) > 1 && slices.Equal(live[0].values, live[1].values) {
		return live[1:2], nil
	}
	return live, live[min(1, len(live)):]
}

// isExact reports whether a column holds all the vertices, and little else.
func (s *study) isExact(c *column) bool {
	return c.hits >= s.other.size && c.share() >= 0.9 && (s.Whole || !s.isHeaded())
}

// headsNodeTable reports whether a key may be the vertex of a row that has a list, and refers to another vertex.
func (s *study) headsNodeTable(key, other *column) bool {
	return !key.isIndex && key.hits >= other.hits && !other.isUnique && s.isHeaded() && some(s.columns, (*column).isListed)
}
