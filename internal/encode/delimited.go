package encode

import "bytes"

// appendDelimited appends a row of CSV or TSV. A list is a JSON array, which keeps any name exact.
func (r *Records) appendDelimited(out []byte, cells []Cell) []byte {
	// A reader may guess another separator than ours, and then sees no quotes, and cuts our cells where it is.
	// Lists hold no raw tab or line break.
	separator, inLists, inText := byte(','), ";", ";\t\r\n"
	if r.format == TSV {
		separator, inLists, inText = '\t', ";,", ";,\t\r\n"
	}
	for i := range cells {
		if i > 0 {
			out = append(out, separator)
		}
		switch c := &cells[i]; {
		case c.kind == textCell:
			r.field = defuse(appendSpreadsheetText(r.field[:0], c.text), inText, false)
		case c.numeric():
			r.field = c.appendJSON(r.field[:0])
		default:
			r.field = defuse(c.appendJSON(r.field[:0]), inLists, true)
		}
		out = appendField(out, r.field)
	}
	return append(out, '\n')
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
