package workbook

import (
	"cmp"
	"encoding/xml"
	"strconv"
	"strings"

	"github.com/cooma/cooma/ingest/internal/text"
)

// A sheet has at most 1,048,576 rows and 16,384 columns, though some programs write more rows.
const (
	maxRows    = 1 << 26
	maxColumns = 1 << 14
)

// rowDepth tells a row of cells from that of a control's anchor.
const rowDepth = 3

type rowReader struct {
	text.Producer
	book  *book
	part  *part
	sheet string

	row, column int // the last that were read, from 1
	tabs        int // written in this row
}

func (r *rowReader) Close() error { return r.part.Close() }

// appendRow appends the next row, below an empty line for each that the sheet leaves out.
func (r *rowReader) appendRow(lines []byte) ([]byte, error) {
	for {
		token, err := r.part.next()
		switch token := token.(type) {
		case xml.StartElement:
			if token.Name.Local == "row" && r.part.xml.Depth == rowDepth {
				lines, err = r.beginRow(lines, token)
			} else if token.Name.Local == "c" {
				lines, err = r.appendCell(lines, token)
			}
		case xml.EndElement:
			if token.Name.Local == "row" && r.part.xml.Depth == rowDepth-1 {
				return append(lines, '\n'), nil
			}
		}
		if err != nil {
			return nil, err
		}
	}
}

func (r *rowReader) beginRow(lines []byte, tag xml.StartElement) ([]byte, error) {
	number, err := strconv.Atoi(cmp.Or(text.XMLValue(tag, "r"), strconv.Itoa(r.row+1)))
	if err != nil || number <= r.row || number > maxRows {
		return nil, damaged("the row after %d is numbered %s", r.row, text.Excerpt(text.XMLValue(tag, "r")))
	}
	lines = append(lines, strings.Repeat("\n", number-r.row-1)...)
	r.row, r.column, r.tabs = number, 0, 0
	return lines, nil
}

func (r *rowReader) appendCell(lines []byte, tag xml.StartElement) ([]byte, error) {
	place, column := text.XMLValue(tag, "r"), 0
	for _, letter := range strings.ToUpper(strings.TrimRight(place, "0123456789")) {
		column = min(26*column+int(letter-'A')+1, maxColumns+1)
	}
	if column = cmp.Or(column, r.column+1); column <= r.column || column > maxColumns {
		return nil, damaged("in row %d the cell %s is out of place", r.row, text.Excerpt(place))
	}
	r.column = column
	c, err := r.part.content()
	if err != nil {
		return nil, err
	}
	cell, err := r.value(tag, c)
	if err != nil || cell == "" {
		return lines, err
	}
	for ; r.tabs < column-1; r.tabs++ {
		lines = append(lines, '\t')
	}
	if strings.ContainsAny(cell, "\t\r\n") || strings.HasPrefix(text.Trim(cell), `"`) {
		lines = text.AppendQuoted(lines, cell)
	} else {
		lines = append(lines, cell...)
	}
	return lines, r.book.AffordToken(int64(len(lines)))
}

// value returns what a cell means. A number is as it is stored, since its display may round a score or shorten an id to 1.4E+14.
func (r *rowReader) value(tag xml.StartElement, c content) (string, error) {
	kind := text.XMLValue(tag, "t")
	switch {
	case c.formula && (!c.stored || c.text == "" && kind != "str" || c.text == "0" && r.book.uncalculated):
		return "", text.ErrorAt(r.row, "in the sheet %s, column %d has a formula with no stored value: open the workbook in a spreadsheet, recalculate and save it, or write values in place of formulas",
			text.Excerpt(r.sheet), r.column)
	case c.text == "":
	case kind == "s":
		at, err := strconv.Atoi(text.Trim(c.text))
		if err != nil || at < 0 || at >= len(r.book.shared) {
			return "", damaged("a cell of row %d refers to a text that it lacks", r.row)
		}
		return r.book.shared[at], nil
	case kind == "b":
		truth, err := strconv.ParseBool(text.Trim(c.text))
		if err != nil {
			return "", damaged("a cell of row %d is neither true nor false", r.row)
		}
		return strings.ToUpper(strconv.FormatBool(truth)), nil
	case kind == "d":
		return strings.Replace(strings.TrimSuffix(strings.TrimSuffix(c.text, "Z"), "T00:00:00"), "T", " ", 1), nil
	case kind == "" || kind == "n":
		if r.book.showsDate(cmp.Or(text.XMLValue(tag, "s"), "0")) {
			return r.book.date(c.text), nil
		}
	}
	return c.text, nil
}

func (b *book) showsDate(style string) bool {
	at, err := strconv.Atoi(style)
	return err == nil && at >= 0 && at < len(b.dated) && b.dated[at]
}
