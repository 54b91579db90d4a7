package detect

import (
	"maps"
	"slices"

	"github.com/cooma/cooma/ingest/internal/columns"
	"github.com/cooma/cooma/ingest/internal/syntax"
	"github.com/cooma/cooma/internal/sorted"
)

// EdgeFiles is what is known of the edge files while an item file is detected. Their own plans wait for its vertices.
type EdgeFiles struct {
	// Tables are sampled and not yet read. Partial says that they have further parts.
	Tables  []*Study
	Partial bool
	// Nodes are the first of any graph files, each as its id and the attributes that could name it.
	Nodes [][]string
	// Has, if not nil, knows further names that vertices go by.
	Has func(name string) bool
}

// gatherEvidence settles an item file's separator, and collects the vertices in the tops of the edge files.
func (s *Study) gatherEvidence(edges EdgeFiles) {
	nodes, further := slices.Concat(edges.Nodes...), s.asWritten(edges.Has)
	vertices := syntax.SetOf(nodes)
	isVertex := s.asWritten(func(name string) bool { return vertices.Has(name) })
	s.other = columns.Evidence{
		Has: func(name string) bool { return isVertex(name) || further(name) && !columns.IsHeading(name) },
		Whole: len(edges.Tables) > 0 && !edges.Partial &&
			syntax.Every(edges.Tables, func(e *Study) bool { return e.Whole }),
	}
	// First names match as well as whole names do, so an edge file's less likely separators count only where
	// nothing else matches.
	matches := func(separator byte) bool { return syntax.Some(s.plausibleNames(separator, 1), isVertex) }
	for rank := 0; len(s.separators()) > 1 && rank < len(bySafety); rank++ {
		for _, e := range edges.Tables {
			vertices.Add(e.namesAtRank(rank)...)
		}
		if syntax.Some(s.separators(), matches) {
			break
		}
	}
	s.useSeparator(s.bestSeparator())

	listed, surest, rows := s.likelyListed(), syntax.Set{}, slices.Clip(edges.Nodes)
	vertices = syntax.SetOf(nodes)
	for _, e := range edges.Tables {
		likely, possible := e.likelyVertices(listed.Has)
		surest.Add(e.spellAll(likely)...)
		vertices.Add(e.spellAll(possible)...)
		s.other.Headings = append(s.other.Headings, e.Header.Cells...)
		if e.Columns < 4 { // too few for two ids and two labels
			continue
		}
		for _, r := range e.rows {
			rows = append(rows, r.Cells[sorted.Bit(e.column(0).CountsRows):])
		}
	}
	maps.Copy(vertices, surest)
	if s.other.Size = len(surest); rows != nil {
		s.other.Together = together(rows)
	}
}

// together returns [columns.Evidence.Together] for some rows.
func together(rows [][]string) func(name, other string) bool {
	firstRow := map[string][]string{}
	for _, cells := range slices.Backward(rows) {
		for _, cell := range syntax.First(cells, columns.Shown) {
			firstRow[cell] = cells
		}
	}
	return func(name, other string) bool { return slices.Contains(firstRow[name], other) }
}

// namesAtRank returns those that an edge file has under its likeliest separator, or under a less likely one.
func (s *Study) namesAtRank(rank int) (names []string) {
	for i, separator := range s.separators() {
		if i == rank || rank == 0 && separator == '|' && s.splitsEvenly(separator) {
			names = append(names, s.spellAll(s.plausibleNames(separator, 3))...)
		}
	}
	return names
}

// likelyListed returns the names in an item file that could be vertices. Its header is no evidence, and nor are
// the numbers beyond its first column.
func (s *Study) likelyListed() syntax.Set {
	top := 1 + max(0, slices.IndexFunc(syntax.First(s.rows, maxTitleRows), isPlainHeader))
	body := s.rows[min(top, len(s.rows)):]
	words := syntax.Filter(body.Top().From(1), syntax.Not(syntax.IsMeasure))
	return syntax.SetOf(s.spellAll(slices.Concat(body.Column(0), words)))
}

// likelyVertices returns the cells below an edge file's likely header. Those of row ids and weights are only
// possible, and not even that under a heading. It chooses no columns, and refuses nothing.
func (s *Study) likelyVertices(listed func(name string) bool) (likely, possible []string) {
	s.begin(listed)
	if _ = s.findHeader(); s.Schema != nil { // a first row that is unclear counts as data
		return s.identified(), nil
	}
	all := s.table.All
	kept := syntax.Filter(all, func(c *columns.Column) bool { return !c.CountsRows && !c.IsMeasured() })
	// Both files may have a column such as a status, which would join.
	categories := syntax.Filter(syntax.First(kept, 64), func(c *columns.Column) bool {
		return s.table.IsRectangle() && (c.At > 0 || s.table.IsHeaded()) && !c.NamesVertices() &&
			syntax.Count(kept, c.IsCategory) > 1
	})
	kept = syntax.Without(kept, categories...)
	if chosen, _ := s.chosenColumns(); chosen != nil {
		kept = s.table.At(chosen...)
	} else if len(kept) < 2 || !s.table.IsRectangle() {
		kept = all
	}
	for _, c := range all {
		if slices.Contains(kept, c) {
			likely = append(likely, c.Values...)
		} else if mayHoldVertices(c) && (c.Integers || !slices.Contains(categories, c)) {
			possible = append(possible, c.Values...)
		}
	}
	return likely, possible
}

func mayHoldVertices(c *columns.Column) bool {
	return (c.Heading == "" || !c.CountsRows) && !c.IsIndex && !syntax.Most(c.Values, syntax.IsDate) &&
		!columns.MeasureWords.Mentions(c.Heading)
}

// identified returns the names in the columns of a named format.
func (s *Study) identified() (names []string) {
	chosen, _ := s.chosenColumns() // the plan will report a fault
	for _, id := range s.dropNeedless(s.findKinds(chosen)) {
		for _, cell := range slices.Concat(s.rows.Column(id.Head), s.rows.Column(id.Tail)) {
			id.Each(cell, func(name string) { names = append(names, name) })
		}
	}
	return names
}
