package encode

import (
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

func newTableCell(c *Cell, space int) tableCell {
	switch c.kind {
	case intCell:
		return onePart(strconv.Itoa(c.integer))
	case floatCell:
		if c.missing() {
			return onePart("")
		}
		return onePart(Rounded(c.float))
	case numeralCell:
		return onePart(c.list[0])
	case listCell:
		cell := listParts(c.list, space)
		cell.count, cell.omitted = cell.count+c.integer, c.integer
		return cell
	case listsCell:
		groups := c.lists
		return gather(len(groups), space, func(i int) string { return braced(groups[i], space) })
	default:
		return onePart(Printable(c.text))
	}
}

func onePart(text string) tableCell {
	return tableCell{parts: []string{text}, count: 1, width: widthOf(text)}
}

func listParts(names []string, space int) tableCell {
	return gather(len(names), space, func(i int) string { return listed(names[i]) })
}

func braced(names []string, space int) string { return "{" + listParts(names, space).whole() + "}" }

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

var plainInList = printableBut(" ,{}")

func isPlain(text string) bool { return text != "" && isMadeOf(text, &plainInList) }

func widthOf(text string) int {
	if isMadeOf(text, &printable) {
		return len(text)
	}
	return runewidth.StringWidth(text)
}

// gather takes parts until they overfill space, or all of them if space is 0.
func gather(count, space int, part func(int) string) tableCell {
	cell := tableCell{count: count}
	if space == 0 {
		cell.parts = make([]string, 0, count)
	}
	for i := 0; i < count && (space == 0 || cell.width <= space); i++ {
		if i > 0 {
			cell.width += len(listSeparator)
		}
		cell.parts = append(cell.parts, part(i))
		cell.width += widthOf(cell.parts[i])
	}
	return cell
}

// whole returns all the parts that the cell has, and says how many it lacks.
func (c tableCell) whole() string { return string(c.appendWhole(nil)) }

func (c tableCell) appendWhole(out []byte) []byte {
	for i, part := range c.parts {
		if i > 0 {
			out = append(out, listSeparator...)
		}
		out = append(out, part...)
	}
	return append(out, c.lacking()...)
}

func (c tableCell) lacking() string {
	if c.omitted == 0 {
		return ""
	}
	return andMore(c.omitted)
}

func (c tableCell) fullWidth() int { return c.width + len(c.lacking()) }

// fitted returns as many whole parts as fit in space, and says how many it left off.
func (c tableCell) fitted(space int) string {
	if c.fullWidth() <= space {
		return c.whole()
	}
	width := c.width
	for shown := len(c.parts) - 1; shown > 0; shown-- {
		width -= len(listSeparator) + runewidth.StringWidth(c.parts[shown])
		if more := andMore(c.count - shown); width+len(more) <= space {
			return strings.Join(c.parts[:shown], listSeparator) + more
		}
	}
	if more := andMore(c.count - 1); c.count > 1 && space-len(more) >= narrowestColumn {
		return runewidth.Truncate(c.parts[0], space-len(more), ellipsis) + more
	}
	return runewidth.Truncate(c.whole(), space, ellipsis)
}

func andMore(count int) string { return " (+" + strconv.Itoa(count) + ")" }

// abridged lists names in at most space terminal columns.
func abridged(names []string, space int) string { return listParts(names, space).fitted(space) }
