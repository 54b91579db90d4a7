package detect

import (
	"cmp"
	"slices"

	"github.com/cooma/cooma/ingest/internal/columns"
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
func (s *Study) kinds(width int) []kind {
	kinds := make([]kind, width)
	for _, r := range s.rows.Top() {
		for at, cell := range s.wholeRow(r) {
			if at < width && cell != "" && !slices.Contains(s.Forced.Missing, cell) {
				kinds[at].add(cell)
			}
		}
	}
	for at := range kinds {
		if kinds[at] == (kind{}) && columns.IsCaption(s.Header.Cell(at)) {
			kinds[at].words = 1 // as descriptions, which are often all "na"
		}
	}
	return kinds
}

// valueColumns returns those that would be a matrix's: the ones after the vertices, and those before that hold the
// same.
func (s *Study) valueColumns(head int, kinds []kind) []*columns.Column {
	all := s.table.All
	before, after := syntax.First(all, max(head, 0)), all[min(head+1, len(all)):]
	first := slices.IndexFunc(after, func(c *columns.Column) bool { return !kinds[c.At].isText() })
	return append(syntax.Filter(before, func(c *columns.Column) bool {
		k := kinds[c.At]
		return !c.CountsRows && !k.isText() && (first < 0 || k.isLike(kinds[after[first].At]))
	}), after...)
}

func (k kind) isLike(other kind) bool {
	return k.fractions == other.fractions && (k.numbers > 0) == (other.numbers > 0)
}

func (s *Study) isMatrix(head *columns.Column) bool {
	top, kinds, headed := s.rows.Top(), s.kinds(len(s.table.All)), s.Header.Cells != nil
	all := s.valueColumns(head.At, kinds)
	var cells []string
	for _, c := range all {
		cells = append(cells, c.Values...)
	}
	switch {
	case !areTruths(cells):
		return len(all) > 1 && (headed && top.Width() <= len(s.Header.Cells)+1 || !headed && top.Widths() == 1) &&
			s.isMixedMatrix(head, all, kinds)
	case !headed:
		// A few rows that differ are faults to report.
		alike := syntax.Count(top, func(r Row) bool {
			return len(r.Cells) > 3 && len(r.Cells) == len(top[len(top)/2].Cells) && r.HasRepeat(0)
		})
		return (top.Repeats(head.At) == 0 || top.Width() > 5) && 4*alike >= 3*len(top)
	}
	return s.headsTruths(head, all)
}

// headsTruths reports whether the headings above columns of 0 and 1 are the names of items.
func (s *Study) headsTruths(head *columns.Column, all []*columns.Column) bool {
	first, oneRowEach := all[0].Heading, s.rows.Repeats(head.At) == 0
	switch {
	case len(s.Header.Cells) == head.At+2 && all[0].At > head.At:
		return !columns.IsHeading(first) && (s.Columns <= head.At+3 && oneRowEach && !columns.IsPlural(first) ||
			s.Columns == head.At+3 && s.rows.Widths() == 1)
	case len(all) == 1:
		return !columns.IsHeading(first) && oneRowEach
	}
	// Under "vertex,item,weight" the ones and zeros are names and weights.
	return !columns.ItemWords.Heads(first) || !columns.MeasureWords.Heads(all[1].Heading)
}

// isMixedMatrix knows a matrix with other numbers than 0 and 1, or with several columns of text.
func (s *Study) isMixedMatrix(head *columns.Column, all []*columns.Column, kinds []kind) bool {
	values := syntax.Filter(all, func(c *columns.Column) bool {
		return !kinds[c.At].isText() && (!c.CountsRows || !columns.KeyWords.Spells(c.Heading))
	})
	texts := syntax.Count(all, func(c *columns.Column) bool { return kinds[c.At].isText() })
	if len(values) <= max(texts, 1) || syntax.Some(all,
		func(c *columns.Column) bool { return holdsItems(c, kinds[c.At]) }) ||
		syntax.Some(values, func(c *columns.Column) bool { return kinds[c.At].words+kinds[c.At].answers > 0 }) {
		return false
	}
	top := s.rows.Top()
	if syntax.Some(values, func(c *columns.Column) bool { return kinds[c.At].numbers > 0 }) && len(values) <= enough &&
		syntax.Some(s.table.Leading(), func(c *columns.Column) bool {
			return c != head && (c.IsListed() || holdsItems(c, kinds[c.At]) ||
				kinds[c.At].isText() && 2*top.Repeats(head.At) >= len(top))
		}) {
		return false // a few measures beside the items
	}
	return s.areMatrixValues(head, all, values, kinds, texts)
}

// areMatrixValues tells the columns of numbers in a matrix from those in a long table, or in lists.
func (s *Study) areMatrixValues(head *columns.Column, all, values []*columns.Column, kinds []kind, texts int) bool {
	top, headed := s.rows.Top(), s.Header.Cells != nil
	// A long table has several rows a vertex. So may a matrix, but that has many a 0.
	first, repeats := kinds[values[0].At], top.Repeats(head.At)
	long := 4*repeats >= len(top) && (texts > 0 && 2*repeats >= len(top) || first.truths <= first.numbers/2)
	switch {
	case (long || 2*repeats >= len(top)) && areIDsAndMeasures(values),
		texts > 0 && (long || !headed && len(values) < 4):
		return false
	case first.fractions || !syntax.Some(values, func(c *columns.Column) bool { return kinds[c.At].numbers > 0 }):
		return headed || len(values) > 2
	case long:
		return false
	case !headed:
		return len(values) > 3 && syntax.Most(top, func(r Row) bool { return r.HasRepeat(1) })
	case columns.AreNumbered(columns.Headings(all)):
		// Under item1, item2 and so on, integers are counts only if a row repeats one.
		return top.Widths() == 1 && syntax.Some(top, func(r Row) bool { return r.HasRepeat(head.At + 1) })
	}
	return !syntax.Every(columns.Headings(all[1:]), columns.MeasureWords.Heads)
}

func areIDsAndMeasures(values []*columns.Column) bool {
	return len(values) <= 4 && syntax.Some(values, (*columns.Column).IsMeasured) &&
		syntax.Some(values, func(c *columns.Column) bool { return c.Integers && !c.IsMeasured() })
}

// holdsItems reports whether a column that is no measure is headed as the items.
func holdsItems(c *columns.Column, k kind) bool {
	return c.NamesItems() && columns.Stem(c.Heading) == "" && !k.fractions && k.words+k.numbers > 0
}

// areTruths reports whether cells are those of a matrix. A few that are not
// are faults to report, not a reason to take the zeros for items.
func areTruths(cells []string) bool {
	valid := syntax.Count(cells, syntax.IsTruth)
	letters := syntax.Count(cells, func(cell string) bool { return len(cell) == 1 && !syntax.IsInteger(cell) })
	if 2*letters <= valid {
		return valid > 0 && 4*valid >= 3*len(cells)
	}
	// x and y are likelier names than marks.
	set := syntax.SetOf(cells)
	isPair := len(set) == 2 && (set["T"] && set["F"] || set["Y"] && set["N"] || set["y"] && set["n"])
	return valid == len(cells) && (len(set) == 1 || isPair)
}
