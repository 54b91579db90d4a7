package detect

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/cooma/cooma/ingest/internal/columns"
	"github.com/cooma/cooma/ingest/internal/syntax"
	"github.com/cooma/cooma/ingest/internal/text"
)

// HeaderUnclear is the code of the warning, or the refusal, that a first row may be a header or data.
const HeaderUnclear = "header-unclear"

// findHeader moves the titles and the header out of the table's rows, and surveys the columns below.
func (s *Study) findHeader() error {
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
		s.passSecondHeader()
	case found == isUnclear && len(body) > 2 && s.nearlyAllJoin(body):
		return s.refuse(HeaderUnclear, "cannot tell whether %s is a header, since its names occur nowhere else: "+
			"say %s or %s", text.Excerpt(first.Text), s.headerOption(WithHeader), s.headerOption(NoHeader))
	case found == isUnclear:
		s.warn(HeaderUnclear, "line %d, %s, is read as data; if it is a header, say %s",
			first.Number, text.Excerpt(first.Text), s.headerOption(WithHeader))
	case s.Separator == ',' && countsColumns(first):
		s.note("numbers-as-data", "line %d, %s, is read as data; if pandas wrote it to number the columns, say %s",
			first.Number, text.Excerpt(first.Text), s.headerOption(WithHeader))
	}
	return nil
}

// nearlyAllJoin reports whether nearly all rows name a vertex, so that a first row which does not is suspect.
func (s *Study) nearlyAllJoin(body columns.Rows) bool {
	unjoined := syntax.Count(body, func(r Row) bool { return !syntax.Some(r.Cells, s.other.Has) })
	return unjoined == 0 || s.Role == text.ItemRole && 10*unjoined <= len(body)
}

// judgeFirstRow lets the options and the other file's headings overrule the row's own evidence.
func (s *Study) judgeFirstRow(first Row, body columns.Rows) verdict {
	switch found := s.judge(first, body); {
	case s.Forced.Header == WithHeader, s.rule != "" && s.Titles == nil && len(first.Cells) > 1:
	case s.Forced.Layout == Matrix:
		return s.judgeInMatrix(first, body)
	case found != isUnclear || !slices.Contains(s.other.Headings, first.Cells[0]):
		return found
	}
	return isHeader
}

func typedHeader(typed *text.Typed) (header Row) {
	for _, c := range typed.Columns {
		header.Cells = append(header.Cells, c.Heading)
	}
	return header
}

func (s *Study) takeTitles(n int) {
	for _, r := range s.rows[:n] {
		s.Titles, s.Top = append(s.Titles, strings.Clone(text.Trim(r.Text))), r.Number
	}
	s.rows = s.rows[n:]
}

func (s *Study) takeHeader() {
	s.Header, s.Top, s.rows = s.rows[0], s.rows[0].Number, s.rows[1:]
	s.Header.Cells = s.wholeRow(s.Header)
	// A row of numbers may come again as data.
	if s.Repeats = s.Forced.Header == "" && !syntax.Every(s.Header.Cells, syntax.IsInteger); s.Repeats {
		s.rows = s.rows.Without(s.Header.Text)
	}
}

// inheritHeader gives a later part of a table the header of the first, whether it repeats that or not.
func (s *Study) inheritHeader() bool {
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
func (s *Study) startsAsSIF() bool {
	first := s.rows[0]
	return len(first.Cells) == 1 && !strings.ContainsAny(first.Cells[0], " =") ||
		columns.RelationWords.Holds(first.Cell(1)) ||
		slices.Contains(s.rows.Without(first.Text).Column(1), first.Cell(1))
}

// alignHeader adds the heading that R leaves out above its row names. Without evidence of that, the
// last column may just lack a heading, or be part of a list.
func (s *Study) alignHeader() {
	headings := s.Header.Cells
	if s.survey(); len(headings) < 2 || s.Columns != len(headings)+1 || s.table.All[0].Distinct < len(s.rows) {
		return
	}
	names := s.table.All[0]
	quoted := s.Header.Text[0] == '"' && syntax.Every(s.rows, func(r Row) bool { return r.Text[0] == '"' })
	plural, widths := columns.IsPlural(headings[len(headings)-1]), s.rows.Widths()
	uniform := widths == 1 && !plural
	named := s.Role != text.EdgeRole && names.Hits > 0 && !columns.IsHeading(headings[0]) && (quoted || uniform)
	if named || (quoted || widths == 1 || widths == 2 && !plural) && s.numbersItsRows(quoted, uniform) {
		s.Header.Cells = slices.Insert(headings, 0, "")
	}
}

// numbersItsRows reports whether the first column holds R's row numbers: it is quoted as R does, or the vertices
// stand after it.
func (s *Study) numbersItsRows(quoted, uniform bool) bool {
	names := s.table.All[0]
	if !names.Integers || quoted {
		return names.Integers
	}
	vertices := syntax.Count(s.table.All[1:], func(c *columns.Column) bool {
		many := 2*c.Hits >= min(names.Hits, c.Distinct+len(s.rows)/4) || c.IsGrouped() && c.Distinct < len(c.Values)
		return c.TextHit || c.Hits > 2 && 2*c.Share() >= names.Share() && many
	})
	return (uniform || columns.Ascend(names.Values)) && (vertices > 1 || vertices > 0 && s.Role != text.EdgeRole) &&
		syntax.Most(s.rows, func(r Row) bool { return len(r.Cells) == s.Columns })
}

// countTitles counts the rows above the header or, failing one, the lone cells of prose above the data.
func (s *Study) countTitles() int {
	all, titles := s.rows, 0
	for i, r := range all[:min(len(all)-1, maxTitleRows)] {
		if s.groupsHeadings(r, all[i+1:]) {
			return i + 1
		}
		lone, hasCorner := len(r.From(0)) == 1, r.Cells[0] == "" && len(r.Cells) == all[i+1:].Width()
		if s.other.Has(r.Cells[0]) || lone && s.isMistyped(r.Cells[0]) || !lone && isPlainHeader(r) || hasCorner {
			break
		}
		next := all[i+1]
		if (lone || len(r.Cells) != len(next.Cells) || isPlainHeader(next)) && len(next.Cells) > 1 &&
			s.judge(next, all[i+2:]) == isHeader {
			return i + 1
		}
		if lone && titles == i && isProse(r.From(0)[0], all[i+1:]) {
			titles++
		}
	}
	return titles
}

// countLoneTitles counts the rows of one cell above a matrix, or above sets in columns.
func (s *Study) countLoneTitles() (titles int) {
	several := s.Typed == nil && s.rows.Width() > 1
	for several && titles < min(len(s.rows)-2, maxTitleRows) && len(s.rows[titles].From(0)) == 1 {
		titles++
	}
	return titles
}

// groupsHeadings reports whether a row only gathers the headings below it into groups. It then has gaps or repeats,
// where a heading spans several columns.
func (s *Study) groupsHeadings(r Row, below columns.Rows) bool {
	next := below[0]
	groups, headings := r.From(0), next.From(0)
	spans := len(groups)+1 < len(next.Cells) || syntax.HasRepeat(groups)
	isData := func(cell string) bool { return s.other.Has(cell) || syntax.IsMeasure(cell) || syntax.IsValue(cell) }
	return spans && len(below) > 2 && len(syntax.SetOf(groups)) < len(syntax.SetOf(headings)) &&
		!syntax.Some(syntax.First(groups, 3), s.other.Has) && !syntax.Some(headings, isData) &&
		s.judge(next, below[1:]) == isHeader
}

// passSecondHeader skips a row of further headings below the header. It warns of one that may give units or types.
func (s *Study) passSecondHeader() {
	if len(s.rows) < 3 {
		return
	}
	second, body := s.rows[0], s.rows[1:].Top()
	switch {
	case syntax.Some(second.Cells, s.other.Has) || syntax.Some(second.Cells, syntax.IsMeasure) ||
		syntax.Some(syntax.First(second.Cells, 2), body.Holds):
	case isPlainHeader(second) && syntax.Some(body.From(0), s.other.Has) &&
		!syntax.InSeries(second.Cells[0], body.Column(0)):
		s.note("second-header", "line %d, %s, is skipped as a second row of headings", second.Number,
			text.Excerpt(second.Text))
		s.Top, s.rows = second.Number, s.rows[1:]
	case len(body) >= enough && s.nearlyAllJoin(body) && headsNumbers(second, body):
		s.warn("second-header", "line %d, %s, is read as data; if it is a second row of headings, leave it out with %s",
			second.Number, text.Excerpt(second.Text),
			s.Role.Of("where").With(fmt.Sprint(s.Margin+1, "!=", second.Cells[0])))
	}
}

// isMistyped reports whether a lone cell is a row of data with the wrong separator.
func (s *Study) isMistyped(cell string) bool {
	parts := syntax.LooseParts(cell)
	return len(parts) > 1 && s.other.Has(parts[0]) &&
		(s.Role != text.EdgeRole || syntax.Some(parts[1:min(3, len(parts))], s.other.Has))
}

// isProse reports whether a lone cell is unlike the vertices below it.
func isProse(cell string, body columns.Rows) bool {
	heads := body[min(len(body)-1, maxTitleRows):].Column(0)
	return strings.HasPrefix(cell, "sep=") || syntax.HasSpace(cell) && !syntax.Some(heads, syntax.HasSpace) ||
		syntax.Every(heads, syntax.HasDigit) && !syntax.HasDigit(cell) && !syntax.IsMissingWord(cell)
}

// countsColumns knows the header 0, 1, 2 that pandas gives columns without names.
func countsColumns(r Row) bool {
	return len(r.Cells) > 1 && r.Cells[0] == "0" && columns.Ascend(r.Cells) &&
		r.Cells[len(r.Cells)-1] == strconv.Itoa(len(r.Cells)-1)
}

// takeComment makes the comment just above the table its header, if it fits as one and the first row does not.
func (s *Study) takeComment() bool {
	comment, first, width := s.commentRow(), s.rows[0], s.rows.Width()
	headings := comment.Cells
	if len(headings) < 2 || s.hasExpected(first) {
		return false
	}
	// A user who speaks of a header is believed, even if its last columns are empty or its lists run on.
	named := s.hasExpected(comment)
	declared := named || s.Forced.Header == WithHeader || s.Forced.Layout == Matrix
	fits := len(headings) == width ||
		declared && (len(headings) > width && s.Separator != ' ' || syntax.Every(headings, columns.IsHeading))
	if !fits || !named && (!s.readsAsHeadings(comment) || s.countTitles() > 0 ||
		s.judge(first, s.rows[1:]) == isHeader) {
		return false
	}
	s.Header = comment
	return true
}

// commentRow splits a comment such as "# from to weight". The # may also be the heading of the rows' numbers.
func (s *Study) commentRow() Row {
	l := text.Line{Text: strings.TrimLeft(s.Comment, "#")}
	c := s.CellsOf(l)
	headings, width := c.Take(text.MaxColumns+2), s.rows.Width()
	switch {
	case len(headings) > width && headings[0] == "":
		headings = headings[1:]
	case len(headings) == width-1 && len(headings) > 1 && strings.HasPrefix(l.Text, " ") &&
		s.rows.Widths() == 1 && len(s.rows) > 1 && columns.Ascend(s.rows.Column(0)) &&
		syntax.Some(s.rows.Column(1), s.other.Has) && !syntax.Some(s.rows.Column(0), s.other.Has):
		headings = slices.Insert(headings, 0, "")
	}
	return Row{Line: l, Cells: headings}
}

// readsAsHeadings tells headings from prose, and from a row of data that was commented out.
func (s *Study) readsAsHeadings(comment Row) bool {
	cells, first := comment.From(0), comment.Cells[0]
	switch {
	case syntax.Every(cells, columns.IsHeading),
		columns.IsHeading(first) && s.Role == text.ItemRole && areTruths(s.rows.From(1)):
		return true
	case s.other.Has(first), syntax.IsMeasure(first), syntax.InSeries(first, s.rows.Column(0)) &&
		syntax.HasDigit(first),
		syntax.Some(cells, s.rows.Holds):
		return false
	case s.Separator == ' ':
		return syntax.Most(cells, func(cell string) bool { return columns.IsHeading(cell) || len(cell) == 1 }) ||
			comment.Text[0] != ' ' && s.Forced.Header == WithHeader
	}
	return s.Separator == '\t' || syntax.Some(cells, columns.IsHeading) ||
		!strings.Contains(comment.Text, string(rune(s.Separator))+" ")
}
