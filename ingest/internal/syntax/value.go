package syntax

import (
	"math"
	"strconv"
	"strings"
	"unicode"
)

// Digits are those of ASCII.
const Digits = "0123456789"

// IsInteger admits digits alone.
func IsInteger(cell string) bool {
	for i := range len(cell) {
		if cell[i]-'0' > 9 {
			return false
		}
	}
	return cell != ""
}

// IsNumber admits signs, exponents and a decimal comma, but not the words NaN and Inf.
func IsNumber(cell string) bool {
	if IsInteger(cell) {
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

// IsZero reports whether a cell spells 0 in any way.
func IsZero(cell string) bool {
	for i := range len(cell) {
		if cell[i]-'1' < 9 {
			return false
		}
	}
	value, _ := ParseNumber(cell)
	return value == 0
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

// Value reads a number, or a word for true or false as 1 or 0.
func Value(cell string) (float64, bool) {
	if value, ok := ParseNumber(cell); ok {
		return value, true
	}
	held, ok := Truth(cell)
	if held {
		return 1, true
	}
	return 0, ok
}

// IsURL reports whether a cell is an address on the web.
func IsURL(cell string) bool {
	return strings.HasPrefix(cell, "http://") || strings.HasPrefix(cell, "https://")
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
