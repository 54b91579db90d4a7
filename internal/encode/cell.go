package encode

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// Cell is one value of a record.
type Cell struct {
	kind    cellKind
	text    string
	integer int // of a list, how many names are left off its end
	float   float64
	list    []string
	lists   [][]string

	// A list may hold ids in place of names.
	ids   []uint32
	names *Names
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

// Float returns a cell that holds a real number, or NaN for a missing one. Only a table rounds it.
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

func (c *Cell) missing() bool { return c.kind == floatCell && math.IsNaN(c.float) }

// length counts the names that a list holds.
func (c *Cell) length() int { return len(c.list) + len(c.ids) }

// strings returns the names of a list.
func (c *Cell) strings() []string {
	if c.names != nil {
		return Named(c.ids, c.names.Name)
	}
	return c.list
}

// appendNames appends the escaped names of a list, or reports that the escaper declined one.
func (c *Cell) appendNames(out []byte, escape escaper) (_ []byte, ok bool) {
	if c.names != nil {
		return c.names.appendAll(out, c.ids, escape)
	}
	for _, name := range c.list {
		before := len(out)
		if out = escape(out, name); len(out) == before {
			return out, false
		}
	}
	return out, true
}

// appendName appends one name of a list, with an escaper that declines none.
func (c *Cell) appendName(out []byte, i int, escape escaper) []byte {
	if c.names == nil {
		return escape(out, c.list[i])
	}
	out, _ = c.names.appendAll(out, c.ids[i:i+1], escape)
	return out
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
		out, _ = c.appendNames(append(out, '['), appendJSONElement)
		return endJSONList(out)
	case listsCell:
		out = append(out, '[')
		for _, names := range c.lists {
			out = append(new(List(names)).appendJSON(out), ',')
		}
		return endJSONList(out)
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

// Rounded writes a number to three decimals, or to two digits where that would show none.
func Rounded(x float64) string {
	if x != 0 && math.Abs(x) < 0.001 {
		return strconv.FormatFloat(x, 'e', 1, 64)
	}
	return strconv.FormatFloat(x, 'f', 3, 64)
}

// Scientific writes a number to so many digits, given its logarithm. The number may be too small for a float.
func Scientific(log10 float64, digits int) string {
	exponent := math.Floor(log10)
	mantissa, carry, _ := strings.Cut(strconv.FormatFloat(math.Pow(10, log10-exponent), 'e', digits-1, 64), "e")
	if carry == "+01" {
		exponent++
	}
	return fmt.Sprintf("%se%+03d", mantissa, int(exponent))
}
