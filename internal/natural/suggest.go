package natural

import (
	"cmp"
	"slices"
	"sort"
	"strconv"
	"strings"

	"github.com/agnivade/levenshtein"
)

const (
	suggestions      = 3
	longestSuggested = 200 // bytes; distances cost the product of the lengths
	// Of more names than this, only those are compared that sort near the unknown one.
	mostCompared = 200_000
	nearby       = 2000
)

// Names is a list of names in their order.
type Names struct {
	Count int
	Name  func(uint32) string
	Label func(uint32) string // may be nil
}

// Suggest ends a sentence with the names and labels closest to an unknown one, or else with the first few of them.
// It looks at the alike ones first.
func (n Names) Suggest(unknown string, alike []uint32) string {
	type candidate struct {
		text     string
		distance int
	}
	folded := strings.ToLower(strings.TrimSpace(unknown))
	reach := 1 + len(folded)/3
	var near []candidate
	compare := func(text string) {
		lower, distance := strings.ToLower(text), reach+1
		if max(len(lower)-len(folded), len(folded)-len(lower)) <= reach && len(lower) <= longestSuggested {
			distance = levenshtein.ComputeDistance(folded, lower)
		}
		if len(folded) >= 3 && strings.Contains(lower, folded) {
			distance = min(distance, reach)
		}
		if c := (candidate{text, distance}); distance <= reach && !slices.Contains(near, c) {
			near = append(near, c)
			slices.SortStableFunc(near, func(a, b candidate) int { return cmp.Compare(a.distance, b.distance) })
			near = near[:min(len(near), suggestions)]
		}
	}
	for _, number := range slices.Concat(alike[:min(len(alike), nearby)], n.worthComparing(unknown)) {
		if compare(n.Name(number)); n.Label != nil {
			compare(n.Label(number))
		}
	}
	var quoted []string
	for _, c := range near {
		quoted = append(quoted, strconv.Quote(c.text))
	}
	switch {
	case quoted != nil:
		return "; did you mean " + strings.Join(quoted, " or ") + "?"
	case n.Count > 0:
		if n.Label != nil {
			n.Name = n.Label // which is what the user sees everywhere else
		}
		return "; its names look like " + n.Quote(n.between(0, suggestions))
	default:
		return ""
	}
}

func (n Names) worthComparing(unknown string) (numbers []uint32) {
	if n.Count <= mostCompared {
		return n.between(0, n.Count)
	}
	unknown = strings.TrimSpace(unknown)
	withoutLast, withoutFirst := unknown[:max(len(unknown)-1, 0)], unknown[min(len(unknown), 1):]
	guesses := []string{strings.ToLower(unknown), unknown, strings.ToUpper(unknown), withoutLast, withoutFirst}
	for _, guess := range slices.Compact(guesses) {
		at := sort.Search(n.Count, func(i int) bool { return Compare(n.Name(uint32(i)), guess) >= 0 })
		numbers = append(numbers, n.between(at-nearby, at+nearby)...)
	}
	return numbers
}

func (n Names) between(from, until int) (numbers []uint32) {
	for i := max(from, 0); i < min(until, n.Count); i++ {
		numbers = append(numbers, uint32(i))
	}
	return numbers
}

// Quote lists some of the names.
func (n Names) Quote(numbers []uint32) string {
	quoted := make([]string, len(numbers))
	for i, number := range numbers {
		quoted[i] = strconv.Quote(n.Name(number))
	}
	return strings.Join(quoted, ", ")
}
