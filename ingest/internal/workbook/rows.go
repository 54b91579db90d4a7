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

// rowReader streams a sheet.
type rowReader struct {
	book  *Book
	part  *part
	sheet string

	cells       []string
	row, column int   // the last that were read, from 1
	bytes       int64 // of the cells
	given       int   // rows, with those that the sheet leaves out
}

func (b *Book) openRows(s sheet) (*rowReader, error) {
	p, err := b.open(b.parts[s.id])
	return &rowReader{book: b, part: p, sheet: s.name}, err
}

// next returns a row's cells up to its last value, or io.EOF. It uses the slice again.
func (r *rowReader) next() ([]string, error) {
	if r.given == r.row {
		if err := r.readRow(); err != nil {
			return nil, err
		}
	}
	if r.given++; r.given < r.row {
		return nil, nil
	}
	return r.cells, nil
}

func (r *rowReader) readRow() error {
	for {
		token, err := r.part.next()
		switch token := token.(type) {
		case xml.StartElement:
			if token.Name.Local == "row" && r.part.xml.Depth == rowDepth {
				err = r.beginRow(token)
			} else if token.Name.Local == "c" {
				err = r.readCell(token)
			}
		case xml.EndElement:
			if token.Name.Local == "row" && r.part.xml.Depth == rowDepth-1 {
				return nil
			}
		}
		if err != nil {
			return err
		}
	}
}

func (r *rowReader) beginRow(tag xml.StartElement) error {
	number, err := strconv.Atoi(cmp.Or(text.XMLValue(tag, "r"), strconv.Itoa(r.row+1)))
	if err != nil || number <= r.row || number > maxRows {
		return damaged("the row after %d is numbered %s", r.row, text.Excerpt(text.XMLValue(tag, "r")))
	}
	r.row, r.column, r.cells, r.bytes = number, 0, r.cells[:0], 0
	return nil
}

// parsePlace reads a reference such as AB12. What it lacks is 0.
func parsePlace(place string) (column, row int) {
	letters := strings.TrimRight(place, "0123456789")
	for _, letter := range strings.ToUpper(letters) {
		column = max(min(26*column+int(letter-'A')+1, maxColumns+1), -1)
	}
	row, _ = strconv.Atoi(place[len(letters):])
	return column, row
}

func (r *rowReader) readCell(tag xml.StartElement) error {
	place := text.XMLValue(tag, "r")
	column, _ := parsePlace(place)
	if column = cmp.Or(column, r.column+1); column <= r.column || column > maxColumns {
		return damaged("in row %d the cell %s is out of place", r.row, text.Excerpt(place))
	}
	r.column = column
	c, err := r.part.content()
	if err != nil {
		return err
	}
	cell, err := r.value(tag, c)
	if err != nil || cell == "" {
		return err
	}
	r.cells, r.bytes = put(r.cells, column, column, cell), r.bytes+int64(len(cell))
	return r.book.source.CheckTokenLength(r.bytes)
}

// value returns what a cell means.
// A number is as it is stored, since its display may round a score or shorten an id to 1.4E+14.
func (r *rowReader) value(tag xml.StartElement, c content) (string, error) {
	kind := text.XMLValue(tag, "t")
	switch {
	case c.formula && (!c.stored || c.text == "" && kind != "str" || c.text == "0" && r.book.uncalculated):
		return "", text.Errorf(r.row, "formula-without-value",
			"in the sheet %s, column %d has a formula with no stored value: "+
				"open the workbook in a spreadsheet, recalculate and save it, or write values in place of formulas",
			text.Excerpt(r.sheet), r.column)
	case c.text == "":
	case kind == "s":
		at, err := strconv.Atoi(c.text)
		if err != nil || at < 0 || at >= len(r.book.shared) {
			return "", damaged("a cell of row %d refers to a text that it lacks", r.row)
		}
		return r.book.shared[at], nil
	case kind == "b":
		truth, err := strconv.ParseBool(c.text)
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
		return text.Number(c.text), nil
	}
	return c.text, nil
}

func (b *Book) showsDate(style string) bool {
	at, err := strconv.Atoi(style)
	return err == nil && at >= 0 && at < len(b.dated) && b.dated[at]
}
