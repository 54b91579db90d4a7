package terminal

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/cooma/cooma/internal/diagnostic"
	"github.com/cooma/cooma/kv"
)

// UnknownNames warns of those among the names in a filter's lists that the store lacks, or that both stores do.
func UnknownNames(unknown []string, given, stores int) *diagnostic.Diagnostic {
	const examples = 5
	var quoted []string
	for _, name := range unknown[:min(len(unknown), examples)] {
		quoted = append(quoted, strconv.Quote(name))
	}
	list, lacks := strings.Join(quoted, ", "), "the store lacks"
	if len(unknown) > examples {
		list += fmt.Sprintf(" and %d more", len(unknown)-examples)
	}
	if stores > 1 {
		lacks = "both stores lack"
	}
	advice := ""
	if len(unknown) == given {
		advice = "; give one name or label a line, spelt as in the store"
	}
	return diagnostic.Warningf("unknown-names", "%s %d of the %s listed: %s%s",
		lacks, len(unknown), Count(given, "name", "names"), list, advice)
}

// NoSurprise says why top lists none of the connectors that match, and what to try.
func NoSurprise(info kv.Info, dir string) []*diagnostic.Diagnostic {
	return []*diagnostic.Diagnostic{
		diagnostic.Notef("no-surprise", "No matching connector scores above 0 bits%s: "+
			"shuffling the item sets among the vertices could give groups like these.", AmongStored(info)),
		diagnostic.Notef("advice", "A small graph seldom holds enough evidence. "+
			"In a large one, try fewer filters, more specific items or only the stronger edges."),
		diagnostic.Notef("advice", "For tight groups, with what each shares: %s", CommandLine("communities", dir)),
		diagnostic.Notef("advice", "To see the best all the same: %s %s %s", CommandLine("query", dir),
			diagnostic.Option("sort").With(kv.BySurprise), diagnostic.Option("max-overlap").With(0.5)),
	}
}

// NoCommunity says why communities lists none of the connectors that match, and what to try.
func NoCommunity(info kv.Info, dir string, minCohesion float64) []*diagnostic.Diagnostic {
	return []*diagnostic.Diagnostic{
		diagnostic.Notef("no-community", "No matching connector has a cohesion of %v or scores above 0 bits%s.",
			minCohesion, AmongStored(info)),
		diagnostic.Notef("advice", "To see the most cohesive all the same: %s %s",
			CommandLine("communities", dir), diagnostic.Option("min-cohesion").With(0)),
	}
}
