package encode

import (
	"bytes"
	"math"
	"strings"
)

// delimited writes the rows of CSV or TSV. A list is a JSON array, which keeps any name exact.
type delimited struct {
	separator byte
	// A spreadsheet may guess another separator than ours. It then sees no quotes, and cuts our cells at these.
	inLists, inText string
	field           []byte
	// Few densities occur, and formatting one takes as long as the rest of its row.
	floats [256]struct {
		bits uint64
		text []byte
	}
}

func newDelimited(f Format) delimited {
	if f == TSV {
		return delimited{separator: '\t', inLists: ";,", inText: ";,\t\r\n"}
	}
	return delimited{separator: ',', inLists: ";", inText: ";\t\r\n"}
}

func (d *delimited) appendHeader(out []byte, columns []string) []byte {
	header := make([]Cell, len(columns))
	for i, name := range columns {
		header[i] = Text(name)
	}
	return d.appendRow(out, header)
}

func (d *delimited) appendRow(out []byte, cells []Cell) []byte {
	for i := range cells {
		if i > 0 {
			out = append(out, d.separator)
		}
		switch c := &cells[i]; {
		case c.missing():
		case c.kind == floatCell:
			bits := math.Float64bits(c.float)
			known := &d.floats[bits*hashFactor>>56]
			if known.bits != bits || known.text == nil {
				known.bits, known.text = bits, c.appendJSON(known.text[:0])
			}
			out = append(out, known.text...)
		case c.numeric():
			out = c.appendJSON(out)
		case c.kind == textCell:
			d.field = defuse(appendSpreadsheetText(d.field[:0], c.text), d.inText, false)
			out = appendField(out, d.field)
		default:
			out = d.appendList(out, c)
		}
	}
	return append(out, '\n')
}

// appendList escapes each name by itself where it can, and else guards the cell as a whole.
func (d *delimited) appendList(out []byte, c *Cell) []byte {
	if c.length() > 0 {
		if quick, ok := c.appendNames(append(out, `"[`...), appendQuotedElement); ok {
			return append(endJSONList(quick), '"')
		}
	}
	whole := Cell{kind: c.kind, list: c.strings(), lists: c.lists}
	d.field = defuse(whole.appendJSON(d.field[:0]), d.inLists, true)
	return appendField(out, d.field)
}

// appendQuotedElement is the escaper of a JSON array in a quoted field.
// It declines a name in which a formula may begin.
func appendQuotedElement(out []byte, name string) []byte {
	if mayBeginFormula(name) {
		return out
	}
	start := len(out)
	out = appendJSONString(append(out, '"'), name)
	if inner := out[start+2 : len(out)-1]; bytes.IndexByte(inner, '"') >= 0 {
		out = append(append(out[:start+2], strings.ReplaceAll(string(inner), `"`, `""`)...), '"')
	}
	return append(out, '"', ',')
}

// appendField quotes as RFC 4180 does. It quotes every separator that a reader
// might guess at, whichever is in use.
func appendField[Text string | []byte](out []byte, field Text) []byte {
	quoted := len(field) == 0
	for i := range len(field) {
		quoted = quoted || needsQuotes[field[i]]
	}
	if !quoted {
		return append(out, field...)
	}
	out = append(out, '"')
	for i := range len(field) {
		if field[i] == '"' {
			out = append(out, '"')
		}
		out = append(out, field[i])
	}
	return append(out, '"')
}

var needsQuotes = [256]bool{'"': true, ',': true, ';': true, '\t': true, '\r': true, '\n': true, ' ': true}
