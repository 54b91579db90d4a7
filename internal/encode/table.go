package encode

import (
	"bytes"
	"slices"
	"strings"

	"github.com/mattn/go-runewidth"
)

const (
	// A table lays out a batch of rows at a time, so that its memory is bounded.
	batchRows  = 256
	batchWidth = 1 << 20

	columnGap = "  "
	// widestPadding keeps one long list from padding every other row when nothing is cut.
	widestPadding   = 48
	narrowestColumn = 4
)

// table aligns rows for a person to read.
type table struct {
	out      *buffer
	terminal int // its width, or 0 if there is none
	columns  []column
	batch    [][]tableCell
	held     int // the width of all the text in batch
}

type column struct {
	widest  int // over all rows so far, so that columns seldom move between batches
	numeric bool
}

func newTable(out *buffer, names []string, terminal int) *table {
	t := &table{out: out, terminal: max(terminal, 0), columns: make([]column, len(names))}
	header := make([]Cell, len(names))
	for i, name := range names {
		header[i] = Text(strings.ToUpper(strings.ReplaceAll(name, "_", " ")))
	}
	t.hold(header)
	return t
}

func (t *table) add(cells []Cell) error {
	t.hold(cells)
	if len(t.batch) < batchRows && t.held < batchWidth {
		return nil
	}
	return t.flush()
}

func (t *table) hold(cells []Cell) {
	row := make([]tableCell, len(cells))
	for i := range cells {
		row[i] = newTableCell(&cells[i], t.terminal)
		t.columns[i].widest = max(t.columns[i].widest, row[i].fullWidth())
		t.columns[i].numeric = cells[i].numeric()
		t.held += row[i].width
	}
	t.batch = append(t.batch, row)
}

func (t *table) flush() error {
	widths := t.widths()
	for _, row := range t.batch {
		t.out.held = append(t.appendLine(t.out.held, row, widths), '\n')
	}
	t.batch, t.held = t.batch[:0], 0
	return t.out.spill()
}

// widths gives numbers all the space they need, and shares the rest among the
// text columns, passing what a narrow one leaves to the wider ones.
func (t *table) widths() []int {
	widths := make([]int, len(t.columns))
	space := t.terminal - len(columnGap)*(len(t.columns)-1)
	var flexible []int
	for i, c := range t.columns {
		if c.numeric || t.terminal == 0 {
			widths[i] = min(c.widest, widestPadding)
			space -= widths[i]
		} else {
			flexible = append(flexible, i)
		}
	}
	slices.SortStableFunc(flexible, func(a, b int) int { return t.columns[a].widest - t.columns[b].widest })
	for served, i := range flexible {
		widths[i] = min(t.columns[i].widest, max(space/(len(flexible)-served), narrowestColumn))
		space -= widths[i]
	}
	return widths
}

func (t *table) appendLine(out []byte, row []tableCell, widths []int) []byte {
	start := len(out)
	pad := func(spaces int) {
		for range spaces {
			out = append(out, ' ')
		}
	}
	for i, cell := range row {
		if t.terminal > 0 {
			cell = onePart(cell.fitted(widths[i]))
		}
		before, after := 0, widths[i]-cell.fullWidth()
		if t.columns[i].numeric {
			before, after = after, 0
		}
		pad(before)
		out = cell.appendWhole(out)
		pad(max(after, 0) + len(columnGap))
	}
	if out = out[:start+len(bytes.TrimRight(out[start:], " "))]; t.terminal > 0 {
		return append(out[:start], runewidth.Truncate(string(out[start:]), t.terminal, ellipsis)...)
	}
	return out
}
