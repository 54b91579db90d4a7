package encode

import (
	"bytes"
	"fmt"
	"strings"
)

// formulaSigns make a spreadsheet run the cell that they begin.
const formulaSigns = "=+-@"

func appendSpreadsheetText(out []byte, text string) []byte {
	if looksLikeFormula(text) {
		out = append(out, '\'')
	}
	return append(out, spellOut(text, isControlInFile)...)
}

func looksLikeFormula(text string) bool {
	text = strings.TrimLeft(text, " \t\r\n")
	if digits, negative := strings.CutPrefix(text, "-"); negative {
		return strings.Trim(digits, "0123456789.") != ""
	}
	return text != "" && strings.ContainsRune(formulaSigns, rune(text[0]))
}

// mayBeginFormula reports whether a sign begins a name, or follows a separator in it. If not, defuse
// leaves the name alone wherever it stands in a list.
func mayBeginFormula(name string) bool {
	atStart := true
	for i := range len(name) {
		switch name[i] {
		case '=', '+', '-', '@':
			if atStart {
				return true
			}
		case ',', ';':
			atStart = true
		case ' ', '"':
		default:
			atStart = false
		}
	}
	return false
}

// defuse returns a field in which no piece is a formula, wherever it is cut at one of the separators. In JSON
// the sign of such a piece becomes an escape, which keeps the name exact, and in text it gets a leading quote.
func defuse(field []byte, separators string, isJSON bool) []byte {
	if !bytes.ContainsAny(field, separators) {
		return field
	}
	safe, copied := []byte(nil), 0
	for at, c := range field {
		if strings.IndexByte(formulaSigns, c) < 0 || !beginsFormula(field, at, separators, isJSON) {
			continue
		}
		if safe = append(safe, field[copied:at]...); isJSON {
			safe = fmt.Appendf(safe, `\u%04x`, c)
		} else {
			safe = append(safe, '\'', c)
		}
		copied = at + 1
	}
	if safe == nil {
		return field
	}
	return append(safe, field[copied:]...)
}

// beginsFormula reports whether the sign at some place of a field would be the first of a piece that is a formula.
func beginsFormula(field []byte, at int, separators string, isJSON bool) bool {
	// Readers drop the spaces and quotes that begin a piece.
	before := bytes.TrimRight(field[:at], ` "`)
	if len(before) == 0 || strings.IndexByte(separators, before[len(before)-1]) < 0 {
		return false
	}
	piece, _, ends := bytes.Cut(field[at:], before[len(before)-1:])
	if isJSON && field[len(before)] == '"' && before[len(before)-1] == ',' && bytes.IndexByte(piece, '"') >= 0 {
		return false // a whole name of a list, which its stray quotes make no formula
	}
	return !ends || looksLikeFormula(string(piece))
}
