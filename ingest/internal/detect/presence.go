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
	samples := findSamples(s.table.All[head.At+1:])
	if samples == nil || !s.areSamples(samples) {
		return false
	}
	names := slices.Clone(s.Header.Cells)
	s.Reading = Reading{Layout: Matrix, Head: head.At}
	s.Grid = &Grid{Names: names, Ignored: make([]bool, len(names)), Presence: true, Padded: true}
	first, last := samples[0], samples[len(samples)-1]
	for at := range syntax.First(names, columns.SampleCells) {
		s.Grid.Ignored[at] = at != head.At && (at < first.At || at > last.At)
	}
	s.note("ids-as-presence", "no two rows share a cell such as %s, so the headings from %s on are read as the items, "+
		"and any text under one means that the vertex holds it; if the cells are the items, say %s",
		text.Excerpt(s.rows.From(first.At)[0]), text.Excerpt(first.Heading), s.layoutOption(Lists))
	return true
}

// findSamples returns the longest run of columns that hold their own ids, if the others only describe the rows.
func findSamples(all []*columns.Column) []*columns.Column {
	start, end, run := 0, 0, 0
	for at, c := range all {
		if run++; !holdsOwnIDs(c) {
			run = 0
		} else if run >= end-start {
			start, end = at+1-run, at+1
		}
	}
	others := slices.Concat(all[:start], all[end:])
	holdsItems := func(c *columns.Column) bool {
		return c.IsListed() || c.NamesItems() && end-start < 2*len(others)+2
	}
	if end-start <= max(len(others), 1, 2*(len(all)-end)) || syntax.Some(others, holdsItems) {
		return nil
	}
	return all[start:end]
}

// holdsOwnIDs reports whether a column is empty, or has a different code in each of its cells.
func holdsOwnIDs(c *columns.Column) bool {
	return c.Heading != "" && !c.NamesVertices() && !columns.IsCaption(c.Heading) &&
		(len(c.Given) == 0 || areOwnIDs(c.Given))
}

func areOwnIDs(cells []string) bool {
	isID := func(cell string) bool {
		first, _, _ := strings.Cut(cell, " ")
		return syntax.HasDigit(first) && !syntax.IsMeasure(first) && !syntax.IsURL(cell) && !syntax.IsList(cell)
	}
	return syntax.Most(cells, isID) && !syntax.HasRepeat(cells)
}

// headsSamples reports whether a row is the header of such a table. It names no vertex, and has a cell where the
// rows below it have gaps.
func (s *Study) headsSamples(first Row, body columns.Rows) bool {
	corner, width := first.Cells[0], min(len(first.Cells), 16)
	if width < 3 || len(body) < 3 || body.Width() > len(first.Cells) || s.other.Has(corner) ||
		hasGap(first.Cells[1:]) ||
		syntax.InSeries(corner, body.Column(0)) || !syntax.Some(body.Column(0), s.other.Has) {
		return false
	}
	samples := 0
	for at := 1; at < width; at++ {
		given := syntax.Filter(body.Column(at), syntax.Not(syntax.LooksMissing))
		if len(given) < len(body) && areOwnIDs(given) && !syntax.InSeries(first.Cells[at], given) {
			samples++
		}
	}
	return 2*samples >= width && syntax.Some(body, func(r Row) bool { return hasGap(r.Cells[1:]) })
}

func hasGap(cells []string) bool {
	return slices.Contains(cells, "") || syntax.Some(cells, syntax.LooksMissing)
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
	gaps := syntax.Some(s.rows, func(r Row) bool { return hasGap(r.Cells[min(samples[0].At, len(r.Cells)):]) })
	// The top of a table that is sorted by frequency has no gaps, but each sample's tags have their own prefix.
	return s.Forced.Layout == Matrix || gaps || !s.Whole && !syntax.HasRepeat(series)
}
