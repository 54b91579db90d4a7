package report

import (
	"fmt"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/dustin/go-humanize/english"

	"github.com/cooma/cooma/kv"
)

func grouped[N int | int64](n N) string { return humanize.Comma(int64(n)) }

// Counted writes a number with its noun.
func Counted[N int | int64](n N, one, many string) string {
	return english.Plural(int(n), one, many)
}

// Caveats says in which ways a store holds less than every connector within its two thresholds.
// Each is a sentence that lacks its subject and its full stop.
func Caveats(info kv.Info) (caveats []string) {
	if !info.Complete {
		caveats = append(caveats,
			fmt.Sprintf("is unfinished, so results are partial: those of checkpoint %d (%s saved)",
				info.Checkpoint, Counted(info.Connectors, "connector", "connectors")))
	}
	if info.Shards > 1 {
		caveats = append(caveats, fmt.Sprintf("is shard %d/%d, and holds only its share", info.Shard, info.Shards))
	}
	if conditions := conditions(info); conditions != "" {
		caveats = append(caveats, "was mined only for connectors with "+conditions+"; the graph may have others")
	}
	return caveats
}

func conditions(info kv.Info) string {
	var all []string
	if info.MinDegree > 0 {
		all = append(all, "at least "+Counted(info.MinDegree, "edge", "edges")+" at each vertex")
	}
	if info.MaxSize > 0 {
		all = append(all, "at most "+Counted(info.MaxSize, "vertex", "vertices"))
	}
	for _, name := range info.WithVertices {
		all = append(all, "the vertex “"+name+"”")
	}
	for _, name := range info.WithItems {
		all = append(all, "the item “"+name+"”")
	}
	return strings.Join(all, ", and ")
}
