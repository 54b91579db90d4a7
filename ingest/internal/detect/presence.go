package detect

import (
	"slices"
	"strings"

	"github.com/cooma/cooma/ingest/internal/columns"
	"github.com/cooma/cooma/ingest/internal/syntax"
	"github.com/cooma/cooma/ingest/internal/text"
)

// planPresence plans for a table that has a column for each sample, whose cells are ids such as locus tags. No two
// rows share such an id, so as items they would connect nothing: a cell can only mean that the vertex has the sample.
func (s *Study) planPresence(head *columns.Column) (found bool) {
	if !s.table.IsHeaded() || s.Forced.Above != nil || len(s.rows) < 3 || 10*s.rows.Repeats(head.At) > len(s.rows) {
		return false
	}
	others := s.table.All[head.At+1:]
	first := len(others)
	for first > 0 && holdsOwnIDs(others[first-1]) {
		first--
	}
	samples := others[first:]
	if len(samples) <= max(first, 1) || !s.areSamples(samples) || syntax.Some(others[:first], (*columns.Column).IsListed) {
		return false
	}
	names := slices.Clone(s.Header.Cells)
	s.Reading = Reading{Layout: Matrix, Head: head.At}
	s.Grid = &Grid{Names: names, Ignored: make([]bool, len(names)), Presence: true, Padded: true}
	for at := range samples[0].At {
		s.Grid.Ignored[at] = at != head.At
	}
	s.note("ids-as-presence", "no two rows share a cell such as %s, so the headings from %s on are read as the items, "+
		"and any text under one means that the vertex holds it; if the cells are the items, say %s",
		text.Excerpt(s.rows.From(samples[0].At)[0]), text.Excerpt(samples[0].Heading), s.layoutOption(Lists))
	return true
}

// holdsOwnIDs reports whether a column is empty, or has a different code in each of its cells.
func holdsOwnIDs(c *columns.Column) bool {
	isID := func(cell string) bool {
		first, _, _ := strings.Cut(cell, " ")
		return syntax.HasDigit(first) && !syntax.IsMeasure(first) && !syntax.IsURL(cell) && !syntax.IsList(cell)
	}
	return c.Heading != "" && !c.NamesVertices() && !columns.IsCaption(c.Heading) &&
		(len(c.Given) == 0 || syntax.Most(c.Given, isID) && !syntax.HasRepeat(c.Given))
}

// areSamples tells such columns from lists of items, which leave no gaps in a row and draw on one set of names.
func (s *Study) areSamples(samples []*columns.Column) bool {
	var cells, series []string
	for _, c := range samples {
		if cells = append(cells, c.Given...); len(c.Given) > 0 {
			series = append(series, strings.TrimRight(c.Given[0], syntax.Digits))
		}
	}
	if len(series) < 2 || syntax.HasRepeat(cells) {
		return false
	}
	hasGap := func(r Row) bool {
		return syntax.Some(r.Cells[min(samples[0].At, len(r.Cells)):], func(cell string) bool {
			return cell == "" || syntax.LooksMissing(cell)
		})
	}
	// The top of a table that is sorted by frequency has no gaps, but each sample's tags have their own prefix.
	return s.Forced.Layout == Matrix || syntax.Some(s.rows, hasGap) || !s.Whole && !syntax.HasRepeat(series)
}
