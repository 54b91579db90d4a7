package detect

import (
	"slices"
	"strconv"
	"strings"

	"github.com/cooma/cooma/ingest/internal/columns"
	"github.com/cooma/cooma/ingest/internal/syntax"
	"github.com/cooma/cooma/ingest/internal/text"
)

// refuseLookalikes fails for the formats that look like an edge list, since all their numbers are vertices, and that
// would give another graph if they were read as one.
func (s *Study) refuseLookalikes() error {
	if s.Forced.Columns != nil || s.Typed != nil || len(s.rows) < 2 {
		return nil
	}
	const code = "other-graph-format"
	guessed, first := s.Forced.Layout == "", text.Excerpt(s.rows[0].Text)
	switch tagged := s.taggedRows(); {
	case guessed && tagged != nil:
		edge := columns.Narrow(tagged, func(r Row) bool { return r.Cells[0] == "e" || r.Cells[0] == "a" })[0]
		return s.refuse(code, "each line begins with a letter that tells its kind, as in DIMACS and gSpan: "+
			"if the edges are those such as %s, say %s %s %s", text.Excerpt(edge.Text),
			edgesColumns.With(2, 3), edgesWhere.With("1="+edge.Cells[0]), s.Role.Of("header").With(NoHeader))
	case guessed && s.isTransposed():
		return s.refuse(code, "its %d rows of %d cells seem to hold an edge in each column, as an edge_index does: "+
			"transpose it, so that each row is an edge", len(s.rows), len(s.wholeRow(s.rows[len(s.rows)-1])))
	case guessed && s.isMultiline():
		return s.refuse(code, "%s is a vertex and the number of lines that list its neighbours, "+
			"as in NetworkX's multiline lists: save it with write_edgelist", first)
	case s.Forced.Skip == 0 && s.isMETIS():
		return s.refuse(code, "%s counts the vertices and the edges, and each later line lists the neighbours of the "+
			"next vertex, as in METIS: drop that line, and begin each other with its number from 1, "+
			"as awk '!/^%%/ && n++ {print n-1, $0}' does", first)
	}
	return nil
}

// taggedRows returns those that begin with a letter and a vertex, if they make the table one of DIMACS or gSpan.
func (s *Study) taggedRows() columns.Rows {
	tagged := columns.Rows(syntax.Filter(s.rows, func(r Row) bool {
		tag := r.Cells[0]
		return len(tag) == 1 && tag >= "A" && !s.other.Has(tag) && r.Cell(2) != "" && s.other.Has(r.Cell(1))
	}))
	announcesGraph := func(r Row) bool { return slices.Contains([]string{"p", "t", "v", "c"}, r.Cells[0]) }
	if 2*len(tagged) > len(s.rows) && len(syntax.SetOf(tagged.Column(0))) <= 3 &&
		syntax.Every(tagged.Column(1), syntax.IsInteger) && syntax.Some(s.rows, announcesGraph) {
		return tagged
	}
	return nil
}

// isTransposed reports whether a few long rows of one length repeat their vertices, as no adjacency list does.
func (s *Study) isTransposed() bool {
	return len(s.rows) <= 4 && s.rows.Widths() == 1 && s.rows.Width() > enough &&
		syntax.Some(s.rows, func(r Row) bool { return r.HasRepeat(0) && syntax.Most(r.Cells, s.other.Has) })
}

// isMETIS reports whether the rows below a first one of counts name each other by their places.
func (s *Study) isMETIS() bool {
	first := s.rows[0]
	vertices, _ := strconv.Atoi(first.Cells[0])
	if !isSizeLine(first) || len(s.rows) <= 4 || vertices < len(s.rows)-1 {
		return false
	}
	var numbered columns.Rows
	for _, r := range s.rows[1:] {
		vertex := strconv.Itoa(r.Number - first.Number)
		if numbered != nil && slices.Contains(numbered[0].Cells, vertex) &&
			!slices.Contains(r.Cells, numbered[0].Cells[0]) {
			return false // as most edge lists soon show
		}
		numbered = append(numbered, Row{Cells: append([]string{vertex}, r.Cells...)})
	}
	return s.isSymmetric(numbered) && !syntax.Some(numbered, repeatsAName)
}

// isMultiline reports whether each row that counts is followed by so many rows of a neighbour and its attributes.
func (s *Study) isMultiline() bool {
	left := 0
	return len(s.rows) >= enough && syntax.Every(s.rows, func(r Row) bool {
		if left--; left >= 0 {
			return strings.HasPrefix(r.Cell(1), "{")
		}
		var err error
		left, err = strconv.Atoi(r.Cell(1))
		return err == nil && len(r.Cells) == 2
	}) && syntax.Some(s.rows.Column(1), syntax.Not(syntax.IsInteger))
}
