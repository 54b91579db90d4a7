package ingest

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// nameSet is a set of names in normal form.
type nameSet map[string]bool

func (s nameSet) add(name string)      { s[norm.NFC.String(name)] = true }
func (s nameSet) has(name string) bool { return s[norm.NFC.String(name)] }

func setOf(names []string) nameSet {
	set := make(nameSet, len(names))
	for _, name := range names {
		if name != "" {
			set.add(name)
		}
	}
	return set
}

const digits = "0123456789"

func isInteger(text string) bool {
	for i := range len(text) {
		if text[i]-'0' > 9 {
			return false
		}
	}
	return text != ""
}

// isNumber admits signs, exponents and a decimal comma, but not the words NaN and Inf.
func isNumber(text string) bool {
	if isInteger(text) {
		return true
	}
	if strings.Trim(text, digits+"+-.,eE") != "" {
		return false
	}
	_, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
	return err == nil
}

func isFraction(text string) bool { return isNumber(text) && !isInteger(text) }

// isMeasure reports whether text reads as a number, a date or a time.
func isMeasure(text string) bool {
	return isNumber(text) || (hasDigit(text) && strings.Trim(text, digits+"+-.:/% TZ") == "" && text[0] <= '9')
}

func hasDigit(text string) bool { return strings.ContainsAny(text, digits) }

// isCode knows the names that programs and textbooks make up, which hold no spaces.
func isCode(text string) bool { return len(text) <= 1 || hasDigit(text) }

// isMissingWord knows what statistics programs write for a missing value.
func isMissingWord(text string) bool {
	return slices.Contains([]string{"na", "n/a", "nan", "null", "none"}, strings.ToLower(text))
}

// truth reads a cell of a 0/1 matrix.
func truth(cell string) (value, ok bool) {
	if len(cell) > 1 && strings.Trim(cell[1:], ".,0eE+") == "" && cell[1] != '0' {
		cell = cell[:1]
	}
	switch strings.ToLower(cell) {
	case "1", "true", "t", "yes", "y", "x", "wahr", "vrai":
		return true, true
	case "0", "false", "f", "no", "n", "", "falsch", "faux":
		return false, true
	}
	return false, false
}

// words splits "userID_2" into user, id and 2.
func words(text string) []string {
	var spaced strings.Builder
	previous := ' '
	for _, r := range text[:min(len(text), 200)] {
		if !unicode.IsLetter(r) && !unicode.IsDigit(r) {
			r = ' '
		}
		if unicode.IsDigit(r) != unicode.IsDigit(previous) || (unicode.IsUpper(r) && unicode.IsLower(previous)) {
			spaced.WriteByte(' ')
		}
		spaced.WriteRune(unicode.ToLower(r))
		previous = r
	}
	return strings.Fields(spaced.String())
}

// series returns what the names of one series share: "v9" for v1 and v20, "a"
// for single letters, "node_a" for node_x. It is empty for a plain word.
func series(name string) string {
	if isInteger(name) {
		return "9"
	}
	if hasDigit(name) {
		parts := strings.FieldsFunc(" "+name+" ", unicode.IsDigit)
		return strings.TrimSpace(strings.Join(parts, "9"))
	}
	if w := words(name); len(w) > 0 && len(w[len(w)-1]) == 1 {
		return name[:len(name)-1] + "a"
	}
	return ""
}

func filter[T any](all []T, keep func(T) bool) []T {
	var kept []T
	for _, value := range all {
		if keep(value) {
			kept = append(kept, value)
		}
	}
	return kept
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

// every is false of no values, since it is asked for evidence.
func every[T any](all []T, test func(T) bool) bool {
	return len(all) > 0 && !slices.ContainsFunc(all, func(value T) bool { return !test(value) })
}

func most[T any](all []T, test func(T) bool) bool { return 2*count(all, test) > len(all) }
