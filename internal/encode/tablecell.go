package encode

import (
	"math"
	"strconv"
	"strings"

	"github.com/mattn/go-runewidth"
)

const (
	ellipsis      = "…"
	listSeparator = ", "
)

// tableCell is a cell as terminal-safe text, in parts that can be left off its end.
type tableCell struct {
	parts   []string // only as many as could be shown
	count   int      // how many parts there are in all
	omitted int      // how many of those the cell was not given
	width   int      // of parts, joined
}

func newTableCell(c *Cell, room int) tableCell {
	switch c.kind {
	case intCell:
		return onePart(strconv.Itoa(c.integer))
	case floatCell:
		return onePart(Rounded(c.float))
	case numeralCell:
		return onePart(c.list[0])
	case listCell:
		cell := listParts(c.list, room)
		cell.count, cell.omitted = cell.count+c.integer, c.integer
		return cell
	case listsCell:
		groups := c.lists
		return gather(len(groups), room, func(i int) string { return braced(groups[i], room) })
	default:
		return onePart(Printable(c.text))
	}
}

// Rounded writes a number to three decimals, or to two digits where that would show none.
func Rounded(x float64) string {
	if x != 0 && math.Abs(x) < 0.001 {
		return strconv.FormatFloat(x, 'e', 1, 64)
	}
	return strconv.FormatFloat(x, 'f', 3, 64)
}

func onePart(text string) tableCell {
	return tableCell{parts: []string{text}, count: 1, width: runewidth.StringWidth(text)}
}

func listParts(names []string, room int) tableCell {
	return gather(len(names), room, func(i int) string { return listed(names[i]) })
}

func braced(names []string, room int) string { return "{" + listParts(names, room).whole() + "}" }

// listed quotes a name that could be taken for several, or for none.
func listed(name string) string {
	if isPlain(name) {
		return name
	}
	if name == "" || strings.ContainsAny(name, `,{}`) || strings.TrimSpace(name) != name {
		return `"` + strings.ReplaceAll(Printable(name), `"`, `\"`) + `"`
	}
	return Printable(name)
}

// isPlain spares the usual name the tables of Unicode, which are most of the cost of a long list.
func isPlain(text string) bool {
	for i := range len(text) {
		if c := text[i]; c <= ' ' || c > 'z' || c == ',' {
			return false
		}
	}
	return text != ""
}

func widthOf(text string) int {
	if isPlain(text) {
		return len(text)
	}
	return runewidth.StringWidth(text)
}

// gather takes parts until they overfill room, or all of them if room is 0.
func gather(count, room int, part func(int) string) tableCell {
	cell := tableCell{count: count}
	if room == 0 {
		cell.parts = make([]string, 0, count)
	}
	for i := 0; i < count && (room == 0 || cell.width <= room); i++ {
		if i > 0 {
			cell.width += len(listSeparator)
		}
		cell.parts = append(cell.parts, part(i))
		cell.width += widthOf(cell.parts[i])
	}
	return cell
}

// whole returns all the parts that the cell has, and says how many it lacks.
func (c tableCell) whole() string { return strings.Join(c.parts, listSeparator) + c.lacking() }

func (c tableCell) lacking() string {
	if c.omitted == 0 {
		return ""
	}
	return andMore(c.omitted)
}

func (c tableCell) fullWidth() int { return c.width + len(c.lacking()) }

// fitted returns as many whole parts as fit in room, and says how many it left off.
func (c tableCell) fitted(room int) string {
	if c.fullWidth() <= room {
		return c.whole()
	}
	width := c.width
	for shown := len(c.parts) - 1; shown > 0; shown-- {
		width -= len(listSeparator) + runewidth.StringWidth(c.parts[shown])
		if more := andMore(c.count - shown); width+len(more) <= room {
			return strings.Join(c.parts[:shown], listSeparator) + more
		}
	}
	if more := andMore(c.count - 1); c.count > 1 && room-len(more) >= narrowestColumn {
		return runewidth.Truncate(c.parts[0], room-len(more), ellipsis) + more
	}
	return runewidth.Truncate(c.whole(), room, ellipsis)
}

func andMore(count int) string { return " (+" + strconv.Itoa(count) + ")" }

// abridged lists names in at most room terminal columns.
func abridged(names []string, room int) string { return listParts(names, room).fitted(room) }
