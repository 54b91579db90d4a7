package detect

import (
	"slices"
)

// consult settles an item file's separator, and gathers the vertices in the tops of the edge files.
// Those files are studied only roughly, since that takes the item file's vertices in turn.
func (s *study) consult(edges []Sample) {
	further, vertices := s.other.has, nameSet{}
	ours := s.spelt(func(name string) bool { return vertices.has(name) })
	s.other = evidence{has: func(name string) bool { return ours(name) || further(name) && !isHeading(name) }, whole: len(edges) > 0}
	var listed nameSet
	var others []*study
	for _, sample := range edges {
		others = append(others, newStudy(sample, func(name string) bool { return listed.has(name) }))
		s.other.whole = s.other.whole && sample.Whole
	}
	// First names match as well as whole names do, so an edge file's less likely separators count only where nothing else matches.
	for rank := 0; rank < len(bySafety) && !some(s.separators(), func(separator byte) bool { return rank > 0 && some(s.plausibleNames(separator, 1), ours) }); rank++ {
		for _, e := range others {
			for i, separator := range e.separators() {
				if i == rank || rank == 0 && separator == '|' && e.partsAlike(separator) {
					vertices.addAll(e.spellAll(e.plausibleNames(separator, 3)))
				}
			}
		}
	}
	s.useSeparator(s.bestSeparator())

	// The item file's own header is no evidence, and nor are the numbers beyond its first column.
	top := 1 + max(0, slices.IndexFunc(s.rows[:min(len(s.rows), maxTitleRows)], isPlainHeader))
	body := s.rows[min(top, len(s.rows)):]
	listed, vertices = setOf(s.spellAll(slices.Concat(body.column(0), filter(body.top().from(1), not(isMeasure))))), nameSet{}
	surest := nameSet{}
	for _, e := range others {
		likely, possible := e.likelyVertices()
		surest.addAll(e.spellAll(likely))
		vertices.addAll(append(e.spellAll(possible), likely...))
		s.otherHeadings = append(s.otherHeadings, e.Header.Cells...)
	}
	s.other.size = len(surest)
}

// likelyVertices returns the cells below an edge file's likely header. Those of keys and weights are only possible, and not even that under a heading.
func (s *study) likelyVertices() (likely, possible []string) {
	s.useSeparator(s.bestSeparator())
	if s.Schema != nil {
		return s.identified(), nil
	}
	_ = s.findHeader() // an unclear row stays, and is judged again later
	kept := filter(s.columns, func(c *column) bool { return !c.countsRows && !c.isMeasured() })
	// Both files may have a column such as a status, which would join.
	labels := filter(kept[:min(len(kept), 64)], func(c *column) bool {
		return s.isRectangle() && (c.at > 0 || s.isHeaded()) && !c.namesVertices() && count(kept, c.isCategory) > 1
	})
	kept = without(kept, labels...)
	if chosen, _ := s.chosenColumns(); chosen != nil {
		kept = s.at(chosen...)
	} else if len(kept) < 2 || !s.isRectangle() {
		kept = s.columns
	}
	for _, c := range s.columns {
		if slices.Contains(kept, c) {
			likely = append(likely, c.values...)
		} else if (c.heading == "" || !c.countsRows) && !most(c.values, isDate) && !c.isIndex && !measureWords.mentions(c.heading) && (c.integers || !slices.Contains(labels, c)) {
			possible = append(possible, c.values...)
		}
	}
	return likely, possible
}

// identified returns the names in the columns of a named format.
func (s *study) identified() (names []string) {
	_ = s.planEdges() // the full detection reports a fault
	for _, id := range s.Identifiers {
		for _, cell := range slices.Concat(s.rows.column(id.Head), s.rows.column(id.Tail)) {
			id.Each(cell, func(name string) { names = append(names, name) })
		}
	}
	return names
}

func (s *Sample) spellAll(names []string) []string {
	for i, name := range names {
		names[i] = s.spell(name)
	}
	return names
}
