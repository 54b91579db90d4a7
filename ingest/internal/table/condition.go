package table

import (
	"math"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/cooma/cooma/ingest/internal/text"
)

// Condition is a test of one cell of each row, such as combined_score>=700.
type Condition struct {
	Column string

	text, operator, value string
	number                float64 // NaN if the value is none
	at                    int     // the cell's place, once a Sieve has found it
}

// unqualified is the operator of the formats whose rows may be qualified NOT.
const unqualified = "NOT"

// ParseCondition reads a heading or a column's number, an operator and a value.
func ParseCondition(written string, role text.Role) (Condition, error) {
	at := strings.IndexAny(written, "=<>")
	if at > 0 && written[at-1:at+1] == "!=" {
		at--
	}
	if at < 0 || text.Trim(written[:at]) == "" {
		return Condition{}, text.ErrorAt(0, "%s-where is %s: give a column, one of = != < <= > >=, and a value, in quotes for the shell, as in 'score>=700'",
			role, text.Excerpt(written))
	}
	end := at + 1
	if strings.HasPrefix(written[end:], "=") {
		end++
	}
	c := Condition{Column: text.Trim(written[:at]), text: written, operator: strings.Replace(written[at:end], "==", "=", 1), value: text.Trim(written[end:])}
	var ok bool
	if c.number, ok = ParseNumber(c.value); !ok && c.orders() {
		return c, text.ErrorAt(0, "%s-where is %s: %s needs a number", role, text.Excerpt(written), c.operator)
	}
	if c.operator == "=" && strings.ContainsAny(written[end:min(end+1, len(written))], "<>") {
		return c, text.ErrorAt(0, "%s-where is %s: write <= or >=", role, text.Excerpt(written))
	}
	c.value = norm.NFC.String(c.value)
	return c, nil
}

func (c *Condition) orders() bool { return c.operator[0] == '<' || c.operator[0] == '>' }

// holds is not ok where the cell would have to be a number.
func (c *Condition) holds(cell string) (holds, ok bool) {
	if c.operator == unqualified {
		return !slices.ContainsFunc(strings.FieldsFunc(cell, func(r rune) bool { return r == '|' || r == ' ' }),
			func(word string) bool { return strings.EqualFold(word, "NOT") }), true
	}
	number := math.NaN()
	if !math.IsNaN(c.number) {
		number, ok = ParseNumber(cell)
	}
	switch c.operator {
	case "<":
		return number < c.number, ok
	case "<=":
		return number <= c.number, ok
	case ">":
		return number > c.number, ok
	case ">=":
		return number >= c.number, ok
	}
	// Long ids are numbers that a float64 cannot tell apart.
	equal := norm.NFC.String(cell) == c.value || number == c.number && math.Abs(number) < 1<<53
	return equal == (c.operator == "="), true
}

// Sieve applies a file's conditions for one goroutine, and counts what each removes.
type Sieve struct {
	file       *File
	conditions []Condition
	removed    []int
}

// NewSieve binds the conditions to the places that find gives their columns.
func NewSieve(f *File, find func(column string) (int, error)) (Sieve, error) {
	s := Sieve{file: f}
	// Those that cannot fail go first, so that 'score!=-' guards 'score>1' in either order.
	for _, ordering := range []bool{false, true} {
		for _, c := range Filter(f.Forced.Where, func(c Condition) bool { return c.orders() == ordering }) {
			var err error
			if c.at, err = find(c.Column); err != nil && f.Forced.Several {
				f.Report.Unapplied = append(f.Report.Unapplied, c.text)
				continue
			} else if err != nil {
				return s, err
			}
			s.conditions = append(s.conditions, c)
		}
	}
	return s.fork(), nil
}

func (s *Sieve) fork() Sieve { return Sieve{s.file, s.conditions, make([]int, len(s.conditions))} }

func (s *Sieve) tests(column int) bool {
	return slices.ContainsFunc(s.conditions, func(c Condition) bool { return c.at == column })
}

// Admits reports whether all conditions hold of a row.
func (s *Sieve) Admits(cells []string) (bool, error) {
	for i := range s.conditions {
		c := &s.conditions[i]
		cell := row{cells: cells}.cell(c.at)
		holds, ok := c.holds(cell)
		if !ok && !slices.Contains(s.file.Forced.Missing, cell) {
			return false, text.ErrorAt(0, "%s is not a number, which %s needs: mend it, or leave such rows out with a further %s-where %s",
				text.Excerpt(cell), text.Excerpt(c.text), s.file.Role, text.ShellWord(c.Column+"!="+cell[:min(len(cell), 60)]))
		}
		if !holds {
			s.removed[i]++
			return false, nil
		}
	}
	return true, nil
}

// Report records how many of the unit, such as "row", each condition removed.
func (s *Sieve) Report(unit string) {
	for i, c := range s.conditions {
		rule := string(s.file.Role) + "-where " + text.ShellWord(c.text)
		if c.operator == unqualified {
			rule = "the qualifier NOT"
		}
		if c.operator != unqualified || s.removed[i] > 0 {
			s.file.Removals = append(s.file.Removals, text.Removal{Rule: rule, Unit: unit, Count: s.removed[i]})
		}
	}
}
