package table

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// NameSet is a set of names in normal form.
type NameSet map[string]bool

func (s NameSet) add(name string)      { s[norm.NFC.String(name)] = true }
func (s NameSet) has(name string) bool { return s[norm.NFC.String(name)] }

func setOf(names []string) NameSet {
	set := make(NameSet, len(names))
	for _, name := range names {
		if name != "" {
			set.add(name)
		}
	}
	return set
}

const Digits = "0123456789"

func isInteger(raw string) bool {
	for i := range len(raw) {
		if raw[i]-'0' > 9 {
			return false
		}
	}
	return raw != ""
}

// IsNumber admits signs, exponents and a decimal comma, but not the words NaN and Inf.
func IsNumber(raw string) bool {
	if isInteger(raw) {
		return true
	}
	if strings.Trim(raw, Digits+"+-.,eE") != "" {
		return false
	}
	_, err := strconv.ParseFloat(strings.Replace(raw, ",", ".", 1), 64)
	return err == nil
}

func isFraction(raw string) bool { return IsNumber(raw) && !isInteger(raw) }

// isMeasure reports whether text reads as a number, a date or a time.
func isMeasure(raw string) bool {
	return IsNumber(raw) || (hasDigit(raw) && strings.Trim(raw, Digits+"+-.:/% TZ") == "" && raw[0] <= '9')
}

func hasDigit(raw string) bool { return strings.ContainsAny(raw, Digits) }

// isCode knows the names that programs and textbooks make up, which hold no spaces.
func isCode(raw string) bool { return len(raw) <= 1 || hasDigit(raw) }

// isMissingWord knows what statistics programs write for a missing value.
func isMissingWord(raw string) bool {
	return slices.Contains([]string{"na", "n/a", "nan", "null", "none"}, strings.ToLower(raw))
}

// Truth reads a cell of a 0/1 matrix.
func Truth(cell string) (value, ok bool) {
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

// Words splits "userID_2" into user, id and 2.
func Words(raw string) []string {
	var spaced strings.Builder
	previous := ' '
	for _, r := range raw[:min(len(raw), 200)] {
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
	if w := Words(name); len(w) > 0 && len(w[len(w)-1]) == 1 {
		return name[:len(name)-1] + "a"
	}
	return ""
}

func Filter[T any](all []T, keep func(T) bool) []T {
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
