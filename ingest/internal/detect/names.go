package detect

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/cooma/cooma/ingest/internal/syntax"
)

// nameSet is a set of names in normal form.
type nameSet map[string]bool

func (s nameSet) has(name string) bool { return s[norm.NFC.String(name)] }

func setOf(names []string) nameSet {
	set := make(nameSet, len(names))
	set.addAll(names)
	return set
}

func (s nameSet) addAll(names []string) {
	for _, name := range names {
		if name != "" {
			s[norm.NFC.String(name)] = true
		}
	}
}

func hasTwice(names []string) bool { return len(setOf(names)) < len(names) }

func isFraction(cell string) bool { return syntax.IsNumber(cell) && !syntax.IsInteger(cell) }

// isMeasure reports whether text reads as a number, a date or a time.
func isMeasure(cell string) bool {
	return syntax.IsNumber(cell) || (hasDigit(cell) && strings.Trim(cell, syntax.Digits+"+-.:/% TZ") == "" && cell[0] <= '9')
}

func isDate(cell string) bool {
	return len(cell) >= 10 && cell[4] == '-' && cell[7] == '-' && isMeasure(cell)
}

func hasDigit(cell string) bool { return strings.ContainsAny(cell, syntax.Digits) }
func hasUpper(cell string) bool { return strings.ContainsFunc(cell, unicode.IsUpper) }
func hasSpace(cell string) bool { return strings.Contains(cell, " ") }

// isCode knows the names that programs and textbooks make up, which hold no spaces.
func isCode(cell string) bool { return len(cell) <= 1 || hasDigit(cell) }

func isList(cell string) bool { _, ok := syntax.Unwrap(cell); return ok }

func isTruth(cell string) bool { _, ok := syntax.Truth(cell); return ok }

func isValue(cell string) bool {
	_, ok := syntax.Value(cell)
	return ok && (len(cell) != 1 || syntax.IsInteger(cell)) // x and y are likelier names than marks
}

// series returns what the names of one series share: "v9" for v1 and v20, "a"
// for single letters, "node_a" for node_x. It is empty for a plain word.
func series(name string) string {
	if hasDigit(name) {
		return strings.TrimSpace(strings.Join(strings.FieldsFunc(" "+name+" ", unicode.IsDigit), "9"))
	}
	if w := syntax.Words(name); len(w) > 0 && len(w[len(w)-1]) == 1 {
		return name[:len(name)-1] + "a"
	}
	return ""
}

func inSeries(name string, others []string) bool {
	wanted := series(name)
	return wanted != "" && some(others, func(other string) bool { return series(other) == wanted })
}

// looseParts splits a cell at everything that might part a list. It returns nil for a cell that has nothing such.
func looseParts(cell string) []string {
	const marks = ",;|/ []{}()'\""
	if !strings.ContainsAny(cell, marks) {
		return nil
	}
	return strings.FieldsFunc(cell[:min(len(cell), 4096)], func(r rune) bool { return strings.ContainsRune(marks, r) })
}

func filter[T any](all []T, keep func(T) bool) []T { return syntax.Filter(all, keep) }

// prefer returns the values that pass a test, or all if none does.
func prefer[T any](all []T, test func(T) bool) []T {
	if kept := filter(all, test); kept != nil {
		return kept
	}
	return all
}

func count[T any](all []T, test func(T) bool) int {
	n := 0
	for _, value := range all {
		if test(value) {
			n++
		}
	}
	return n
}

func some[T any](all []T, test func(T) bool) bool { return slices.ContainsFunc(all, test) }
func most[T any](all []T, test func(T) bool) bool { return 2*count(all, test) > len(all) }

// every is false of no values, since it is asked for evidence.
func every[T any](all []T, test func(T) bool) bool { return len(all) > 0 && !some(all, not(test)) }

func not[T any](test func(T) bool) func(T) bool { return func(value T) bool { return !test(value) } }
