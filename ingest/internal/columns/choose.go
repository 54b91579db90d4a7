package columns

import "github.com/cooma/cooma/ingest/internal/syntax"

// Narrow applies rules of preference in order. Each keeps the candidates that pass it, and is skipped if none does.
func Narrow[T any](candidates []T, rules ...func(T) bool) []T {
	for _, rule := range rules {
		if kept := syntax.Filter(candidates, rule); kept != nil {
			candidates = kept
		}
	}
	return candidates
}

// Best returns the candidate that matches the most names. The candidates come likeliest first, and a few names
// match by chance, so a later one must do a tenth better.
func Best[T any](candidates []T, matches func(T) float64) T {
	if len(candidates) == 1 {
		return candidates[0]
	}
	best, most := candidates[0], matches(candidates[0])
	for _, c := range candidates[1:] {
		if n := matches(c); n > 1.1*most {
			best, most = c, n
		}
	}
	return best
}

// Enough is the fewest rows or names from which a share or a pattern counts as evidence.
const Enough = 8

// leadingColumns is how many a rule that compares all pairs looks at, so that a wide matrix costs little.
const leadingColumns = 64

func leading(columns []*Column) []*Column { return syntax.First(columns, leadingColumns) }
