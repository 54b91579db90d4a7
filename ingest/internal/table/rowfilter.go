package table

import (
	"cmp"
	"maps"
	"slices"

	"github.com/cooma/cooma/ingest/internal/detect"
	"github.com/cooma/cooma/ingest/internal/syntax"
	"github.com/cooma/cooma/ingest/internal/text"
	"github.com/cooma/cooma/internal/diagnostic"
)

// RowFilter applies a file's conditions for one goroutine, and counts what each removes.
type RowFilter struct {
	file  *File
	tests []test
}

type test struct {
	*syntax.Condition
	at      int
	removed int
	seen    []bool // for each value, whether a cell had it
	unseen  int
}

// NewRowFilter binds the conditions to the places that find gives their columns.
func NewRowFilter(f *File, find func(column string) (int, error)) (RowFilter, error) {
	s, all := RowFilter{file: f}, f.Forced.Where
	if f.plan != nil && f.plan.Denial != nil {
		all = append([]syntax.Condition{*f.plan.Denial}, all...)
	}
	// Those that cannot fail go first, so that 'score!=-' guards 'score>1' in either order.
	for _, ordering := range []bool{false, true} {
		for _, c := range syntax.Filter(all, func(c syntax.Condition) bool { return c.Orders() == ordering }) {
			switch at, err := find(c.Column); {
			case err == nil:
				s.tests = append(s.tests, test{Condition: &c, at: at})
			case f.Forced.Several:
				f.Report.Unapplied = append(f.Report.Unapplied, c.Text)
			default:
				return s, err
			}
		}
	}
	return s.fork(), nil
}

func (s *RowFilter) fork() RowFilter {
	tests := slices.Clone(s.tests)
	for i, t := range tests {
		if !t.Orders() && !t.IsDenial() {
			tests[i].seen, tests[i].unseen = make([]bool, len(t.Values)), len(t.Values)
		}
	}
	return RowFilter{s.file, tests}
}

func (s *RowFilter) absorb(other *RowFilter) {
	for i, t := range other.tests {
		s.tests[i].removed += t.removed
		for value, seen := range t.seen {
			s.tests[i].seen[value] = s.tests[i].seen[value] || seen
		}
	}
}

// Admits reports whether all conditions hold of a row.
func (s *RowFilter) Admits(cells []string) (bool, error) {
	admitted := true
	for i := range s.tests {
		t := &s.tests[i]
		if !admitted && t.unseen == 0 {
			continue
		}
		cell := detect.Row{Cells: cells}.Cell(t.at)
		holds, equals, ok := t.Holds(cell)
		if equals >= 0 && !t.seen[equals] {
			t.seen[equals], t.unseen = true, t.unseen-1
		}
		if !ok && !slices.Contains(s.file.Forced.Missing, cell) {
			return false, text.Errorf(0, "not-a-number",
				"%s is not a number, which %s needs: mend it, or leave such rows out with a further %s",
				text.Excerpt(cell),
				text.Excerpt(t.Text), s.file.Role.Of("where").With(t.Column+"!="+cell[:min(len(cell), 60)]))
		}
		if admitted && !holds {
			admitted, t.removed = false, t.removed+1
		}
	}
	return admitted, nil
}

// Report records how many of the unit, such as "row", each condition removed, and which of their values were seen.
func (s *RowFilter) Report(unit string) {
	f := s.file
	for _, t := range s.tests {
		if !t.IsDenial() {
			f.Omit(f.Role.Of("where").With(t.Text), unit, t.removed)
		} else if t.removed > 0 {
			f.Omit(diagnostic.Plain(t.Text), unit, t.removed)
		}
		for at, seen := range t.seen {
			first := cmp.Or(f.Like, f)
			if first.sought == nil {
				first.sought = map[soughtValue]bool{}
			}
			value := soughtValue{t.Text, t.AsList(), t.Values[at], unit}
			first.sought[value] = first.sought[value] || seen
		}
	}
}

// soughtValue is one that a condition names.
type soughtValue struct{ condition, asList, value, unit string }

// UnseenValues warns of each value in a condition that no cell has, in any of the files of one role.
func UnseenValues(files []*File) (warnings []*diagnostic.Diagnostic) {
	told := map[soughtValue]bool{}
	for _, f := range files {
		for _, v := range slices.SortedFunc(maps.Keys(f.sought), func(a, b soughtValue) int {
			return cmp.Or(cmp.Compare(a.condition, b.condition), cmp.Compare(a.value, b.value))
		}) {
			if told[v] || syntax.Some(files, func(other *File) bool { return other.sought[v] }) {
				continue
			}
			told[v] = true
			where, remedy := f.Role.Of("where"), diagnostic.Plain("check its spelling and its letter case")
			if v.asList != "" {
				remedy = diagnostic.Textf("if those are several values, say %s", where.With(v.asList))
			}
			warnings = append(warnings, diagnostic.Warningf("value-not-found",
				"no %s has the value %s that %s names: %s",
				v.unit, text.Excerpt(v.value), where.With(v.condition), remedy).At(f.Name, 0))
		}
	}
	return warnings
}
