package encode

import (
	"math"
	"strconv"
)

// Cell is one value of a record.
type Cell struct {
	kind    cellKind
	text    string
	integer int // of a list, how many names are left off its end
	float   float64
	list    []string
	lists   [][]string
}

type cellKind uint8

const (
	textCell cellKind = iota
	intCell
	floatCell
	numeralCell
	listCell
	listsCell
)

// Text returns a cell that holds one name.
func Text(text string) Cell { return Cell{kind: textCell, text: text} }

// Int returns a cell that holds a whole number.
func Int(n int) Cell { return Cell{kind: intCell, integer: n} }

// Float returns a cell that holds a real number. Only a table rounds it.
func Float(x float64) Cell { return Cell{kind: floatCell, float: x} }

// Numeral returns a cell that holds a real number as the caller wrote it, in JSON's syntax, which
// may lie beyond the range of a float. A table shows brief instead, and Parquet the nearest float.
func Numeral(exact, brief string) Cell {
	nearest, _ := strconv.ParseFloat(exact, 64)
	return Cell{kind: numeralCell, text: exact, float: nearest, list: []string{brief}}
}

// List returns a cell that holds names.
func List(names []string) Cell { return Cell{kind: listCell, list: names} }

// ListStart returns a cell for a table that holds the first names of a longer list.
func ListStart(names []string, omitted int) Cell {
	return Cell{kind: listCell, list: names, integer: omitted}
}

// Lists returns a cell that holds groups of names.
func Lists(groups [][]string) Cell { return Cell{kind: listsCell, lists: groups} }

func (c *Cell) numeric() bool {
	return c.kind == intCell || c.kind == floatCell || c.kind == numeralCell
}

func (c *Cell) appendJSON(out []byte) []byte {
	switch c.kind {
	case intCell:
		return strconv.AppendInt(out, int64(c.integer), 10)
	case floatCell:
		if math.IsNaN(c.float) || math.IsInf(c.float, 0) {
			return append(out, "null"...)
		}
		return strconv.AppendFloat(out, c.float, 'f', -1, 64)
	case numeralCell:
		return append(out, c.text...)
	case listCell:
		return appendJSONList(out, c.list)
	case listsCell:
		return appendJSONLists(out, c.lists)
	default:
		return appendJSONString(out, c.text)
	}
}

// plain returns a name as it is, and anything else as JSON.
func (c *Cell) plain() string {
	if c.kind == textCell {
		return c.text
	}
	return string(c.appendJSON(nil))
}

// Brief returns the value as a table shows it.
func (c *Cell) Brief() string { return newTableCell(c, 0).whole() }

// Named returns the names of numbered vertices or items.
func Named(numbers []uint32, nameOf func(uint32) string) []string {
	names := make([]string, len(numbers))
	for i, number := range numbers {
		names[i] = nameOf(number)
	}
	return names
}
