package columns

import (
	"slices"

	"github.com/cooma/cooma/ingest/internal/syntax"
)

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

// AliasColumns is a way through a table of aliases, from a column that names vertices of the item files to one that
// names those of the edge files.
type AliasColumns struct {
	At, From int // its place among the ways, and the first of its columns
	Reached  int // vertices of the edge files
	// Counters is how many of the two only count the rows, and Headed how many have a heading of their file.
	Counters, Headed int
}

// Aliases returns the ways that the evidence cannot tell apart, of all that reach a vertex, which come best first.
// If the user named the two columns, their order holds, unless it is plainly the wrong way round.
func Aliases(all []AliasColumns, named bool) []AliasColumns {
	if named {
		return syntax.First(Narrow(all, func(a AliasColumns) bool {
			return a.From == 0 &&
				2*a.Reached >= all[0].Reached
		}), 1)
	}
	return Narrow(all,
		func(a AliasColumns) bool { return 10*a.Reached >= 9*all[0].Reached },
		func(a AliasColumns) bool { return a.Counters < 2 },
		func(a AliasColumns) bool { return a.Counters < 1 },
		func(a AliasColumns) bool { return a.Headed > 0 },
		func(a AliasColumns) bool { return a.Headed > 1 },
	)
}

// Naming returns the attribute of a graph file's nodes whose values the item files list better than the ids, or nil.
// The attributes need only a Heading and their Hits.
func Naming(attributes []*Column, idHits int) *Column {
	// Numbers such as ranks or degrees may match a few more by chance.
	better := syntax.Filter(attributes, func(c *Column) bool {
		return c.Hits > 2*idHits || c.Hits > idHits && IsCaption(c.Heading)
	})
	if better == nil {
		return nil
	}
	return slices.MaxFunc(better, func(a, b *Column) int { return a.Hits - b.Hits })
}
