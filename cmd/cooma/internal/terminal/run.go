package terminal

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"github.com/cooma/cooma/checkpoint"
	"github.com/cooma/cooma/internal/diagnostic"
	"github.com/cooma/cooma/internal/encode"
	"github.com/cooma/cooma/kv"
)

// Run tells the user about one run of mine, resume or merge.
type Run struct {
	Again    string // the command that goes on after a stop
	PlanOnly bool   // it stores the instance for shards, and mines nothing
	Meter    *Meter
	Warnings []*diagnostic.Diagnostic // that were shown

	cmd           *cobra.Command
	dir           string
	before        kv.Info
	donePreparing func()
	checked       []checkpoint.Forecast // the last that were compared with the free disk space
}

// NewRun has the run report its progress to it.
func NewRun(cmd *cobra.Command, dir string, opts *checkpoint.RunOptions) *Run {
	r := &Run{cmd: cmd, dir: dir, Again: CommandLine("resume", dir), Meter: NewMeter(cmd.ErrOrStderr())}
	r.donePreparing, opts.Progress = func() {}, r.progress
	return r
}

// say shows a note as a sentence of its own, without the word "note".
func (r *Run) say(code, format string, args ...any) {
	TellAs(r.cmd, diagnostic.Notef(code, format, args...), "%s")
}

func (r *Run) progress(p checkpoint.Progress) {
	if r.donePreparing(); p.Stage != checkpoint.Preparing {
		r.checkDisk(p.Forecasts)
		r.Meter.showRun(p, r.before.Connectors)
		return
	}
	if r.before = p.Saved; p.Saved.Format != 0 && !p.Saved.Complete && !r.PlanOnly {
		r.say("resuming", "Resuming %s (%s): %s.", encode.Printable(r.dir), p.Saved.Algorithm, Standing(p.Saved))
	}
	r.donePreparing = r.Meter.Await("preparing")
}

// Standing says how much a store holds, and how far its job has come.
func Standing(info kv.Info) string {
	saved := Counted(info.Connectors, "connector") + " saved"
	if info.Done > 0 {
		return saved + ", " + Outlook(info.Done, info.SecondsLeft)
	}
	return fmt.Sprintf("%s, %s of %s done", saved, humanize.Comma(int64(info.BlocksDone)),
		Counted(info.Blocks, "block"))
}

// Close writes the summary of a run, and passes its error on.
func (r *Run) Close(info kv.Info, err error) error {
	r.donePreparing()
	r.Meter.Clear()
	name, total := encode.Printable(r.dir), Counted(info.Connectors, "connector")
	switch {
	case errors.Is(err, checkpoint.ErrLimit):
		r.tellStop(diagnostic.Warningf("stopped-at-limit", "The run %v, with %s.", err, Standing(info)))
	case r.signalled(err) && info.Format == 0:
		r.say("stopped-unsaved",
			"The run stopped on a signal, before it had saved anything. To go on, run the same command again.")
	case r.signalled(err):
		r.tellStop(diagnostic.Notef("stopped-on-signal", "The run stopped on a signal, with %s.", Standing(info)))
	case err != nil:
	case r.PlanOnly:
		r.say("shards-planned", "%s holds the instance, for %s. Mine each with the same thresholds, %s and %s.",
			name, Counted(info.Shards, "shard"), diagnostic.Option("from").With(r.dir),
			diagnostic.Option("shard").With(fmt.Sprint("K/", info.Shards)))
	case r.before.Complete:
		r.say("already-complete", "%s is already complete, with %s.", name, total)
		r.suggestNext(info)
	default:
		r.say("done", "Done in %v: %s holds %s.", r.Meter.Elapsed().Round(time.Millisecond), name, total)
		r.suggestNext(info)
	}
	return err
}

func (r *Run) signalled(err error) bool {
	ctx := r.cmd.Context()
	return err != nil && ctx.Err() != nil && (errors.Is(err, context.Canceled) || errors.Is(err, context.Cause(ctx)))
}

// tellStop adds the command that goes on, which is for people only.
func (r *Run) tellStop(d *diagnostic.Diagnostic) { TellAs(r.cmd, d, "%s To go on:\n  "+r.Again) }

// tooManyToRead is the number of connectors from which a ranking is a better start than the whole list.
const tooManyToRead = 200

func (r *Run) suggestNext(info kv.Info) {
	switch {
	case info.Shards > 1:
		r.say("shard-done", "It is shard %d/%d. When all are done, cooma merge joins them.", info.Shard, info.Shards)
		return
	case info.Connectors == 0:
		r.say("no-connectors", "%s", whyEmpty(r.cmd.Context(), r.dir, info))
		return
	case info.Connectors > tooManyToRead:
		r.say("next-command", "Next, for the few that stand out: %s", CommandLine("top", r.dir))
	default:
		r.say("next-command", "Next: %s", CommandLine("query", r.dir))
	}
	r.say("next-command", "Or, for tight groups and what each shares: %s", CommandLine("communities", r.dir))
}
