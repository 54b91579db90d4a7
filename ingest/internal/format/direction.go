package format

import (
	"regexp"

	"github.com/cooma/cooma/ingest/internal/table"
)

// Direction is what a file says of its edges.
type Direction int

// The directions.
const (
	Undeclared Direction = iota
	Directed
	Undirected
)

func directionOf(directed bool) Direction {
	if directed {
		return Directed
	}
	return Undirected
}

// declarations are the ways in which the top of a table tells its direction: a comment of SNAP's or KONECT's,
// or Gephi's column Type. A table that has both types of row cannot be read as directed, so that test is first.
var declarations = []struct {
	top       *regexp.Regexp
	direction Direction
	inRows    bool
}{
	{regexp.MustCompile(`^(?i:(#.*\n)*# *undirected\b|% +sym\b)`), Undirected, false},
	{regexp.MustCompile(`^(?i:(#.*\n)*# *directed\b|% +asym\b)`), Directed, false},
	{regexp.MustCompile(`^(?i:.*[,;\t]"?type\b(?s:.*?)[,;\t]"?undirected"?([,;\t\n]|$))`), Undirected, true},
	{regexp.MustCompile(`^(?i:.*[,;\t]"?type\b(?s:.*?)[,;\t]"?directed"?([,;\t\n]|$))`), Directed, true},
}

// DirectionOf returns what the top of a table of edges declares.
func DirectionOf(in *table.File) Direction {
	const declaredWithin = 4 << 10
	start := startOf(in)
	start = start[:min(len(start), declaredWithin)]
	for _, d := range declarations {
		// Conditions may leave out the rows of one type.
		if (!d.inRows || in.Forced.Where == nil) && d.top.MatchString(start) {
			return d.direction
		}
	}
	return Undeclared
}
