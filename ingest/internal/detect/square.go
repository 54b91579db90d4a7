package detect

import (
	"slices"
	"strconv"

	"github.com/cooma/cooma/ingest/internal/columns"
	"github.com/cooma/cooma/ingest/internal/syntax"
)

// square is the shape of an adjacency matrix.
type square struct {
	titles        int // rows above it
	headed, named bool
}

// findSquare knows an adjacency matrix, with the vertices' names above it, beside it, both or neither.
func (s *Study) findSquare() (square, bool) {
	forced, all, header := s.Forced.Layout == Matrix, s.rows, s.Forced.Header
	if s.Typed != nil {
		all, header = slices.Concat(columns.Rows{typedHeader(s.Typed)}, all), WithHeader
	}
	if !forced && (s.Forced.Layout != "" || s.Forced.Columns != nil) || len(all) < 2 {
		return square{headed: s.Typed != nil}, forced
	}
	titles := s.countLoneTitles()
	all = all[titles:]
	shapes := []square{{titles, true, true}, {titles, false, false}, {titles, false, true}, {titles, true, false}}
	for _, shape := range shapes {
		if (header == "" || shape.headed == (header == WithHeader)) && s.isSquare(shape, all, forced) {
			return shape, true
		}
	}
	// The reader tells what is wrong with it.
	headed := !syntax.Every(all[0].From(1), syntax.IsValue) || all[0].Cells[0] == "" || s.Typed != nil
	return square{titles, headed, !syntax.Every(all[1:].Column(0), syntax.IsValue)}, forced
}

func (s *Study) isSquare(shape square, all columns.Rows, forced bool) bool {
	first, body, left := all[0], all, 0
	if shape.headed {
		body = all[1:]
	}
	if shape.named {
		left = 1
	}
	height, body := len(body), body.Top()
	// A matrix too tall for the sample is at least as wide.
	if all.Width() < min(height, columns.SampleCells) || !areValues(body.From(left)) {
		return false
	}
	if shape.headed && shape.named {
		return s.namesAgree(first, body, height, forced)
	}
	n := len(s.wholeRow(body[0])) - left
	if body.Widths() > 1 || n < height || s.Whole && n != height || shape.named && body.Repeats(0) > 0 ||
		shape.headed && (len(s.wholeRow(first)) != n || first.HasRepeat(0) || isPlainHeader(first)) {
		return false
	}
	return forced || isAdjacency(body, n, left)
}

// isAdjacency tells a matrix of n vertices from a table that just happens to have n rows and n columns.
func isAdjacency(all columns.Rows, n, left int) bool {
	zero, even := diagonal(all, left)
	mirrored := isMirrored(all, left)
	return n >= 4 && (zero || even && mirrored || syntax.Every(all.From(left), syntax.IsTruth)) ||
		n == 3 && zero && mirrored
}

// namesAgree reports whether the header names the vertices that begin the rows.
func (s *Study) namesAgree(header Row, body columns.Rows, height int, forced bool) bool {
	names, heads := s.wholeRow(header), body.Column(0)
	if !syntax.Some(heads, func(head string) bool { return isRespelt(head, names[0]) }) &&
		len(s.wholeRow(body[0])) <= len(names) {
		names = names[1:] // the corner
	}
	inOrder := len(names) >= len(heads) && slices.EqualFunc(heads, names[:len(heads)], isRespelt)
	if body.Repeats(0) > 0 || !inOrder && !syntax.Every(heads, syntax.SetOf(names).Has) || len(names) < height ||
		s.Whole && len(names) != height {
		return false
	}
	// Where the names are numbers too, a few rows of an edge list or of adjacency lists can look like this.
	_, even := diagonal(body, 1)
	return forced || !syntax.Every(heads, syntax.IsValue) || (syntax.Every(body.From(1), syntax.IsTruth) ||
		even && len(names) > 2) && !syntax.IsNumber(header.Cells[0]) || body.Width() > len(header.Cells) && even
}

// isRespelt knows what R makes of a name in a header: HLA.A for HLA-A, and X7 for 7.
func isRespelt(name, heading string) bool {
	plain := plainHeading(heading)
	return name == heading || plain != "" && (plain == plainHeading(name) || plain == "x"+plainHeading(name))
}

// areValues allows for a few cells that are none, which are faults to report.
func areValues(cells []string) bool {
	return len(cells) > 0 && 10*syntax.Count(cells, syntax.IsValue) >= 9*len(cells)
}

// diagonal reports whether it is all 0, and whether it is all one value.
func diagonal(all columns.Rows, left int) (zero, even bool) {
	for i, r := range all {
		if r.Cell(left+i) != all[0].Cell(left) {
			return false, false
		}
	}
	value, _ := syntax.Value(all[0].Cell(left))
	return value == 0, true
}

func isMirrored(all columns.Rows, left int) bool {
	for i := range all {
		for j := range i {
			if all[i].Cell(left+j) != all[j].Cell(left+i) {
				return false
			}
		}
	}
	return true
}

func (s *Study) planSquare(shape square) error {
	s.takeTitles(shape.titles)
	if s.Typed != nil {
		s.Header = typedHeader(s.Typed)
	} else if shape.headed {
		s.takeHeader()
	}
	s.Layout, s.Head, s.Sampled = Matrix, Unnamed, len(s.rows)
	if shape.named {
		s.Head = 0
	}
	if err := s.layGrid(); err != nil {
		return err
	}
	switch names := s.Grid.Names; {
	case shape.named:
		s.Grid.NamedByRows = !shape.headed || !syntax.Every(s.rows.Column(0), syntax.SetOf(names).Has)
		clear(names[:min(len(names), 1)])
	case !shape.headed:
		s.numberColumns(names)
	}
	if !syntax.Every(s.rows.From(s.Head+1), syntax.IsTruth) && s.Forced.Where == nil && len(s.rows) > 0 {
		s.note("weighted-matrix", "every cell that is not 0 is an edge; to keep only the strong ones, "+
			"use a condition such as %s", edgesWhere.With("weight>=0.5"))
	}
	return nil
}

// numberColumns counts from 0, unless the item file counts from 1.
func (s *Study) numberColumns(names []string) {
	const message = "the matrix has no names, so its vertices are named %d to %d"
	first := 0
	if !s.other.Has("0") && s.other.Has(strconv.Itoa(len(names))) {
		first = 1
	}
	for i := range names {
		names[i] = strconv.Itoa(first + i)
	}
	if first == 0 && !s.other.Has("0") {
		s.warn("numbered-vertices", message+"; if they count from 1, give it a header", first, first+len(names)-1)
	} else {
		s.note("numbered-vertices", message, first, first+len(names)-1)
	}
}
