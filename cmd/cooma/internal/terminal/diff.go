package terminal

import (
	"fmt"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/cooma/cooma/internal/diagnostic"
	"github.com/cooma/cooma/kv"
)

// CompareStores says how two stores' instances and thresholds differ, and warns of what else could explain a change.
func CompareStores(older, newer kv.Info, graphs kv.GraphChanges) []*diagnostic.Diagnostic {
	lines := compareInstances(older, newer, graphs)
	if len(older.Input) > 0 && len(newer.Input) > 0 && !slices.Equal(older.Input, newer.Input) {
		lines = append(lines, diagnostic.Notef("old-input", "old input: %s", ShellWords(older.Input)),
			diagnostic.Notef("new-input", "new input: %s", ShellWords(newer.Input)))
	}
	if before, after := thresholds(older), thresholds(newer); before.String() == after.String() {
		lines = append(lines, diagnostic.Notef("thresholds", "thresholds: the same, %s", after))
	} else {
		lines = append(lines, diagnostic.Warningf("thresholds-differ",
			"the thresholds differ, which alone can make a row new, gone or changed: "+
				"the old store has %s, and the new %s", before, after))
	}
	if older.ItemsAbsent != newer.ItemsAbsent {
		lines = append(lines, diagnostic.Warningf("items-absent-differs",
			"only one store was mined with %s, so a shared item means the opposite in the other",
			diagnostic.Option("items-absent")))
	}
	if older.Vertices > 0 && newer.Vertices > 0 && graphs.Vertices.Added == newer.Vertices {
		lines = append(lines, diagnostic.Warningf("no-common-vertex",
			"the stores have no vertex name in common, so every row is new or gone; "+
				"check that both name the vertices in the same way"))
	}
	return slices.Concat(lines, warnIfPartial(older, "old", kv.New), warnIfPartial(newer, "new", kv.Gone))
}

func compareInstances(older, newer kv.Info, graphs kv.GraphChanges) []*diagnostic.Diagnostic {
	switch {
	case older.Instance == newer.Instance:
		return []*diagnostic.Diagnostic{diagnostic.Notef("instance", "instance: the same in both stores")}
	case graphs == kv.GraphChanges{}:
		return []*diagnostic.Diagnostic{diagnostic.Notef("instance", "instance: the same vertices, edges and items")}
	}
	line := func(noun string, before, after int, d kv.Delta) *diagnostic.Diagnostic {
		if d == (kv.Delta{}) {
			return diagnostic.Notef(noun, "%s: the same %d", noun, after)
		}
		return diagnostic.Notef(noun, "%s: %d before and %d now; %d added, %d removed",
			noun, before, after, d.Added, d.Removed)
	}
	lines := []*diagnostic.Diagnostic{
		line("vertices", older.Vertices, newer.Vertices, graphs.Vertices),
		line("edges", older.Edges, newer.Edges, graphs.Edges),
	}
	if older.Directed && newer.Directed {
		lines = append(lines, diagnostic.Notef("arcs", "arcs: %d added, %d removed", graphs.Arcs.Added, graphs.Arcs.Removed))
	}
	return append(lines, line("items", older.Items, newer.Items, graphs.Items),
		diagnostic.Notef("pairs", "pairs of a vertex and an item: %d added, %d removed",
			graphs.Pairs.Added, graphs.Pairs.Removed))
}

// warnIfPartial warns that rows may seem to be of some kind only because a store lacks connectors.
func warnIfPartial(info kv.Info, which string, seeming kv.ChangeKind) []*diagnostic.Diagnostic {
	var state string
	switch {
	case !info.Complete:
		state = "is unfinished"
	case info.Shards > 1:
		state = fmt.Sprintf("is only shard %d/%d", info.Shard, info.Shards)
	default:
		return nil
	}
	return []*diagnostic.Diagnostic{diagnostic.Warningf("partial-store",
		"the %s store %s, so a row may seem %s or changed only because its counterpart is not stored",
		which, state, seeming)}
}

// CountChanges says how many rows of a list, or of all the connectors, changed in each way.
func CountChanges(of string, counts map[kv.ChangeKind]int64) *diagnostic.Diagnostic {
	subject, kinds := "rows of "+of, []kv.ChangeKind{kv.Same, kv.Grew, kv.Shrank, kv.Shifted, kv.New, kv.Gone}
	if of == "all" {
		subject, kinds = "connectors", []kv.ChangeKind{kv.New, kv.Gone}
	}
	var parts []string
	for _, kind := range kinds {
		parts = append(parts, humanize.Comma(counts[kind])+" "+string(kind))
	}
	return diagnostic.Notef("changes", "%s: %s", subject, strings.Join(parts, ", "))
}
