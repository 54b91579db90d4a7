package detect

import (
	"slices"
	"strconv"
	"strings"

	"github.com/cooma/cooma/ingest/internal/syntax"
	"github.com/cooma/cooma/ingest/internal/text"
)

// findHeader moves the titles and the header out of the table's rows, and surveys the columns below.
func (s *study) findHeader() error {
	defer s.survey()
	switch {
	case s.Schema != nil:
		s.Header = s.Schema.header
		return nil
	case s.Typed != nil:
		s.Header = typedHeader(s.Typed)
		return nil
	case s.Forced.Header == NoHeader || len(s.rows) == 0 || s.inheritHeader() || s.takeComment():
		return nil
	case s.Suggested == SIF && s.Forced.Header == "" && s.startsAsSIF():
		return nil
	}
	s.takeTitles(s.countTitles())
	first, body := s.rows[0], s.rows[1:]
	switch found := s.judgeFirstRow(first, body); {
	case found == isHeader:
		s.takeHeader()
		s.alignHeader()
	case found == isUnclear && len(body) > 2 && s.isAlone(body):
		return s.refuse("cannot tell whether %s is a header, since its names occur nowhere else: say %[2]s-header yes or %[2]s-header no", text.Excerpt(first.Text), s.Role)
	case found == isUnclear:
		s.warn("line %d, %s, is read as data; if it is a header, say %s-header yes", first.Number, text.Excerpt(first.Text), s.Role)
	case s.Separator == ',' && countsColumns(first):
		s.note("line %d, %s, is read as data; if pandas wrote it to number the columns, say %s-header yes", first.Number, text.Excerpt(first.Text), s.Role)
	}
	return nil
}

// judgeFirstRow lets the flags and the other file's headings overrule the row's own evidence.
func (s *study) judgeFirstRow(first Row, body rows) verdict {
	switch found := s.judge(first, body); {
	case s.Forced.Header == WithHeader, s.rule != "" && s.Titles == nil && len(first.Cells) > 1:
	case s.Forced.Layout == Matrix:
		return s.judgeInMatrix(first, body)
	case found != isUnclear || !slices.Contains(s.otherHeadings, first.Cells[0]):
		return found
	}
	return isHeader
}

// isAlone reports whether nearly all other rows name a vertex, so that a first row which does not would be a rare one.
func (s *study) isAlone(body rows) bool {
	strangers := count(body, func(r Row) bool { return !some(r.Cells, s.other.has) })
	return strangers == 0 || s.Role == text.ItemRole && 10*strangers <= len(body)
}

func typedHeader(typed *text.Typed) (header Row) {
	for _, c := range typed.Columns {
		header.Cells = append(header.Cells, c.Heading)
	}
	return header
}

func (s *study) takeTitles(n int) {
	for _, r := range s.rows[:n] {
		s.Titles, s.Top = append(s.Titles, strings.Clone(text.Trim(r.Text))), r.Number
	}
	s.rows = s.rows[n:]
}

func (s *study) takeHeader() {
	s.Header, s.Top, s.rows = s.rows[0], s.rows[0].Number, s.rows[1:]
	s.Header.Cells = s.wholeRow(s.Header)
	// A row of numbers may come again as data.
	if s.Repeats = s.Forced.Header == "" && !every(s.Header.Cells, syntax.IsInteger); s.Repeats {
		s.rows = s.rows.without(s.Header.Text)
	}
}

// inheritHeader gives a later part of a table the header of the first, whether it repeats that or not.
func (s *study) inheritHeader() bool {
	like, first := s.Like, s.rows[0]
	switch {
	case like == nil || like.Separator != s.Separator || like.Sampled == 0 && like.Header.Cells == nil:
		return false
	case like.Header.Text != "" && text.Trim(first.Text) == text.Trim(like.Header.Text):
		s.takeHeader()
	case s.judge(first, s.rows[1:]) == isHeader || s.countTitles() > 0:
		return false
	}
	s.Header.Cells = like.Header.Cells
	return true
}

// startsAsSIF reports whether the first row is a lone vertex, or has a relation that other rows have.
func (s *study) startsAsSIF() bool {
	first := s.rows[0]
	return len(first.Cells) == 1 && !strings.ContainsAny(first.Cells[0], " =") || relationWords.holds(first.Cell(1)) ||
		slices.Contains(s.rows.without(first.Text).column(1), first.Cell(1))
}

// alignHeader adds the heading that R leaves out above its row names. Without evidence of that, the
// last column may just lack a heading, or be part of a list.
func (s *study) alignHeader() {
	headings := s.Header.Cells
	if s.survey(); len(headings) < 2 || s.Columns != len(headings)+1 || s.columns[0].distinct < len(s.rows) {
		return
	}
	names, quoted := s.columns[0], s.Header.Text[0] == '"' && every(s.rows, func(r Row) bool { return r.Text[0] == '"' })
	plural, widths := isPlural(headings[len(headings)-1]), s.rows.widths()
	uniform := widths == 1 && !plural
	named := s.Role != text.EdgeRole && names.hits > 0 && !isHeading(headings[0]) && (quoted || uniform)
	if named || (quoted || widths == 1 || widths == 2 && !plural) && s.numbersItsRows(quoted, uniform) {
		s.Header.Cells = slices.Insert(headings, 0, "")
	}
}

// numbersItsRows reports whether the first column holds R's row numbers, since it is quoted as R does or the vertices stand after it.
func (s *study) numbersItsRows(quoted, uniform bool) bool {
	names := s.columns[0]
	if !names.integers || quoted {
		return names.integers
	}
	vertices := count(s.columns[1:], func(c *column) bool {
		return c.sure || c.hits > 2 && 2*c.share() >= names.share() && (2*c.hits >= min(names.hits, c.distinct+len(s.rows)/4) || c.isGrouped() && c.distinct < len(c.values))
	})
	return (uniform || ascend(names.values)) && (vertices > 1 || vertices > 0 && s.Role != text.EdgeRole) && most(s.rows, func(r Row) bool { return len(r.Cells) == s.Columns })
}

// countTitles counts the rows above the header or, failing one, the lone cells of prose above the data.
func (s *study) countTitles() int {
	all, titles := s.rows, 0
	for i, r := range all[:min(len(all)-1, maxTitleRows)] {
		lone := len(r.from(0)) == 1
		if s.other.has(r.Cells[0]) || (lone && s.isMistyped(r.Cells[0])) || (!lone && isPlainHeader(r)) || r.Cells[0] == "" && len(r.Cells) == all[i+1:].width() {
			break
		}
		next := all[i+1]
		if (lone || len(r.Cells) != len(next.Cells) || isPlainHeader(next)) && len(next.Cells) > 1 && s.judge(next, all[i+2:]) == isHeader {
			return i + 1
		}
		if lone && titles == i && isProse(r.from(0)[0], all[i+1:]) {
			titles++
		}
	}
	return titles
}

// isMistyped reports whether a lone cell is a row of data with the wrong separator.
func (s *study) isMistyped(cell string) bool {
	parts := looseParts(cell)
	return len(parts) > 1 && s.other.has(parts[0]) && (s.Role != text.EdgeRole || some(parts[1:min(3, len(parts))], s.other.has))
}

// isProse reports whether a lone cell is unlike the vertices below it.
func isProse(cell string, body rows) bool {
	heads := body[min(len(body)-1, maxTitleRows):].column(0)
	return strings.HasPrefix(cell, "sep=") || hasSpace(cell) && !some(heads, hasSpace) || every(heads, hasDigit) && !hasDigit(cell) && !syntax.IsMissingWord(cell)
}

// countsColumns knows the header 0, 1, 2 that pandas gives columns without names.
func countsColumns(r Row) bool {
	return len(r.Cells) > 1 && r.Cells[0] == "0" && ascend(r.Cells) && r.Cells[len(r.Cells)-1] == strconv.Itoa(len(r.Cells)-1)
}

// takeComment makes the comment just above the table its header, if it fits as one and the first row does not.
func (s *study) takeComment() bool {
	comment, first, width := s.commentRow(), s.rows[0], s.rows.width()
	headings := comment.Cells
	if len(headings) < 2 || s.hasExpected(first) {
		return false
	}
	// A user who speaks of a header is believed, though its last columns be empty or its lists run on.
	named := s.hasExpected(comment)
	declared := named || s.Forced.Header == WithHeader || s.Forced.Layout == Matrix
	fits := len(headings) == width || declared && (len(headings) > width && s.Separator != ' ' || every(headings, isHeading))
	if !fits || !named && (!s.readsAsHeadings(comment) || s.countTitles() > 0 || s.judge(first, s.rows[1:]) == isHeader) {
		return false
	}
	s.Header = comment
	return true
}

// commentRow parts a comment such as "# from to weight". A lone # may be a mere mark, or the heading of the rows' numbers.
func (s *study) commentRow() Row {
	l := text.Line{Text: strings.TrimLeft(s.Comment, "#")}
	c := s.CellsOf(l)
	headings, width := c.Take(text.MaxColumns+2), s.rows.width()
	switch {
	case len(headings) > width && headings[0] == "":
		headings = headings[1:]
	case len(headings) == width-1 && len(headings) > 1 && strings.HasPrefix(l.Text, " ") && s.rows.widths() == 1 && len(s.rows) > 1 && ascend(s.rows.column(0)) &&
		some(s.rows.column(1), s.other.has) && !some(s.rows.column(0), s.other.has):
		headings = slices.Insert(headings, 0, "")
	}
	return Row{l, headings}
}

// readsAsHeadings tells headings from prose, and from a row of data that was commented out.
func (s *study) readsAsHeadings(comment Row) bool {
	cells, first := comment.from(0), comment.Cells[0]
	switch {
	case every(cells, isHeading) || isHeading(first) && s.Role == text.ItemRole && areTruths(s.rows.from(1)):
		return true
	case s.other.has(first) || isMeasure(first) || inSeries(first, s.rows.column(0)) && hasDigit(first) || some(cells, s.rows.holds):
		return false
	case s.Separator == ' ':
		return most(cells, func(cell string) bool { return isHeading(cell) || len(cell) == 1 }) || comment.Text[0] != ' ' && s.Forced.Header == WithHeader
	}
	return s.Separator == '\t' || some(cells, isHeading) || !strings.Contains(comment.Text, string(rune(s.Separator))+" ")
}
