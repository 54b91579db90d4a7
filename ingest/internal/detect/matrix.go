package detect

import (
	"cmp"
	"slices"

	"github.com/cooma/cooma/ingest/internal/syntax"
)

// kind counts what the top of a column holds, but for cells that are empty or look missing.
type kind struct {
	truths, answers int // 0, 1, TRUE and FALSE; yes, no and their like
	numbers, words  int // other numbers; anything else
	fractions       bool
	example         string // of the words
}

func (k kind) isText() bool {
	return k.words > 0 && k.words >= k.numbers && 4*k.words > k.truths+k.answers
}

func (k *kind) add(cell string) {
	value, ok := syntax.Value(cell)
	switch {
	case !ok && syntax.LooksMissing(cell):
	case !ok:
		k.words, k.example = k.words+1, cmp.Or(k.example, cell)
	case value != 0 && value != 1:
		k.numbers, k.fractions = k.numbers+1, k.fractions || !syntax.IsInteger(cell)
	case cell[0] <= '9' || len(cell) > len("yes"):
		k.truths++
	default:
		k.answers++
	}
}

// kinds returns those of the first columns, which may be more than the sample keeps.
func (s *study) kinds(width int) []kind {
	kinds := make([]kind, width)
	for _, r := range s.rows.top() {
		for at, cell := range s.wholeRow(r) {
			if at < width && cell != "" && !slices.Contains(s.Forced.Missing, cell) {
				kinds[at].add(cell)
			}
		}
	}
	for at := range kinds {
		if kinds[at] == (kind{}) && IsCaption(s.Header.Cell(at)) {
			kinds[at].words = 1 // as descriptions, which are often all "na"
		}
	}
	return kinds
}

// valueColumns returns those that would be a matrix's: the ones after the vertices, and those before that hold the same.
func (s *study) valueColumns(head int, kinds []kind) []*column {
	after := s.columns[min(head+1, len(s.columns)):]
	like := filter(after, func(c *column) bool { return !kinds[c.at].isText() })
	return append(filter(s.columns[:min(max(head, 0), len(s.columns))], func(c *column) bool {
		k := kinds[c.at]
		return !c.countsRows && !k.isText() && (like == nil || k.fractions == kinds[like[0].at].fractions && (k.numbers > 0) == (kinds[like[0].at].numbers > 0))
	}), after...)
}

func (s *study) isMatrix(head *column) bool {
	top, kinds, headed := s.rows.top(), s.kinds(len(s.columns)), s.Header.Cells != nil
	columns := s.valueColumns(head.at, kinds)
	var cells []string
	for _, c := range columns {
		cells = append(cells, c.values...)
	}
	switch {
	case !areTruths(cells):
		return len(columns) > 1 && (headed && top.width() <= len(s.Header.Cells)+1 || !headed && top.widths() == 1) && s.isMixedMatrix(head, columns, kinds)
	case !headed:
		// A few rows that differ are faults to report.
		alike := count(top, func(r Row) bool {
			return len(r.Cells) > 3 && len(r.Cells) == len(top[len(top)/2].Cells) && r.hasTwice(0)
		})
		return (top.repeats(head.at) == 0 || top.width() > 5) && 4*alike >= 3*len(top)
	}
	return s.headsTruths(head, columns)
}

// headsTruths reports whether the headings above columns of 0 and 1 are the names of items.
func (s *study) headsTruths(head *column, columns []*column) bool {
	if len(s.Header.Cells) == head.at+2 && columns[0].at > head.at {
		first := columns[0].heading
		return !isHeading(first) && (s.Columns <= head.at+3 && s.rows.repeats(head.at) == 0 && !isPlural(first) || s.Columns == head.at+3 && s.rows.widths() == 1)
	}
	// Under "vertex,item,weight" the ones and zeros are names and weights.
	return !some(columns, (*column).namesItems) && len(columns) == 1 && !isHeading(columns[0].heading) && s.rows.repeats(head.at) == 0 ||
		len(columns) > 1 && (!itemWords.heads(columns[0].heading) || !measureWords.heads(columns[1].heading))
}

// isMixedMatrix knows a matrix with other numbers than 0 and 1, or with several columns of text.
func (s *study) isMixedMatrix(head *column, columns []*column, kinds []kind) bool {
	values := filter(columns, func(c *column) bool { return !kinds[c.at].isText() && (!c.countsRows || !keyWords.spells(c.heading)) })
	texts := count(columns, func(c *column) bool { return kinds[c.at].isText() })
	if len(values) <= max(texts, 1) || some(columns, func(c *column) bool { return c.holdsItems(kinds[c.at]) }) ||
		some(values, func(c *column) bool { return kinds[c.at].words+kinds[c.at].answers > 0 }) {
		return false
	}
	top := s.rows.top()
	if some(values, func(c *column) bool { return kinds[c.at].numbers > 0 }) && len(values) <= enough &&
		some(s.columns[:min(len(s.columns), 64)], func(c *column) bool {
			return c != head && (c.isListed() || c.holdsItems(kinds[c.at]) || kinds[c.at].isText() && 2*top.repeats(head.at) >= len(top))
		}) {
		return false // a few measures beside the items
	}
	return s.areMatrixValues(head, columns, values, kinds, texts)
}

// areMatrixValues tells the columns of numbers in a matrix from those in a long table, or in lists.
func (s *study) areMatrixValues(head *column, columns, values []*column, kinds []kind, texts int) bool {
	top, headed := s.rows.top(), s.Header.Cells != nil
	// A long table has several rows a vertex. So may a matrix, but that has many a 0.
	first, repeats := kinds[values[0].at], top.repeats(head.at)
	long := 4*repeats >= len(top) && (texts > 0 && 2*repeats >= len(top) || first.truths <= first.numbers/2)
	switch {
	case (long || 2*repeats >= len(top)) && areIDsAndMeasures(values),
		texts > 0 && (long || !headed && len(values) < 4):
		return false
	case first.fractions || !some(values, func(c *column) bool { return kinds[c.at].numbers > 0 }):
		return headed || len(values) > 2
	case long:
		return false
	case !headed:
		return len(values) > 3 && most(top, func(r Row) bool { return r.hasTwice(1) })
	case areNumbered(headings(columns)): // under item1, item2 and so on, integers are counts only if a row repeats one
		return top.widths() == 1 && some(top, func(r Row) bool { return r.hasTwice(head.at + 1) })
	}
	return !every(headings(columns[1:]), measureWords.heads)
}

func areIDsAndMeasures(values []*column) bool {
	return len(values) <= 4 && some(values, (*column).isMeasured) && some(values, func(c *column) bool { return c.integers && !c.isMeasured() })
}

// holdsItems reports whether a column that is no measure is headed as the items.
func (c *column) holdsItems(k kind) bool {
	return c.namesItems() && stem(c.heading) == "" && !k.fractions && k.words+k.numbers > 0
}

// areTruths reports whether cells are those of a matrix. A few that are not
// are faults to report, not a reason to take the zeros for items.
func areTruths(cells []string) bool {
	valid := count(cells, isTruth)
	if 2*count(cells, func(cell string) bool { return len(cell) == 1 && !syntax.IsInteger(cell) }) > valid { // x and y are likelier names than marks
		set := setOf(cells)
		return valid == len(cells) && (len(set) == 1 || (len(set) == 2 && (set["T"] && set["F"] || set["Y"] && set["N"] || set["y"] && set["n"])))
	}
	return valid > 0 && 4*valid >= 3*len(cells)
}
