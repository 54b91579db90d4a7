package table

import (
	"fmt"
	"slices"

	"github.com/cooma/cooma/ingest/internal/detect"
	"github.com/cooma/cooma/ingest/internal/syntax"
	"github.com/cooma/cooma/ingest/internal/text"
)

// Sieve applies a file's conditions for one goroutine, and counts what each removes.
type Sieve struct {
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

// NewSieve binds the conditions to the places that find gives their columns.
func NewSieve(f *File, find func(column string) (int, error)) (Sieve, error) {
	s, all := Sieve{file: f}, f.Forced.Where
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

func (s *Sieve) fork() Sieve {
	tests := slices.Clone(s.tests)
	for i, t := range tests {
		if !t.Orders() && !t.IsDenial() {
			tests[i].seen, tests[i].unseen = make([]bool, len(t.Values)), len(t.Values)
		}
	}
	return Sieve{s.file, tests}
}

func (s *Sieve) absorb(other *Sieve) {
	for i, t := range other.tests {
		s.tests[i].removed += t.removed
		for value, seen := range t.seen {
			s.tests[i].seen[value] = s.tests[i].seen[value] || seen
		}
	}
}

// Admits reports whether all conditions hold of a row.
func (s *Sieve) Admits(cells []string) (bool, error) {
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
			return false, text.ErrorAt(0, "%s is not a number, which %s needs: mend it, or leave such rows out with a further %s-where %s",
				text.Excerpt(cell), text.Excerpt(t.Text), s.file.Role, text.ShellWord(t.Column+"!="+cell[:min(len(cell), 60)]))
		}
		if admitted && !holds {
			admitted, t.removed = false, t.removed+1
		}
	}
	return admitted, nil
}

// Report records how many of the unit, such as "row", each condition removed, and which of their values were seen.
func (s *Sieve) Report(unit string) {
	f := s.file
	for _, t := range s.tests {
		rule := string(f.Role) + "-where " + text.ShellWord(t.Text)
		if t.IsDenial() {
			rule = t.Text
		}
		if !t.IsDenial() || t.removed > 0 {
			f.Removals = append(f.Removals, text.Removal{Rule: rule, Unit: unit, Count: t.removed})
		}
		remedy := "check its spelling and its letter case"
		if list := t.AsList(); list != "" {
			remedy = fmt.Sprintf("if those are several values, say %s-where %s", f.Role, text.ShellWord(list))
		}
		for value, seen := range t.seen {
			if f.Report.Sought == nil {
				f.Report.Sought = map[string]bool{}
			}
			warning := fmt.Sprintf("no %s has the value %s that %s names: %s", unit, text.Excerpt(t.Values[value]), rule, remedy)
			f.Report.Sought[warning] = f.Report.Sought[warning] || seen
		}
	}
}
