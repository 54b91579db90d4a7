package table

import (
	"math"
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

// Digits are those of ASCII.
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
func IsNumber(cell string) bool {
	if isInteger(cell) {
		return true
	}
	if strings.Trim(cell, Digits+"+-.,eE") != "" {
		return false
	}
	_, ok := ParseNumber(cell)
	return ok
}

// ParseNumber reads what IsNumber admits, and infinities. It returns NaN for anything else.
func ParseNumber(cell string) (float64, bool) {
	if cell == "" || cell[0] > '9' && cell[0]|' ' != 'i' {
		return math.NaN(), false // spares ParseFloat the making of an error
	}
	value, err := strconv.ParseFloat(strings.Replace(cell, ",", ".", 1), 64)
	if err != nil || math.IsNaN(value) {
		return math.NaN(), false
	}
	return value, true
}

func isZero(cell string) bool {
	for i := range len(cell) {
		if cell[i]-'1' < 9 {
			return false
		}
	}
	value, _ := ParseNumber(cell)
	return value == 0
}

// IsURL reports whether a cell is an address on the web.
func IsURL(cell string) bool {
	return strings.HasPrefix(cell, "http://") || strings.HasPrefix(cell, "https://")
}

// LooksMissing knows the words and marks that files have where there is no value.
func LooksMissing(cell string) bool {
	return isMissingWord(cell) || slices.Contains([]string{"-", "--", "---", ".", "?", "#N/A", "<NA>"}, cell)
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
	return len(raw) <= 4 && slices.Contains([]string{"na", "n/a", "nan", "null", "none"}, strings.ToLower(raw))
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
