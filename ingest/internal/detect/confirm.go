package detect

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/cooma/cooma/ingest/internal/syntax"
	"github.com/cooma/cooma/ingest/internal/text"
)

// Totals are what a table turned out to hold.
type Totals struct{ Rows, Vertices int }

// Confirm refuses a table that has been read, if the whole of it contradicts what its top suggested.
func (s *Study) Confirm(all Totals) error {
	switch {
	case s.Rows > 0 && s.Rows != all.Rows:
		return text.Errorf(0, "row-count-differs",
			"it has %d rows, and its top says %d: fetch the file again, or mend that count", all.Rows, s.Rows)
	case s.oneRowEach && all.Rows > s.Sampled && s.Forced.Where == nil && 10*all.Vertices < 9*all.Rows:
		return s.ambiguous(listsOrPairs)
	case s.table == nil:
		return nil
	}
	return cmp.Or(s.table.ConfirmEnds(all.Rows), s.refuseSizeLine(all))
}

// isSizeLine reports whether a row could be the "n m" that heads many files of benchmarks.
func isSizeLine(r Row) bool {
	return len(r.Cells) > 1 && len(r.Cells) <= 4 && syntax.Every(r.Cells, syntax.IsInteger)
}

// refuseSizeLine fails for a first row "n m" where m other rows follow, and n is about the number of vertices.
func (s *Study) refuseSizeLine(all Totals) error {
	below := all.Rows - 1
	if below < enough || len(s.rows) == 0 || s.Header.Cells != nil || s.Head == Unnamed || s.Grid != nil ||
		s.Forced.Skip > 0 || s.Forced.Header != "" {
		return nil
	}
	first := s.rows[0]
	n, _ := strconv.Atoi(first.Cell(0))
	if !isSizeLine(first) || !slices.Contains(first.Cells[1:], strconv.Itoa(below)) ||
		s.Forced.Where == nil && (n < all.Vertices-2 || n > 4*all.Vertices) {
		return nil
	}
	return text.Errorf(first.Number, "size-line", "%s seems to count the vertices and the %d rows below it: "+
		"pass over it with %s, or say %s if it is a row like the others",
		text.Excerpt(first.Text), below, s.Role.Of("skip").With(first.Number), s.Role.Of("header").With(NoHeader))
}
