package detect

import (
	"strconv"
	"strings"
)

// findEnds returns the two columns that hold an edge's ends, or nil where only the shape of the rows can tell.
func (e edgeStudy) findEnds() ([]*column, error) {
	if len(e.columns) < 2 || e.listsNeighbours() || e.Header.Cells == nil && (e.Forced.Layout == Pairs || e.rows.widths() > 1 || e.Suggested == SIF) {
		return nil, nil
	}
	live := e.joining()
	if ends := headedEnds(live, e.columns); ends != nil {
		return ends, nil
	} else if source, target, ok := namedEnds(headings(e.columns)); ok && !areProven(live) {
		return e.at(source, target), nil
	}
	if count(live, func(c *column) bool { return !c.countsRows }) < 2 {
		if ends, err := e.endsInOneCell(live); ends != nil || err != nil {
			return ends, err
		}
	}
	switch {
	case len(live) < 2:
		return e.endsWithoutJoin(), nil
	case !e.mayBeginWithKey(live):
		return e.endsByJoin(live)
	case len(live) > 3:
		return nil, e.askForEnds(append(live[1:], live[0]))
	}
	return e.weighKey(live[0], live[1], live[2])
}

// areProven reports whether just two columns join, and by text.
func areProven(live []*column) bool { return len(live) == 2 && live[0].sure && live[1].sure }

// endsWithoutJoin returns the usual ends of a table of columns, and nil for other rows.
func (e edgeStudy) endsWithoutJoin() []*column {
	usual := e.usualEnds()
	if e.Columns > 2 && (e.isHeaded() || usual[1].at > 1 && e.column(1).distinct == 0) && (e.Suggested != SIF || e.Forced.Layout != "") && !e.hasRelationColumn() {
		return usual
	}
	return nil
}

func (e edgeStudy) mayBeginWithKey(live []*column) bool {
	first := live[0]
	return len(live) > 2 && first.at == 0 && first.isUnique && (len(live) == 3 || e.Header.Cells != nil) &&
		(len(e.rows) >= enough || keyWords.spells(first.heading)) && !first.namesVertices()
}

// standAsInALayout reports whether the columns that join are where a layout has its vertices, so that the rows' shape can tell which.
func (e edgeStudy) standAsInALayout(live []*column) bool {
	headed := e.Header.Cells != nil
	return live[1].at == 1 && (len(live) > 2 || !headed) || live[0].at == 0 && live[1].at == 2 && (e.hasRelationColumn() || !headed && e.hasLabelColumn())
}

// endsByJoin is findEnds where two or more columns join.
func (e edgeStudy) endsByJoin(live []*column) ([]*column, error) {
	usual := e.usualEnds()
	// passed are the usual ends that the join passes over, though they could be ends all the same.
	passed := filter(without(usual, live...), func(c *column) bool { return !c.countsRows && (c.hits > 0 || c.integers && !areProven(live)) })
	switch {
	case e.standAsInALayout(live):
		return nil, nil
	case len(live) > 2:
	case passed == nil, e.Header.Cells != nil && len(without(usual, live...)) == 2 && every(passed, e.isNarrow),
		some(passed, e.isNarrow) && 2*e.oddities(usual[0], usual[1]) > max(len(e.rows), 4*e.oddities(live[0], live[1])):
		return live, nil
	case len(e.rows) < enough:
		return nil, nil
	}
	return nil, e.askForEnds(append(live, passed...))
}

// listsNeighbours knows the headers "node,neighbours" and "node,friend1,friend2".
func (e edgeStudy) listsNeighbours() bool {
	header := e.Header.Cells
	return len(header) == 2 && e.Columns > 2 && isPlural(header[1]) ||
		len(header) > 2 && !e.column(0).isIndex && areTwins(header[1], header[2]) &&
			(neighbourWords.heads(header[1]) && !e.column(0).countsRows || e.column(0).namesVertices() && e.column(0).hits == len(e.rows) || len(e.column(2).values) < len(e.rows))
}

// joining returns the columns whose values are the item file's vertices.
func (e edgeStudy) joining() []*column {
	live := filter(e.columns, func(c *column) bool { return c.hits > 0 && (c.sure || !c.isMeasured()) && !e.isNarrow(c) })
	live = filter(live, func(c *column) bool {
		return !some(live, func(o *column) bool { return o.share() > 4*c.share() && o.hits > 4*c.hits })
	})
	// An index loses to two others, and so does a key that is not first.
	if unkeyed := filter(live, func(c *column) bool {
		return !c.isIndex && (c == live[0] || !c.isUnique || !keyWords.spells(c.heading))
	}); len(unkeyed) > 1 {
		return unkeyed
	}
	return live
}

// weighKey decides about a first column that has another number in each row, where two more join. It may be a key, or
// else the first end in a tree, or in lists of two neighbours. Keys run past the vertices, and edges seldom loop or repeat.
func (e edgeStudy) weighKey(key, u, v *column) ([]*column, error) {
	// Bare numbers before a constant are labelled edges, and those before the next number a path.
	likeEdges := (e.isHeaded() || u.distinct > 1 && !u.countsRows) && !v.isCategory(key) && 2*v.share() > u.share() && (!e.Whole || 8*(e.oddities(u, v)-e.oddities(key, u)) <= len(e.rows))
	switch {
	case key.share() < 0.75*min(u.share(), v.share()), keyWords.spells(key.heading) && 2*e.oddities(key, u) > len(e.rows):
	case likeEdges && !e.Whole && ascend(key.values):
		e.FirstKey, _ = strconv.Atoi(key.values[0])
		e.IfKeyFits = e.askForEnds([]*column{key, u, v})
	case e.isHeaded() && (likeEdges || u.isUnique && keyWords.spells(key.heading)), likeEdges && e.oddities(u, v) <= e.oddities(key, u):
		return nil, e.askForEnds([]*column{key, u, v})
	default:
		return nil, nil
	}
	return []*column{u, v}, nil
}

// isNarrow reports whether a column has far fewer values than two others, as labels and small weights do. So may the first end of a sorted table.
func (e edgeStudy) isNarrow(c *column) bool {
	return !c.isGrouped() && !c.namesVertices() && count(e.columns[:min(len(e.columns), 64)], func(o *column) bool {
		return o.hits > 0 && !o.isMeasured() && !o.countsRows && (o.distinct >= 3*c.distinct || o.isGrouped() && o.distinct < len(o.values) && c.at > o.at+1)
	}) >= 2
}

// usualEnds returns the first two columns that could hold names.
func (e edgeStudy) usualEnds() []*column {
	could := filter(e.columns, func(c *column) bool {
		return (c.distinct > 0 || len(e.rows) == 0) && !c.isIndex && (!c.isMeasured() || c.hits > 0 && !measureWords.mentions(c.heading))
	})
	if len(could) < 2 {
		could = e.columns
	}
	return could[:2]
}

// headedEnds finds, among the columns that join, the two that their headings mark.
func headedEnds(live, all []*column) []*column {
	if source, target, ok := namedEnds(headings(live)); ok {
		return []*column{live[source], live[target]}
	}
	sources := filter(live, func(c *column) bool { return sourceWords.mentions(c.heading) })
	targets := filter(live, func(c *column) bool { return targetWords.mentions(c.heading) })
	if len(sources) == 1 && len(targets) == 1 && sources[0] != targets[0] {
		return append(sources, targets...)
	}
	if named := filter(live, (*column).namesVertices); len(named) == 2 {
		return named
	}
	for _, c := range live[:min(len(live), 64)] {
		// Three of a kind, as V1, V2 and V3, only number the columns.
		twins := filter(all, func(o *column) bool { return o == c || areTwins(c.heading, o.heading) })
		if len(twins) == 2 && !some(live, func(o *column) bool { return o.hits > 2*c.hits && o.sure }) && (c.sure || c == live[0] || live[0].isUnique && !live[0].namesVertices() || c.namesVertices()) {
			return twins
		}
	}
	return nil
}

// endsInOneCell serves where no two columns join: one may list the neighbours, or hold a whole edge.
func (e edgeStudy) endsInOneCell(live []*column) ([]*column, error) {
	for _, c := range e.columns[:min(len(e.columns), 64)] {
		_, isList := e.neighbourList(c)
		heads := prefer(without(live, c), func(o *column) bool { return !o.isIndex })
		paired := c.hits == 0 && len(e.rows) > 1 && (e.Header.Cells != nil || e.Columns > 1) && most(c.values, e.holdsBothEnds) && !some(without(e.columns, c), (*column).namesVertices)
		switch {
		case paired && (live == nil || live[0].isIndex && every(c.values, func(cell string) bool { return len(looseParts(cell)) == 2 })):
			return nil, e.refuse("%s holds both ends of each edge in one cell: export them as two columns", e.show(c))
		case isList && len(heads) == 1 && e.Columns > 2:
			return append(heads, c), nil
		}
	}
	return nil, nil
}

func (e edgeStudy) holdsBothEnds(cell string) bool {
	parts := looseParts(strings.NewReplacer("->", " ", "--", " ").Replace(cell) + " ")
	return len(parts) > 1 && e.other.has(parts[0]) && e.other.has(parts[len(parts)-1])
}

func (e edgeStudy) useEnds(ends []*column, err error) error {
	if err != nil {
		return err
	}
	e.Layout, e.Head, e.Tail = Pairs, ends[0].at, ends[1].at
	if e.Suggested == SIF && e.Forced.Layout == "" && e.Head == 0 && e.Tail == 2 && len(e.Header.Cells) == 3 {
		e.Reading = EdgeReading(SIF)
	}
	return nil
}

// oddities counts the rows that would be loops, repeats or edges to an unknown vertex if two columns held the ends.
func (e edgeStudy) oddities(head, tail *column) int {
	seen := make(map[[2]string]bool, len(e.rows))
	return count(e.rows, func(r Row) bool {
		edge := [2]string{r.Cell(head.at), r.Cell(tail.at)}
		odd := seen[edge] || edge[0] == edge[1] || !e.isVertex(edge[1])
		seen[edge] = true
		return odd
	})
}

// askForEnds prints the flag for each pair of the likeliest columns.
func (e edgeStudy) askForEnds(among []*column) error {
	var flags []string
	for i, head := range among[:min(len(among), 4)] {
		for _, tail := range among[i+1 : min(len(among), 4)] {
			flags = append(flags, e.flag(head, tail))
		}
	}
	return e.refuse("cannot tell which two columns hold the ends of the edges: %s. Say %s; or --edges-layout adjacency if each row is a vertex and its neighbours",
		e.show(among...), strings.Join(flags, " or "))
}
