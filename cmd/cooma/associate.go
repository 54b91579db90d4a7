package main

import (
	"context"
	"fmt"
	"io"
	"math"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"github.com/cooma/cooma/cmd/cooma/internal/cli"
	"github.com/cooma/cooma/cmd/cooma/internal/output"
	"github.com/cooma/cooma/cmd/cooma/internal/terminal"
	"github.com/cooma/cooma/export"
	"github.com/cooma/cooma/ingest"
	"github.com/cooma/cooma/internal/diagnostic"
	"github.com/cooma/cooma/internal/encode"
	"github.com/cooma/cooma/kv"
)

// associate is the command that tests connectors against a trait.
type associate struct {
	cmd        *cobra.Command
	samples    ingest.SampleOptions
	alpha      float64
	test       string
	maxOverlap float64
	limit      uint
	count      bool
	out        *output.Destination
}

func newAssociateCommand() *cobra.Command {
	cmd := cli.WithArguments(&cobra.Command{
		Use:   "associate STORE --samples FILE",
		Short: "List the connectors that go with a trait of the items",
		Long: `Test every stored connector against a trait, and list the significant ones by p.

The items are samples. FILE has the columns item, case (0/1, yes/no, true/false,
case/control, or any two values with --case) and, if wanted, stratum. The statistic is
Cochran-Mantel-Haenszel's, and its p is exact. Tarone's correction keeps the chance of
any false finding within --alpha. --test chi2 gives the figures of the papers, and does
not keep that bound. A summary goes to standard error.`,
		Example: `  cooma associate run.cooma --samples samples.csv --max-overlap 0.5
  cooma associate run.cooma --samples traits.tsv --trait ampicillin --case R --stratum lineage -o hits.csv`,
	}, "STORE")
	a := &associate{cmd: cmd}
	addSampleFlags(cmd, &a.samples)
	flags := cmd.Flags()
	flags.Float64Var(&a.alpha, "alpha", 0.05, "the accepted `chance` of any false finding")
	flags.StringVar(&a.test, "test", string(kv.TestAuto), "the `TEST` that gives p: exact or chi2; auto is exact")
	cli.CompleteWith(cmd, "test", string(kv.TestAuto), string(kv.TestExact), string(kv.TestChi2))
	flags.Float64Var(&a.maxOverlap, "max-overlap", 1,
		"drop a row when more than this `fraction` of its vertices lie in the rows above")
	flags.UintVar(&a.limit, "limit", 0, "the most rows; 0 for all")
	flags.BoolVar(&a.count, "count", false, "print only the number of rows")
	a.out = output.AddFlags(cmd, func(encode.Format) bool { return true })
	cmd.RunE = func(cmd *cobra.Command, args []string) error { return a.run(cmd.Context(), args[0]) }
	return cmd
}

func addSampleFlags(cmd *cobra.Command, o *ingest.SampleOptions) {
	flags := cmd.Flags()
	flags.StringVar(&o.Table.Path, "samples", "", "the `FILE` that says which items are cases; - is standard input")
	cli.MarkFiles(cmd, "samples")
	cobra.CheckErr(cmd.MarkFlagRequired("samples"))
	flags.StringVar(&o.Trait, "trait", "", "the `COLUMN` of the trait, by heading or by number from 1 (default: case)")
	flags.StringVar(&o.Stratum, "stratum", "",
		"the `COLUMN` of the strata, or none (default: stratum, if there is one)")
	flags.StringVar(&o.Case, "case", "", "the `VALUE` that marks a case, in a trait of any two values such as R and S")
	cli.CompleteWith(cmd, "trait")
	cli.CompleteWith(cmd, "case")
	cli.CompleteWith(cmd, "stratum", "none")
	cli.AddFormatFlags(cmd, "samples", &o.Table.Format)
	flags.Lookup("samples-columns").Usage = "the columns `ITEM,TRAIT[,STRATUM]` of --samples, " +
		"by heading or by number from 1"
	cobra.CheckErr(flags.MarkHidden("samples-layout"))
}

func (a *associate) run(ctx context.Context, dir string) error {
	format, err := a.out.ChosenFormat()
	switch {
	case err != nil && (!a.count || a.out.FormatGiven()):
		return err
	case a.samples.Table.Path == "":
		return cli.UsageErrorf("%s is empty: name a file", diagnostic.Option("samples"))
	case !(a.alpha > 0 && a.alpha < 1):
		return cli.UsageErrorf("%s is %v: give a chance above 0 and below 1, such as 0.05",
			diagnostic.Option("alpha"), a.alpha)
	case !(a.maxOverlap >= 0 && a.maxOverlap <= 1):
		return cli.UsageErrorf("%s is %v: give a fraction from 0 to 1", diagnostic.Option("max-overlap"), a.maxOverlap)
	}
	store, err := cli.OpenStore(a.cmd, dir)
	if err != nil {
		return err
	}
	defer cli.CloseQuietly(store)
	if err := refusePartial(store.Info(), dir); err != nil {
		return err
	}
	g, err := store.Graph()
	if err != nil {
		return err
	}
	a.samples.ItemsAbsent = store.Info().ItemsAbsent
	known, told, err := ingest.ReadSamples(ctx, a.samples, g)
	summarise(a.cmd, a.out, told...)
	if err != nil {
		return err
	}
	progress, clearMeter := a.out.Meter("testing")
	trait := kv.Trait{Samples: known, Alpha: a.alpha, Test: kv.Test(a.test), Progress: progress}
	result, err := store.Associate(ctx, trait)
	if clearMeter(); err != nil {
		return err
	}
	summarise(a.cmd, a.out, terminal.SummariseAssociation(store.Info(), result, a.alpha)...)
	if a.count {
		return a.writeCount(ctx, result)
	}
	return a.writeRows(ctx, store, result, format)
}

func refusePartial(info kv.Info, dir string) error {
	const why = "and the correction for multiple tests needs every connector"
	switch {
	case !info.Complete && info.Running:
		return fmt.Errorf("%s is busy: a run is writing to it, %s; wait for it to end", dir, why)
	case !info.Complete:
		return cli.UsageErrorf("%s is unfinished, %s. To finish it: %s", dir, why, terminal.CommandLine("resume", dir))
	case info.Shards > 1:
		return cli.UsageErrorf("%s is only shard %d/%d, %s. Join all the shards with cooma merge first",
			dir, info.Shard, info.Shards, why)
	}
	return nil
}

func (a *associate) rowLimit() int { return int(min(a.limit, math.MaxInt32)) }

// meteredFilter returns the choice among the findings, and a function that clears its meter from the screen.
func (a *associate) meteredFilter() (filter kv.Filter, clearMeter func()) {
	filter = kv.Filter{MaxOverlap: &a.maxOverlap, Limit: a.rowLimit()}
	filter.Progress, clearMeter = a.out.Meter("ranking")
	return filter, clearMeter
}

func (a *associate) writeCount(ctx context.Context, result *kv.Association) error {
	count := result.Significant
	if a.maxOverlap < 1 || a.limit > 0 {
		filter, clearMeter := a.meteredFilter()
		defer clearMeter()
		count, filter.MaxNames = 0, 1
		for _, err := range result.Findings(ctx, filter) {
			if count++; err != nil {
				return err
			}
		}
		clearMeter()
	}
	return writeCount(a.out, count)
}

func (a *associate) writeRows(
	ctx context.Context, store *kv.Store, result *kv.Association, format encode.Format,
) error {
	onScreen := format == encode.Table && !a.out.ToFile()
	if onScreen && result.Significant == 0 {
		return nil
	}
	filter, clearMeter := a.meteredFilter()
	if format == encode.HTML {
		_, err := a.out.WriteFindingsReport(store, result, filter, clearMeter)
		return err
	}
	filter.Limit, filter.MaxNames = a.out.RowLimit(format, filter.Limit), a.out.NameLimit(store, format)
	written, err := a.out.Export(format, clearMeter, func(w io.Writer, opts export.Options) (export.Result, error) {
		return export.Findings(ctx, w, store, result, filter, opts)
	})
	switch {
	case err != nil || !written.More || (!onScreen && written.Rows == int64(a.rowLimit())):
		return err
	case a.maxOverlap < 1:
		return a.out.SayMore("more (--count says how many)")
	}
	return a.out.SayMore(humanize.Comma(result.Significant-written.Rows) + " more")
}
