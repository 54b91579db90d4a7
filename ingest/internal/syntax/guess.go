package syntax

import (
	"strings"
)

// TypedList reads the lists of a typed source, which are spelt as JSON arrays.
var TypedList = List{Separator: ',', Bracketed: true, Literal: true}

// GuessList returns the list that the brackets and the marks of some cells suggest.
func GuessList(cells []string) (list List) {
	var inner []string
	for _, cell := range cells {
		if items, ok := Unwrap(cell); ok {
			inner = append(inner, items)
			quoted := Unquoted(items) != items && cell[0] != '{' && cell[0] != '(' || strings.HasPrefix(items, "'")
			list.FromR = list.FromR || strings.HasPrefix(cell, "c(") && strings.Contains(items, ", ")
			list.Literal = list.Literal || list.FromR || quoted
		}
	}
	// A few names in brackets among bare ones, such as "(none)", are no lists, unless a program's quotes show it.
	list.Bracketed = list.Literal || inner != nil && len(inner) == Count(cells, Not(LooksMissing))
	if !list.Bracketed {
		list.Separator = LikelyMark(cells)
		return list
	}
	for i, items := range inner {
		inner[i] = Unquoted(items)
	}
	if list.Separator = LikelyMark(inner); list.Separator == 0 {
		list.Separator = ','
		if arePrintedByNumPy(inner) {
			list.Separator = ' '
		}
	}
	names := Filter(LooseParts(strings.Join(inner, " ")+" "), Not(LooksMissing))
	list.Literal = list.Literal || Every(names, IsNumber)
	return list
}

// arePrintedByNumPy reports whether the insides of lists are codes or numbers with only spaces between them.
func arePrintedByNumPy(lists []string) bool {
	isPrinted := func(item string) bool { return IsCode(item) || IsTruth(item) || item == "..." }
	return Some(lists, func(items string) bool { return strings.ContainsAny(items, " \n") }) &&
		Every(strings.Fields(strings.Join(lists, " ")), isPrinted)
}

// LikelyMark returns the mark that would separate the cells' names, or 0. It prefers a semicolon or a pipe, which
// people choose because names hold commas, unless that is a stray one among lists with commas.
func LikelyMark(cells []string) byte {
	holding := func(mark byte) int {
		return Count(cells, func(cell string) bool { return strings.IndexByte(cell, mark) >= 0 })
	}
	mark := byte(';')
	if holding('|') > holding(';') {
		mark = '|'
	}
	switch {
	case holding(mark) > 0 && (2*holding(mark) >= holding(',') || List{Separator: mark}.PartsRecur(cells)):
		return mark
	case holding(',') > 0:
		return ','
	case holding('\t') > 0:
		return '\t'
	}
	return 0
}

// PartsRecur reports whether most names in the cells' lists also occur in a different list. The halves of
// "Doe, Jo" do not.
func (l List) PartsRecur(cells []string) bool {
	lists := map[string]int{}
	var listed []string
	for cell := range SetOf(cells) {
		parts := l.Names(cell)
		for _, part := range parts {
			lists[part]++
		}
		if len(parts) > 1 {
			listed = append(listed, parts...)
		}
	}
	return Most(listed, func(part string) bool { return lists[part] > 1 })
}
