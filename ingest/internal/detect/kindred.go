package detect

import (
	"strconv"
	"strings"

	"github.com/cooma/cooma/ingest/internal/syntax"
	"github.com/cooma/cooma/ingest/internal/text"
)

// refuseKindred knows the kin of edge lists, whose numbers all are vertices and yet would give another graph.
func (s *study) refuseKindred() error {
	if s.Forced.Columns != nil || s.Typed != nil || len(s.rows) < 2 {
		return nil
	}
	switch tagged, last := s.taggedRows(), s.rows[len(s.rows)-1]; {
	case s.Forced.Layout == "" && tagged != nil:
		tag := prefer(tagged.column(0), func(tag string) bool { return tag == "e" || tag == "a" })[0]
		return s.refuse("each line begins with a letter that tells its kind, as in DIMACS and gSpan: if the edges are those such as %s, say "+
			"--edges-columns 2,3 --edges-where 1=%s --edges-header no", text.Excerpt(prefer(tagged, func(r Row) bool { return r.Cells[0] == tag })[0].Text), text.ShellWord(tag))
	case s.Forced.Layout == "" && len(s.rows) <= 4 && s.rows.widths() == 1 && len(last.Cells) > enough && some(s.rows, func(r Row) bool { return r.hasTwice(0) && most(r.Cells, s.other.has) }):
		return s.refuse("its %d rows of %d cells seem to hold an edge in each column, as an edge_index does: transpose it, so that each row is an edge", len(s.rows), len(s.wholeRow(last)))
	case s.Forced.Layout == "" && s.isMultiline():
		return s.refuse("%s is a vertex and the number of lines that list its neighbours, as in NetworkX's multiline lists: save it with write_edgelist", text.Excerpt(s.rows[0].Text))
	case s.Forced.Skip == 0 && s.isMETIS():
		return s.refuse("%s counts the vertices and the edges, and each later line lists the neighbours of the next vertex, as in METIS: "+
			"drop that line, and begin each other with its number from 1, as awk '!/^%%/ && n++ {print n-1, $0}' does", text.Excerpt(s.rows[0].Text))
	}
	return nil
}

// taggedRows returns those that begin with a letter and a vertex, if they make the table one of DIMACS or gSpan.
func (s *study) taggedRows() rows {
	tagged := rows(filter(s.rows, func(r Row) bool {
		return len(r.Cells[0]) == 1 && r.Cells[0] >= "A" && !s.other.has(r.Cells[0]) && r.Cell(2) != "" && s.other.has(r.Cell(1))
	}))
	if 2*len(tagged) > len(s.rows) && len(setOf(tagged.column(0))) <= 3 && every(tagged.column(1), syntax.IsInteger) && some(s.rows, isTagLine) {
		return tagged
	}
	return nil
}

// isTagLine knows the lines that announce a graph in DIMACS and gSpan.
func isTagLine(r Row) bool {
	return r.Cells[0] == "p" || r.Cells[0] == "t" || r.Cells[0] == "v" || r.Cells[0] == "c"
}

// isMETIS reports whether the rows below a first one of counts name each other by their places.
func (s *study) isMETIS() bool {
	first, numbered := s.rows[0], rows{}
	vertices, _ := strconv.Atoi(first.Cells[0])
	if !isCounts(first) || len(s.rows) <= 4 || vertices < len(s.rows)-1 {
		return false
	}
	for _, r := range s.rows[1:] {
		numbered = append(numbered, Row{Cells: append([]string{strconv.Itoa(r.Number - first.Number)}, r.Cells...)})
	}
	return s.isSymmetric(numbered) && !some(numbered, func(r Row) bool { return r.hasTwice(0) })
}

// isMultiline reports whether each row that counts is followed by so many rows of a neighbour and its attributes.
func (s *study) isMultiline() bool {
	left := 0
	return len(s.rows) >= enough && every(s.rows, func(r Row) bool {
		if left--; left >= 0 {
			return strings.HasPrefix(r.Cell(1), "{")
		}
		var err error
		left, err = strconv.Atoi(r.Cell(1))
		return err == nil && len(r.Cells) == 2
	}) && some(s.rows.column(1), not(syntax.IsInteger))
}
