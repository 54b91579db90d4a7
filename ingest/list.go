package ingest

import (
	"slices"
	"strings"
	"unicode"
)

// none is what the COOMA authors write for a vertex without items.
const none = "!"

// listStyle is the way that several names stand in one cell. The zero value keeps a cell whole.
type listStyle struct {
	separator byte
	bracketed bool // as in ['a', 'b']
}

func isBracketed(cell string) bool {
	return len(cell) > 1 && slices.Contains([]string{"[]", "{}", "()"}, cell[:1]+cell[len(cell)-1:])
}

func (l listStyle) cellsOf(cell string) cells {
	if l.bracketed && cell == "set()" {
		return cells{done: true}
	}
	if l.bracketed && isBracketed(cell) {
		return cells{rest: cell[1 : len(cell)-1], separator: l.separator, pythonic: true}
	}
	return cells{rest: cell, separator: l.separator}
}

// addAll gives v each name in the cell.
func (l listStyle) addAll(s sink, v uint32, cell string) {
	if l == (listStyle{}) {
		if cell != "" && cell != none {
			s.add(v, cell)
		}
		return
	}
	c := l.cellsOf(cell)
	for name, ok := c.next(); ok; name, ok = c.next() {
		if name != "" && name != none {
			s.add(v, name)
		}
	}
}

func (l listStyle) parts(cell string) []string {
	c := l.cellsOf(cell)
	return c.take(sampleCells)
}

// looseParts splits a cell at everything that might part a list. It returns nil for a cell that has nothing such.
func looseParts(cell string) []string {
	const marks = ",;| []{}'\""
	if !strings.ContainsAny(cell, marks) {
		return nil
	}
	return strings.FieldsFunc(cell[:min(len(cell), 4096)], func(r rune) bool { return strings.ContainsRune(marks, r) })
}

// listEvidence is what is known of a column whose cells may be lists.
type listEvidence struct {
	cells    []string
	heading  string
	repeats  int  // rows about a vertex that had one already
	declared bool // the layout says that the cells are lists
}

func chooseList(s *source, e listEvidence, forced string) (listStyle, error) {
	e.cells = filter(e.cells, func(cell string) bool { return cell != "" && cell != none && cell != "set()" })
	style := listStyle{bracketed: every(e.cells, isBracketed) && forced != "none"}
	if forced != "" {
		style.separator = parseSeparator(forced)
		return style, nil
	}
	style.separator = e.likelyMark()
	switch {
	case style.bracketed && style.separator == 0:
		style.separator = ','
		if slices.ContainsFunc(e.cells, func(cell string) bool { return strings.Contains(cell, "' '") }) || e.areCodes(listStyle{' ', true}) {
			style.separator = ' ' // as NumPy prints
		}
		return style, nil
	case style.bracketed:
		return style, nil
	case style.separator == 0:
		return e.chooseSpaces(s)
	}
	return e.confirmMark(s, style), nil
}

// likelyMark prefers a semicolon or a pipe, which are chosen because names hold commas.
func (e listEvidence) likelyMark() byte {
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
func (e listEvidence) confirmMark(s *source, style listStyle) listStyle {
	mark := string(rune(style.separator))
	marked := filter(e.cells, func(cell string) bool { return strings.Contains(cell, mark) })
	tight := most(marked, func(cell string) bool { return !strings.Contains(cell, mark+" ") })
	oneRowEach := 20*e.repeats <= len(e.cells)
	switch {
	case e.declared, oneRowEach && (tight || isPlural(e.heading)):
		return style
	case (oneRowEach || isPlural(e.heading) || (tight && 2*len(marked) >= len(e.cells))) && e.partsRecur(style):
		return style
	case oneRowEach && !itemWords.heads(e.heading):
		s.warn(excerpt(marked[0]) + " is read as a list; if it is one name, say --list-separator none")
		return style
	}
	s.warn(excerpt(marked[0]) + " is read as one name; if it is a list, say --list-separator " + separatorName(style.separator))
	return listStyle{}
}

// chooseSpaces tells "a b c" from "Hip Hop".
func (e listEvidence) chooseSpaces(s *source) (listStyle, error) {
	style := listStyle{separator: ' '}
	at := slices.IndexFunc(e.cells, func(cell string) bool { return strings.Contains(cell, " ") })
	if at < 0 {
		// Lists may yet come below the sample, if no vertex needed a second row.
		if len(e.cells) >= sampleLines/8 && e.repeats == 0 && (e.heading == "" || isPlural(e.heading)) {
			return listStyle{separator: ','}, nil
		}
		return listStyle{}, nil
	}
	shown := excerpt(e.cells[at])
	switch {
	case 20*e.repeats > len(e.cells):
		return listStyle{}, nil
	case e.areCodes(style):
		return style, nil
	case !e.partsRecur(style) || (itemWords.heads(e.heading) && !isPlural(e.heading)):
		s.warn(shown + " is read as one name; if it is a list, say --list-separator space")
		return listStyle{}, nil
	case isPlural(e.heading) || !slices.ContainsFunc(e.cells, func(cell string) bool { return strings.ContainsFunc(cell, unicode.IsUpper) }):
		s.warn(shown + " is read as a list; if it is one name, say --list-separator none")
		return style, nil
	}
	return listStyle{}, errorAt(0, "cannot tell whether %s is one name or a list: say --list-separator none or --list-separator space", shown)
}

// areCodes reports whether every part is a single letter or holds a digit.
func (e listEvidence) areCodes(style listStyle) bool {
	return every(e.cells, func(cell string) bool {
		parts := style.parts(cell)
		return count(parts, isCode) == len(parts)
	})
}

// partsRecur reports whether the lists mostly consist of parts that also occur in other company.
func (e listEvidence) partsRecur(style listStyle) bool {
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
