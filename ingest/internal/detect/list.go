package detect

import (
	"fmt"
	"strings"

	"github.com/cooma/cooma/ingest/internal/syntax"
	"github.com/cooma/cooma/ingest/internal/text"
)

// Lister is what is known of a column, or an attribute, whose cells may be lists.
type Lister struct {
	Cells   []string
	Heading string
	// Declared says that the layout makes them lists. OneOfSeveral is for a node table's, where spaces part no names.
	Declared, OneOfSeveral bool

	repeats int  // rows about a vertex that had one already
	typed   bool // the source says that they are lists
}

// typedList reads the lists of a typed source.
var typedList = syntax.List{Separator: ',', Bracketed: true, Literal: true}

// Choose finds the way that the cells hold lists, if they do, given the user's --list-separator. The warning may be empty.
func (e Lister) Choose(forced string) (list syntax.List, warning string, err error) {
	e.Cells = filter(e.Cells, func(cell string) bool { return cell != "" && cell != syntax.None })
	list = e.brackets()
	switch {
	case e.typed:
		list = typedList
	case forced == "none":
		return syntax.List{}, "", nil
	case forced != "":
		list.Separator = text.ParseSeparator(forced)
	case list.Bracketed:
	case list.Separator != 0:
		list, warning = e.confirmMark(list)
	case !e.OneOfSeveral:
		list, warning, err = e.chooseSpaces()
	}
	for _, cell := range e.Cells {
		if !list.Each(cell, func(string) {}) {
			return list, "", NoNames(cell)
		}
	}
	return list, warning, err
}

// NoNames is the refusal of a cell that a list's Each has stopped at.
func NoNames(cell string) error {
	return text.ErrorAt(0, "%s holds objects or further lists, or was cut short in print, where names should stand: write a plain list of names, or a row for each", text.Excerpt(cell))
}

// brackets returns the list that the cells' syntax suggests.
func (e Lister) brackets() (list syntax.List) {
	var inner []string
	for _, cell := range e.Cells {
		if items, ok := syntax.Unwrap(cell); ok {
			inner = append(inner, items)
			list.FromR = list.FromR || strings.HasPrefix(cell, "c(") && strings.Contains(items, ", ")
			list.Literal = list.Literal || list.FromR || syntax.Unquoted(items) != items && cell[0] != '{' && cell[0] != '(' || strings.HasPrefix(items, "'")
		}
	}
	// A few names in brackets among bare ones, such as "(none)", are no lists, unless a program's quotes show it.
	if list.Bracketed = list.Literal || inner != nil && len(inner) == count(e.Cells, not(syntax.LooksMissing)); !list.Bracketed {
		list.Separator = likelyMark(e.Cells)
		return list
	}
	for i, items := range inner {
		inner[i] = syntax.Unquoted(items)
	}
	if list.Separator = likelyMark(inner); list.Separator == 0 {
		list.Separator = ','
		if some(inner, func(items string) bool { return strings.ContainsAny(items, " \n") }) && every(strings.Fields(strings.Join(inner, " ")), func(item string) bool { return isCode(item) || isTruth(item) || item == "..." }) {
			list.Separator = ' ' // as NumPy prints
		}
	}
	list.Literal = list.Literal || every(filter(looseParts(strings.Join(inner, " ")+" "), not(syntax.LooksMissing)), syntax.IsNumber)
	return list
}

// likelyMark prefers a semicolon or a pipe, which are chosen because names hold commas, unless it is a stray one among lists with commas.
func likelyMark(cells []string) byte {
	holding := func(mark byte) int {
		return count(cells, func(cell string) bool { return strings.IndexByte(cell, mark) >= 0 })
	}
	mark := byte(';')
	if holding('|') > holding(';') {
		mark = '|'
	}
	switch {
	case holding(mark) > 0 && (2*holding(mark) >= holding(',') || partsRecur(cells, syntax.List{Separator: mark})):
		return mark
	case holding(',') > 0:
		return ','
	case holding('\t') > 0:
		return '\t'
	}
	return 0
}

// confirmMark tells lists from single names such as "Doe, Jo".
func (e Lister) confirmMark(list syntax.List) (syntax.List, string) {
	mark := string(rune(list.Separator))
	marked := filter(e.Cells, func(cell string) bool { return strings.Contains(cell, mark) })
	tight := most(marked, func(cell string) bool { return !strings.Contains(cell, mark+" ") })
	oneRowEach, plural := 20*e.repeats <= len(e.Cells), isPlural(e.Heading)
	switch {
	case e.Declared, oneRowEach && (tight || plural), (oneRowEach || plural || tight && 2*len(marked) >= len(e.Cells)) && partsRecur(e.Cells, list):
		return list, ""
	case oneRowEach && !itemWords.heads(e.Heading):
		return list, readAsList(marked[0])
	}
	return syntax.List{}, readAsName(marked[0], list)
}

func readAsList(cell string) string {
	return text.Excerpt(cell) + " is read as a list; if it is one name, say --list-separator none"
}

func readAsName(cell string, list syntax.List) string {
	return fmt.Sprint(text.Excerpt(cell), " is read as one name; if it is a list, say --list-separator ", text.SeparatorName(list.Separator))
}

// chooseSpaces tells "a b c" from "Hip Hop".
func (e Lister) chooseSpaces() (syntax.List, string, error) {
	list, spaced := syntax.List{Separator: ' '}, filter(e.Cells, hasSpace)
	switch {
	case spaced == nil && len(e.Cells) >= text.SampleLines/8 && e.repeats == 0 && (e.Heading == "" || isPlural(e.Heading)):
		return syntax.List{Separator: ','}, "", nil // lists may yet come below the sample, if no vertex needed a second row
	case spaced == nil, 20*e.repeats > len(e.Cells):
		return syntax.List{}, "", nil
	case every(e.Cells, func(cell string) bool { return !some(list.Names(cell), not(isCode)) }):
		return list, "", nil
	case !partsRecur(e.Cells, list) || (itemWords.heads(e.Heading) && !isPlural(e.Heading)):
		return syntax.List{}, readAsName(spaced[0], list), nil
	case isPlural(e.Heading) || !some(e.Cells, hasUpper):
		return list, readAsList(spaced[0]), nil
	}
	return list, "", text.ErrorAt(0, "cannot tell whether %s is one name or a list: say --list-separator none or --list-separator space", text.Excerpt(spaced[0]))
}

// partsRecur reports whether the lists mostly consist of parts that also occur in other company.
func partsRecur(cells []string, list syntax.List) bool {
	companies := map[string]int{}
	var listed []string
	for cell := range setOf(cells) {
		parts := list.Names(cell)
		for _, part := range parts {
			companies[part]++
		}
		if len(parts) > 1 {
			listed = append(listed, parts...)
		}
	}
	return most(listed, func(part string) bool { return companies[part] > 1 })
}

// vertexList finds, by the join, the way in which a column's cells are lists of vertices. It is zero if they are none.
func (s *study) vertexList(c *column, isVertex func(name string) bool) (best syntax.List) {
	if c.isList {
		return typedList
	}
	list, hits := Lister{Cells: c.values}.brackets(), 0
	for _, mark := range []byte{list.Separator, ' ', '/'} {
		list.Separator = mark
		lists := filter(c.values, func(cell string) bool {
			names := list.Names(cell)
			return len(names) > 1 || len(names) == 1 && names[0] != cell
		})
		joining := count(lists, func(cell string) bool { return !isVertex(cell) && most(list.Names(cell), isVertex) })
		if mark != 0 && 2*joining > len(lists) && joining > hits {
			best, hits = list, joining
		}
	}
	return best
}
