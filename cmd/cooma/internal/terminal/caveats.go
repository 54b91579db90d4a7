package terminal

import (
	"fmt"
	"strconv"

	"github.com/cooma/cooma/kv"
)

// Caveats says in which ways a store holds less than every connector within its two thresholds.
// Each is a sentence that lacks its subject and its full stop.
func Caveats(info kv.Info) (caveats []string) {
	if !info.Complete {
		state := "is unfinished"
		if info.Running {
			state += " and a run is writing to it"
		}
		caveats = append(caveats, fmt.Sprintf("%s, so results are partial: those of checkpoint %d (%s)", state, info.Checkpoint, Standing(info)))
	}
	if info.Shards > 1 {
		caveats = append(caveats, fmt.Sprintf("is shard %d/%d, and holds only its share", info.Shard, info.Shards))
	}
	if narrowed := Conditions(info); narrowed != nil {
		caveats = append(caveats, "was mined with "+ShellWords(narrowed)+", and holds only such connectors; the graph may have others")
	}
	return caveats
}

// AmongStored qualifies a sentence that no connector does something, unless the store has them all.
func AmongStored(info kv.Info) string {
	var raised []string
	if info.MinSize > 1 {
		raised = append(raised, "--min-size", strconv.Itoa(info.MinSize))
	}
	if info.MinItems > 1 {
		raised = append(raised, "--min-items", strconv.Itoa(info.MinItems))
	}
	switch {
	case raised != nil:
		return ", among those stored (mined with " + ShellWords(raised) + ")"
	case Caveats(info) != nil:
		return ", among those stored"
	}
	return ""
}
