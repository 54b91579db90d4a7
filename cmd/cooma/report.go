package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"github.com/cooma/cooma/checkpoint"
	"github.com/cooma/cooma/cmd/cooma/internal/export"
	"github.com/cooma/cooma/kv"
)

// runReport tells the user about one run of mine, resume or merge.
type runReport struct {
	cmd      *cobra.Command
	dir      string
	again    string // the command that goes on after a stop
	meter    *meter
	before   kv.Info
	prepared func()                // ends the showing of that stage
	weighed  []checkpoint.Forecast // the last that were held against the disk
	warned   bool
}

func newRunReport(cmd *cobra.Command, dir string, opts *checkpoint.RunOptions) *runReport {
	r := &runReport{cmd: cmd, dir: dir, again: commandLine("resume", dir), meter: newMeter(cmd.ErrOrStderr()), prepared: func() {}}
	prepareMemory(opts.Memory)
	opts.Progress = r.progress
	return r
}

func (r *runReport) progress(p checkpoint.Progress) {
	if r.prepared(); p.Stage != checkpoint.Preparing {
		r.checkDisk(p.Forecasts)
		r.meter.showRun(p, r.before.Connectors)
		return
	}
	if r.before = p.Saved; p.Saved.Format != 0 && !p.Saved.Complete {
		r.cmd.PrintErrf("Resuming %s (%s): %s.\n", export.Printable(r.dir), p.Saved.Algorithm, standing(p.Saved))
	}
	r.prepared = r.meter.await("preparing")
}

func (r *runReport) checkDisk(ladder []checkpoint.Forecast) {
	if r.warned || ladder == nil || slices.Equal(ladder, r.weighed) {
		return
	}
	r.weighed = ladder
	room, err := roomFor(r.dir)
	if warning := diskWarning(ladder, room); warning != "" && err == nil {
		r.warned = true
		r.meter.clear()
		r.cmd.PrintErrln(warning)
	}
}

func standing(info kv.Info) string {
	if info.Done > 0 {
		return counted(info.Connectors, "connector") + " saved, " + outlook(info.Done, info.SecondsLeft)
	}
	return fmt.Sprintf("%s saved, %s of %s done", counted(info.Connectors, "connector"), humanize.Comma(int64(info.BlocksDone)), counted(info.Blocks, "block"))
}

// close writes the summary of a run, and passes its error on.
func (r *runReport) close(info kv.Info, err error) error {
	r.prepared()
	r.meter.clear()
	name, total := export.Printable(r.dir), counted(info.Connectors, "connector")
	switch {
	case errors.Is(err, checkpoint.ErrLimit):
		r.cmd.PrintErrf("The run %v, with %s. To go on:\n  %s\n", err, standing(info), r.again)
	case err != nil && r.cmd.Context().Err() != nil && (errors.Is(err, context.Canceled) || errors.Is(err, context.Cause(r.cmd.Context()))):
		if info.Format == 0 {
			r.cmd.PrintErrln("The run stopped on a signal, before it had saved anything. To go on, run the same command again.")
			break
		}
		r.cmd.PrintErrf("The run stopped on a signal, with %s. To go on:\n  %s\n", standing(info), r.again)
	case err != nil:
	case r.before.Complete:
		r.cmd.PrintErrf("%s is already complete, with %s.\n", name, total)
		r.suggest(info)
	default:
		r.cmd.PrintErrf("Done in %v: %s holds %s.\n", time.Since(r.meter.started).Round(time.Millisecond), name, total)
		r.suggest(info)
	}
	return err
}

// tooManyToRead is the number of connectors from which a ranking is the way in.
const tooManyToRead = 200

func (r *runReport) suggest(info kv.Info) {
	switch {
	case info.Shards > 1:
		r.cmd.PrintErrf("It is shard %d/%d. When all are done, cooma merge joins them.\n", info.Shard, info.Shards)
	case info.Connectors == 0:
		r.cmd.PrintErrln(whyEmpty(r.cmd.Context(), r.dir, info))
	case info.Connectors > tooManyToRead:
		r.cmd.PrintErrf("Next, for the few that stand out: %s\n", commandLine("top", r.dir))
	default:
		r.cmd.PrintErrf("Next: %s\n", commandLine("query", r.dir))
	}
}

// whyEmpty tries each threshold alone: where it leaves no base connector, it is to blame.
func whyEmpty(ctx context.Context, dir string, info kv.Info) string {
	if info.Vertices == 0 {
		return "The graph has no vertices."
	}
	if narrowed := conditions(info); narrowed != nil {
		return fmt.Sprintf("No connector meets --min-size %d --min-items %d %s; ask for less, and mine into a new folder.", info.MinSize, info.MinItems, shellWords(narrowed))
	}
	size, items := fmt.Sprintf("--min-size %d", info.MinSize), fmt.Sprintf("--min-items %d", info.MinItems)
	both := fmt.Sprintf("No connector meets %s and %s together; lower one, and mine into a new folder.", size, items)
	store, err := kv.Open(ctx, dir)
	if err != nil {
		return both
	}
	defer closeQuietly(store)
	g, err := store.Graph()
	if err != nil {
		return both
	}
	empties := func(opts checkpoint.Options) bool {
		cover, err := checkpoint.Plan(ctx, g, opts)
		return err == nil && cover.BaseConnectors == 0
	}
	var causes []string
	if info.MinItems > 0 && empties(checkpoint.Options{MinItems: info.MinItems}) {
		causes = append(causes, items+" emptied the result: no vertex holds that many items")
	}
	if info.MinItems == 0 || (info.Items > 0 && empties(checkpoint.Options{MinSize: info.MinSize})) {
		causes = append(causes, size+" emptied the result: no connector has that many vertices")
	}
	if causes == nil {
		return both
	}
	return strings.Join(causes, ", and ") + ". Lower it, and mine into a new folder."
}
