package table

import (
	"cmp"
	"slices"
)

const surveyRows = 256

// columnKind counts what the top of a column holds, but for cells that are empty or look missing.
type columnKind struct {
	truths, answers int // 0, 1, TRUE and FALSE; yes, no and their like
	numbers, words  int // other numbers; anything else
	fractions       bool
	example         string // of the words
}

func (k columnKind) isText() bool {
	return k.words > 0 && k.words >= k.numbers && 4*k.words > k.truths+k.answers
}

// survey returns the kinds of the first columns.
func (t *Table) survey(width int) []columnKind {
	kinds := make([]columnKind, width)
	for _, r := range t.rows[:min(len(t.rows), surveyRows)] {
		c := t.cellsOf(r.Line)
		for column := range kinds {
			cell, ok := c.Next()
			if !ok {
				break
			}
			if cell != "" && !slices.Contains(t.Forced.Missing, cell) {
				kinds[column].add(cell)
			}
		}
	}
	for column, kind := range kinds {
		if kind == (columnKind{}) && IsCaption(t.header.cell(column)) {
			kinds[column].words = 1 // as the descriptions of GCT, which are often all "na"
		}
	}
	return kinds
}

func (k *columnKind) add(cell string) {
	value, ok := cellValue(cell)
	switch {
	case !ok && LooksMissing(cell):
	case !ok:
		k.words, k.example = k.words+1, cmp.Or(k.example, cell)
	case value != 0 && value != 1:
		k.numbers, k.fractions = k.numbers+1, k.fractions || !isInteger(cell)
	case cell[0] <= '9' || len(cell) > len("yes"):
		k.truths++
	default:
		k.answers++
	}
}

// columnsAfter sums up the columns after the vertices.
type columnsAfter struct {
	texts, values int // columns
	first         columnKind
	all           columnKind
	named         bool // a column that is no measure is headed as the items
}

func (t itemTable) columnsAfter(head int) (c columnsAfter) {
	for column, kind := range t.survey(t.rows.width()) {
		if column <= head {
			continue
		}
		heading := t.header.cell(column)
		c.named = c.named || itemWords.heads(heading) && !measureWords.heads(heading) && stem(heading) == "" && !kind.fractions && kind.words+kind.numbers > 0
		if kind.isText() {
			c.texts++
			continue
		}
		if c.values++; c.values == 1 {
			c.first = kind
		}
		c.all.numbers, c.all.answers, c.all.words = c.all.numbers+kind.numbers, c.all.answers+kind.answers, c.all.words+kind.words
	}
	return c
}
