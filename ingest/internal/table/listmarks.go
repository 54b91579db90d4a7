package table

import (
	"encoding/json"
	"slices"
	"strings"
	"unicode"

	"github.com/cooma/cooma/ingest/internal/text"
)

// ListEvidence is what is known of a column whose cells may be lists.
type ListEvidence struct {
	cells    []string
	heading  string
	repeats  int  // rows about a vertex that had one already
	declared bool // the layout says that the cells are lists
}

// ChooseList finds the way that a column's cells hold lists, if they do.
func ChooseList(s *File, e ListEvidence) (ListStyle, error) {
	forced := s.Forced.ListSeparator
	e.cells = Filter(e.cells, func(cell string) bool { return cell != "" && cell != none && cell != "set()" })
	style := ListStyle{bracketed: every(Filter(e.cells, func(cell string) bool { return !LooksMissing(cell) }), isBracketed) && forced != "none"}
	if forced != "" {
		style.Separator = text.ParseSeparator(forced)
		return style, nil
	}
	style.Separator = e.likelyMark()
	switch {
	case style.bracketed && slices.ContainsFunc(e.cells, func(cell string) bool { return strings.HasPrefix(cell, `["`) && json.Valid([]byte(cell)) }) &&
		!slices.ContainsFunc(e.cells, func(cell string) bool { return isBracketed(cell) && !json.Valid([]byte(cell)) }):
		return ListStyle{',', true}, nil
	case style.bracketed && style.Separator == 0:
		style.Separator = ','
		if slices.ContainsFunc(e.cells, func(cell string) bool { return strings.Contains(cell, "' '") }) || e.areCodes(ListStyle{' ', true}) {
			style.Separator = ' ' // as NumPy prints
		}
		return style, nil
	case style.bracketed:
		return style, nil
	case style.Separator == 0:
		return e.chooseSpaces(s)
	}
	return e.confirmMark(s, style), nil
}

// likelyMark prefers a semicolon or a pipe, which are chosen because names hold commas.
func (e ListEvidence) likelyMark() byte {
	holding := func(mark string) int {
		return count(e.cells, func(cell string) bool { return strings.Contains(cell, mark) })
	}
	commas, semicolons, pipes := holding(","), holding(";"), holding("|")
	switch {
	case pipes > semicolons && 2*pipes >= commas:
		return '|'
	case semicolons > 0 && 2*semicolons >= commas:
		return ';'
	case commas > 0:
		return ','
	case holding("\t") > 0:
		return '\t'
	}
	return 0
}

// confirmMark tells lists from single names such as "Doe, Jo".
func (e ListEvidence) confirmMark(s *File, style ListStyle) ListStyle {
	mark := string(rune(style.Separator))
	marked := Filter(e.cells, func(cell string) bool { return strings.Contains(cell, mark) })
	tight := most(marked, func(cell string) bool { return !strings.Contains(cell, mark+" ") })
	oneRowEach := 20*e.repeats <= len(e.cells)
	switch {
	case e.declared, oneRowEach && (tight || isPlural(e.heading)):
		return style
	case (oneRowEach || isPlural(e.heading) || (tight && 2*len(marked) >= len(e.cells))) && e.partsRecur(style):
		return style
	case oneRowEach && !itemWords.heads(e.heading):
		s.Warn(text.Excerpt(marked[0]) + " is read as a list; if it is one name, say --list-separator none")
		return style
	}
	s.Warn(text.Excerpt(marked[0]) + " is read as one name; if it is a list, say --list-separator " + text.SeparatorName(style.Separator))
	return ListStyle{}
}

// chooseSpaces tells "a b c" from "Hip Hop".
func (e ListEvidence) chooseSpaces(s *File) (ListStyle, error) {
	style := ListStyle{Separator: ' '}
	at := slices.IndexFunc(e.cells, func(cell string) bool { return strings.Contains(cell, " ") })
	if at < 0 {
		// Lists may yet come below the sample, if no vertex needed a second row.
		if len(e.cells) >= text.SampleLines/8 && e.repeats == 0 && (e.heading == "" || isPlural(e.heading)) {
			return ListStyle{Separator: ','}, nil
		}
		return ListStyle{}, nil
	}
	shown := text.Excerpt(e.cells[at])
	switch {
	case 20*e.repeats > len(e.cells):
		return ListStyle{}, nil
	case e.areCodes(style):
		return style, nil
	case !e.partsRecur(style) || (itemWords.heads(e.heading) && !isPlural(e.heading)):
		s.Warn(shown + " is read as one name; if it is a list, say --list-separator space")
		return ListStyle{}, nil
	case isPlural(e.heading) || !slices.ContainsFunc(e.cells, func(cell string) bool { return strings.ContainsFunc(cell, unicode.IsUpper) }):
		s.Warn(shown + " is read as a list; if it is one name, say --list-separator none")
		return style, nil
	}
	return ListStyle{}, text.ErrorAt(0, "cannot tell whether %s is one name or a list: say --list-separator none or --list-separator space", shown)
}

// areCodes reports whether every part is a single letter or holds a digit.
func (e ListEvidence) areCodes(style ListStyle) bool {
	return every(e.cells, func(cell string) bool {
		parts := style.parts(cell)
		return count(parts, isCode) == len(parts)
	})
}

// partsRecur reports whether the lists mostly consist of parts that also occur in other company.
func (e ListEvidence) partsRecur(style ListStyle) bool {
	companies := map[string]int{}
	var listed []string
	for cell := range setOf(e.cells) {
		parts := style.parts(cell)
		for _, part := range parts {
			companies[part]++
		}
		if len(parts) > 1 {
			listed = append(listed, parts...)
		}
	}
	return most(listed, func(part string) bool { return companies[part] > 1 })
}

// DeclaredLists is the evidence about cells that are known to be lists.
func DeclaredLists(cells []string) ListEvidence { return ListEvidence{cells: cells, declared: true} }

// TraitList is ChooseList for one of several columns of a node table, where spaces part no names.
func TraitList(s *File, heading string, cells []string) (ListStyle, error) {
	e := ListEvidence{cells: cells, heading: heading}
	if s.Forced.ListSeparator == "" && e.likelyMark() == 0 && !slices.ContainsFunc(cells, isBracketed) {
		return ListStyle{}, nil
	}
	return ChooseList(s, e)
}
