package export

import (
	"bytes"
	"strings"
)

// appendDelimited appends a row of CSV or TSV. A list is a JSON array, which
// keeps any name exact and, beginning with a bracket, is never a formula.
func (r *Records) appendDelimited(out []byte, cells []Cell) []byte {
	separator := byte(',')
	if r.format == TSV {
		separator = '\t'
	}
	for i := range cells {
		if i > 0 {
			out = append(out, separator)
		}
		if cells[i].kind == textCell {
			r.field = appendSpreadsheetText(r.field[:0], cells[i].text)
		} else {
			r.field = cells[i].appendJSON(r.field[:0])
		}
		out = appendField(out, r.field)
	}
	return append(out, '\n')
}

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
	return text != "" && strings.ContainsRune("=+@", rune(text[0]))
}

// appendField quotes as RFC 4180 does. It quotes every separator that a reader
// might guess at, whichever is in use.
func appendField(out, field []byte) []byte {
	if len(field) > 0 && !bytes.ContainsAny(field, "\",;\t\r\n ") {
		return append(out, field...)
	}
	out = append(out, '"')
	for _, c := range field {
		if c == '"' {
			out = append(out, '"')
		}
		out = append(out, c)
	}
	return append(out, '"')
}
