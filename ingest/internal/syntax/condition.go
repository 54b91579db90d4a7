package syntax

import (
	"math"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/cooma/cooma/ingest/internal/text"
)

// Condition is a test of one cell of each row, such as combined_score>=700.
type Condition struct {
	Column string
	// Text is the condition as the user wrote it, or what the report calls a format's own.
	Text string
	// Values are those that a cell is compared with: one, unless the operator is in or not in.
	Values []string

	operator string
	numbers  []float64 // NaN for a value that is none
}

// lacksWord is the operator of the formats in which a word denies what a row says.
const lacksWord = "lacks"

// Denial returns the condition that a column lacks a word.
func Denial(column, word, called string) Condition {
	return Condition{Column: column, Text: called, Values: []string{word}, operator: lacksWord}
}

var membership = regexp.MustCompile(`^([^=<>]+?)\s+((?i:not\s+)?(?i:in))\s+(\S.*)$`)

// ParseCondition reads a heading or a column's number, an operator and a value or a list of them.
func ParseCondition(written string, role text.Role) (Condition, error) {
	c := Condition{Text: written}
	refuse := func(remedy string) error {
		return text.Errorf(0, "bad-condition", "%s is %s: %s", role.Of("where"), text.Excerpt(written), remedy)
	}
	at := strings.IndexAny(written, "=<>")
	if at > 0 && written[at-1:at+1] == "!=" {
		at--
	}
	// A heading may hold the word in, as "time in days>3" does, and a value may hold a sign only within quotes.
	parts := membership.FindStringSubmatch(text.Trim(written))
	switch {
	case parts != nil && !strings.ContainsAny(Unquoted(parts[3]), "=<>"):
		c.Column, c.operator = parts[1], strings.ToLower(strings.Join(strings.Fields(parts[2]), " "))
		items, _ := Unwrap(parts[3])
		c.Values = List{Separator: ',', Bracketed: true}.Names("[" + items + "]")
	case at < 0 || text.Trim(written[:at]) == "":
		return c, refuse("give a column, one of = != < <= > >= in, not in, and a value, in quotes for the shell, " +
			"as in 'score>=700' or 'code in A,B'")
	default:
		end := at + 1
		if strings.HasPrefix(written[end:], "=") {
			end++
		}
		c.Column, c.Values = text.Trim(written[:at]), []string{text.Trim(written[end:])}
		c.operator = strings.Replace(written[at:end], "==", "=", 1)
		if c.operator == "=" && strings.ContainsAny(written[end:min(end+1, len(written))], "<>") {
			return c, refuse("write <= or >=")
		}
	}
	for i, value := range c.Values {
		number, ok := ParseNumber(value)
		if !ok && c.Orders() {
			return c, refuse(c.operator + " needs a number")
		}
		c.Values[i], c.numbers = norm.NFC.String(value), append(c.numbers, number)
	}
	if c.Values == nil {
		return c, refuse("list the values, as in 'code in A,B'")
	}
	return c, nil
}

// Orders reports whether the condition needs a number in each cell.
func (c *Condition) Orders() bool { return c.operator[0] == '<' || c.operator[0] == '>' }

// IsDenial reports whether the condition is a format's own.
func (c *Condition) IsDenial() bool { return c.operator == lacksWord }

// AsList returns the condition that was meant if its one value is a list, or "".
func (c *Condition) AsList() string {
	operator, ok := map[string]string{"=": " in ", "!=": " not in "}[c.operator]
	if !ok || !strings.ContainsAny(c.Values[0], ",|") {
		return ""
	}
	return c.Column + operator + strings.ReplaceAll(c.Values[0], "|", ",")
}

// Holds tests a cell, and says which of the values it equals, or -1. It is not ok where the cell would have to be a
// number.
func (c *Condition) Holds(cell string) (holds bool, equals int, ok bool) {
	switch {
	case c.IsDenial():
		return !slices.ContainsFunc(strings.FieldsFunc(cell, func(r rune) bool { return r == '|' || r == ' ' }),
			func(word string) bool { return strings.EqualFold(word, c.Values[0]) }), -1, true
	case c.Orders():
		number, ok := ParseNumber(cell)
		bound, below := c.numbers[0], c.operator[0] == '<'
		return below && number < bound || !below && number > bound || len(c.operator) == 2 && number == bound, -1, ok
	}
	equals = c.find(cell)
	return equals >= 0 == (c.operator == "=" || c.operator == "in"), equals, true
}

func (c *Condition) find(cell string) int {
	if at := slices.Index(c.Values, norm.NFC.String(cell)); at >= 0 || Every(c.numbers, math.IsNaN) {
		return at
	}
	// Long ids are numbers that a float64 cannot tell apart.
	if number, _ := ParseNumber(cell); math.Abs(number) < 1<<53 {
		return slices.Index(c.numbers, number)
	}
	return -1
}
