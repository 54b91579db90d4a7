package terminal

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
	"github.com/cooma/cooma/internal/encode"
	"github.com/cooma/cooma/kv"
)

// Run tells the user about one run of mine, resume or merge.
type Run struct {
	cmd      *cobra.Command
	dir      string
	Again    string // the command that goes on after a stop
	Meter    *Meter
	before   kv.Info
	prepared func()                // ends the showing of that stage
	weighed  []checkpoint.Forecast // the last that were held against the disk
	Warnings []string              // that were printed, without their label
}

// NewRun has the run report its progress to it.
func NewRun(cmd *cobra.Command, dir string, opts *checkpoint.RunOptions) *Run {
	r := &Run{cmd: cmd, dir: dir, Again: CommandLine("resume", dir), Meter: NewMeter(cmd.ErrOrStderr()), prepared: func() {}}
	opts.Progress = r.progress
	return r
}

func (r *Run) progress(p checkpoint.Progress) {
	if r.prepared(); p.Stage != checkpoint.Preparing {
		r.checkDisk(p.Forecasts)
		r.Meter.showRun(p, r.before.Connectors)
		return
	}
	if r.before = p.Saved; p.Saved.Format != 0 && !p.Saved.Complete {
		r.cmd.PrintErrf("Resuming %s (%s): %s.\n", encode.Printable(r.dir), p.Saved.Algorithm, Standing(p.Saved))
	}
	r.prepared = r.Meter.Await("preparing")
}

func (r *Run) checkDisk(ladder []checkpoint.Forecast) {
	if r.Warnings != nil || ladder == nil || slices.Equal(ladder, r.weighed) {
		return
	}
	r.weighed = ladder
	room, err := roomFor(r.dir)
	if warning := diskWarning(ladder, room); warning != "" && err == nil {
		r.Warnings = append(r.Warnings, strings.TrimPrefix(warning, "warning: "))
		r.Meter.Clear()
		r.cmd.PrintErrln(warning)
	}
}

// Standing says how much a store holds, and how far its job has come.
func Standing(info kv.Info) string {
	if info.Done > 0 {
		return Counted(info.Connectors, "connector") + " saved, " + Outlook(info.Done, info.SecondsLeft)
	}
	return fmt.Sprintf("%s saved, %s of %s done", Counted(info.Connectors, "connector"), humanize.Comma(int64(info.BlocksDone)), Counted(info.Blocks, "block"))
}

// Close writes the summary of a run, and passes its error on.
func (r *Run) Close(info kv.Info, err error) error {
	r.prepared()
	r.Meter.Clear()
	name, total := encode.Printable(r.dir), Counted(info.Connectors, "connector")
	switch {
	case errors.Is(err, checkpoint.ErrLimit):
		r.cmd.PrintErrf("The run %v, with %s. To go on:\n  %s\n", err, Standing(info), r.Again)
	case err != nil && r.cmd.Context().Err() != nil && (errors.Is(err, context.Canceled) || errors.Is(err, context.Cause(r.cmd.Context()))):
		if info.Format == 0 {
			r.cmd.PrintErrln("The run stopped on a signal, before it had saved anything. To go on, run the same command again.")
			break
		}
		r.cmd.PrintErrf("The run stopped on a signal, with %s. To go on:\n  %s\n", Standing(info), r.Again)
	case err != nil:
	case r.before.Complete:
		r.cmd.PrintErrf("%s is already complete, with %s.\n", name, total)
		r.suggest(info)
	default:
		r.cmd.PrintErrf("Done in %v: %s holds %s.\n", time.Since(r.Meter.started).Round(time.Millisecond), name, total)
		r.suggest(info)
	}
	return err
}

// tooManyToRead is the number of connectors from which a ranking is the way in.
const tooManyToRead = 200

func (r *Run) suggest(info kv.Info) {
	switch {
	case info.Shards > 1:
		r.cmd.PrintErrf("It is shard %d/%d. When all are done, cooma merge joins them.\n", info.Shard, info.Shards)
	case info.Connectors == 0:
		r.cmd.PrintErrln(whyEmpty(r.cmd.Context(), r.dir, info))
	case info.Connectors > tooManyToRead:
		r.cmd.PrintErrf("Next, for the few that stand out: %s\n", CommandLine("top", r.dir))
	default:
		r.cmd.PrintErrf("Next: %s\n", CommandLine("query", r.dir))
	}
}
