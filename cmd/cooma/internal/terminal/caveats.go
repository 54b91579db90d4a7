package terminal

import (
	"github.com/spf13/cobra"

	"github.com/cooma/cooma/internal/diagnostic"
	"github.com/cooma/cooma/internal/report"
	"github.com/cooma/cooma/kv"
)

// TellCaveats says in which ways a store holds less than every connector within its two thresholds.
func TellCaveats(cmd *cobra.Command, dir string, info kv.Info) {
	tell := func(code string, text diagnostic.Text) {
		TellAs(cmd, diagnostic.Notef(code, "%s %s", diagnostic.Printable(dir), text), "Note: %s.")
	}
	if !info.Complete {
		writing := ""
		if info.Running {
			writing = " and a run is writing to it"
		}
		tell("store-unfinished",
			diagnostic.Textf("is unfinished%s, so results are partial: those of checkpoint %d (%s)",
				writing, info.Checkpoint, Standing(info)))
	}
	if info.Shards > 1 {
		tell("store-shard", diagnostic.Textf("is shard %d/%d, and holds only its share", info.Shard, info.Shards))
	}
	info.Connected = "" // a rule says what a connector is, and leaves none out
	if narrowed := conditions(info); narrowed != nil {
		tell("store-narrowed", diagnostic.Textf(
			"was mined with %s, and holds only such connectors; the graph may have others", diagnostic.Join(narrowed, " ")))
	}
	if !info.Complete && !info.Running {
		TellAs(cmd, diagnostic.Notef("store-resume", "To finish it: %s", CommandLine("resume", dir)), "%s")
	}
}

// AmongStored qualifies a sentence that no connector does something, unless the store has them all.
func AmongStored(info kv.Info) diagnostic.Text {
	var raised []diagnostic.Text
	if info.MinSize > 1 {
		raised = append(raised, minSize.With(info.MinSize))
	}
	if info.MinItems > 1 {
		raised = append(raised, minItems.With(info.MinItems))
	}
	switch {
	case raised != nil:
		return diagnostic.Textf(", among those stored (mined with %s)", diagnostic.Join(raised, " "))
	case report.Caveats(info) != nil:
		return diagnostic.Plain(", among those stored")
	}
	return nil
}
