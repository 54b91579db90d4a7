package format

import (
	"slices"
	"strings"

	"github.com/cooma/cooma/ingest/internal/syntax"
	"github.com/cooma/cooma/ingest/internal/table"
)

// Direction is what a file says of its edges.
type Direction int8

// The directions.
const (
	Undeclared Direction = iota
	Directed
	Undirected
	// Mixed is for a table with rows of both kinds. A graph file is then Directed, with its other edges both ways.
	Mixed
)

// directionWords are the values with which formats mark a graph or an edge. A mutual edge runs both ways.
var directionWords = map[string]Direction{
	"directed": Directed, "mixed": Directed, "true": Directed, "1": Directed,
	"undirected": Undirected, "mutual": Undirected, "false": Undirected, "0": Undirected,
}

func directionOf(directed bool) Direction {
	if directed {
		return Directed
	}
	return Undirected
}

// The comments with which the files of SNAP and KONECT begin.
var (
	beginsAsUndirected = signature(`^(?i:(#.*\n)*# *undirected\b|% +sym\b)`)
	beginsAsDirected   = signature(`^(?i:(#.*\n)*# *directed\b|% +asym\b)`)
)

// DirectionInComments returns what the first lines of a table declare. It must be called before they are read.
func DirectionInComments(in *table.File) Direction {
	switch start := startOf(in); {
	case beginsAsUndirected(start):
		return Undirected
	case beginsAsDirected(start):
		return Directed
	}
	return Undeclared
}

// DirectionInRows returns what a column such as Gephi's Type says of the first rows of a table that has been read.
func DirectionInRows(t *table.Table) Direction {
	for _, heading := range []string{"type", "directed", "is_directed"} {
		if direction := directionInColumn(t, heading); direction != Undeclared {
			return direction
		}
	}
	return Undeclared
}

func directionInColumn(t *table.Table, heading string) (overall Direction) {
	for _, cell := range t.Sampled(heading) {
		direction := directionWords[strings.ToLower(cell)]
		excludes := func(c syntax.Condition) bool {
			holds, _, _ := c.Holds(cell)
			return !holds && strings.EqualFold(c.Column, heading)
		}
		switch {
		case cell == "" || slices.ContainsFunc(t.Forced.Where, excludes):
		case direction == Undeclared || heading == "type" && !strings.HasSuffix(strings.ToLower(cell), "directed"):
			return Undeclared // the column is about something else
		case overall == Undeclared:
			overall = direction
		case overall != direction:
			overall = Mixed
		}
	}
	return overall
}
