package samples

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/text/unicode/norm"

	"github.com/cooma/cooma/cmd/cooma/internal/cli"
	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/ingest"
	"github.com/cooma/cooma/kv"
)

// Flags say how to read a table of samples.
type Flags struct {
	file           ingest.TableOptions
	trait, stratum string
	caseValue      string
}

// AddFlags registers them.
func AddFlags(cmd *cobra.Command) *Flags {
	f, flags := &Flags{file: ingest.TableOptions{Flag: "--samples"}}, cmd.Flags()
	flags.StringVar(&f.file.Path, "samples", "", "the `FILE` that says which items are cases; - is standard input")
	cli.MarkFiles(cmd, "samples")
	cobra.CheckErr(cmd.MarkFlagRequired("samples"))
	flags.StringVar(&f.trait, "trait", "", "the `COLUMN` of the trait, by heading or by number from 1 (default: case)")
	flags.StringVar(&f.stratum, "stratum", "", "the `COLUMN` of the strata, or none (default: stratum, if there is one)")
	flags.StringVar(&f.caseValue, "case", "", "the `VALUE` that marks a case, in a trait of any two values such as R and S")
	cli.CompleteWith(cmd, "trait")
	cli.CompleteWith(cmd, "case")
	cli.CompleteWith(cmd, "stratum", noStratum)
	cli.AddFormatFlags(cmd, "samples", &f.file.Format)
	flags.Lookup("samples-columns").Usage = "the columns `ITEM,TRAIT[,STRATUM]` of --samples, by heading or by number from 1"
	cobra.CheckErr(flags.MarkHidden("samples-layout"))
	return f
}

// sampleTable gathers the rows of a table of samples.
type sampleTable struct {
	flags       *Flags
	isItem      func(name string) bool
	warnings    []string
	joined      []int
	columns     *sampleColumns
	lines       map[string]int // by name, in normal form
	samples     []kv.Sample
	values      []value // of the trait, beside samples
	traitless   []string
	unknown     []string // samples that are no item
	itemsAbsent bool     // so nothing is known of those, and they are left out
}

// Read returns the samples that have the trait, and lines that say how they were understood.
// itemsAbsent is the store's [kv.Info.ItemsAbsent].
func (f *Flags) Read(ctx context.Context, g *graph.Graph, itemsAbsent bool) (samples []kv.Sample, notices []string, err error) {
	switch given := len(f.file.Format.Columns); {
	case f.file.Path == "":
		return nil, nil, cli.UsageErrorf("--samples is empty: name a file")
	case given == 1 || given > 3:
		return nil, nil, cli.UsageErrorf("--samples-columns is %q: name the item, the trait and, if wanted, the stratum, as in 1,4,2", f.file.Format.Columns)
	case given > 0 && f.trait+f.stratum != "":
		return nil, nil, cli.UsageErrorf("--samples-columns names the trait and the stratum itself: drop it, or drop --trait and --stratum")
	}
	file := f.file
	file.Known = func(name string) bool { _, ok := g.Item(name); return ok }
	// The word "case" is no sign of a header, as it is also a value.
	file.Headings = slices.DeleteFunc(slices.Concat(itemHeadings, stratumHeadings, []string{f.trait, f.stratum}),
		func(heading string) bool {
			return slices.Contains([]string{"", "case", noStratum}, strings.ToLower(heading))
		})
	t := &sampleTable{flags: f, isItem: file.Known, lines: map[string]int{}, itemsAbsent: itemsAbsent}
	if file.Format.Columns == nil {
		file.Joined = func(_ []string, columns []int) error { t.joined = columns; return nil }
	}
	warnings, err := ingest.ReadTable(ctx, file, t.add)
	for _, warning := range append(warnings, t.warnings...) {
		notices = append(notices, "warning: "+warning)
	}
	if err == nil {
		err = t.classify()
	}
	if err != nil {
		return nil, notices, err
	}
	if err := t.check(g); err != nil {
		return nil, notices, &ingest.Error{File: file.Path, Message: err.Error()}
	}
	return t.samples, append(t.describe(g), notices...), nil
}

// begin chooses the columns at the first row. Above values such as "case", a header such as "strain,case" passes for data.
func (t *sampleTable) begin(line int, headings, cells []string) (isHeader bool, err error) {
	isHeader = headings == nil && t.flags.file.Format.Header == "" && slices.ContainsFunc(cells, sameHeadingAs("case")) &&
		!slices.ContainsFunc(cells, t.isItem) && !strings.ContainsAny(cells[0], "0123456789")
	if isHeader {
		headings = slices.Clone(cells)
		t.warnings = append(t.warnings, fmt.Sprintf("line %d is read as a header; if %.40q is a sample, say --samples-header no", line, cells[0]))
	}
	t.columns, err = t.flags.chooseColumns(headings, len(cells), t.joined)
	return isHeader, err
}

func (t *sampleTable) add(line int, headings, cells []string) error {
	if t.columns == nil {
		if isHeader, err := t.begin(line, headings, cells); isHeader || err != nil {
			return err
		}
	}
	if len(cells) > len(t.columns.titles) {
		return errors.New("this row has more cells than the first: quote a cell that holds the separator, or set --samples-separator")
	}
	name, trait := strings.Clone(norm.NFC.String(cells[t.columns.item])), cells[t.columns.trait]
	isEmpty := slices.Contains(emptyTraits, fold(trait)) && (trait == "" || trait != t.flags.caseValue)
	switch first, repeated := t.lines[name]; {
	case name == "" && isEmpty:
		return nil
	case name == "":
		return fmt.Errorf("the sample has no name in column %s: give it one, or delete the row", t.columns.titles[t.columns.item])
	case repeated:
		return fmt.Errorf("the sample %.60q is repeated from line %d: keep one row for each sample", name, first)
	}
	if t.lines[name] = line; isEmpty {
		t.traitless = append(t.traitless, name)
		return nil
	}
	if !t.isItem(name) {
		if t.unknown = append(t.unknown, name); t.itemsAbsent {
			return nil
		}
	}
	sample := kv.Sample{Item: name}
	if t.columns.stratum >= 0 {
		if sample.Stratum = strings.Clone(norm.NFC.String(cells[t.columns.stratum])); sample.Stratum == "" {
			return fmt.Errorf("the sample %.60q has no stratum in column %s: give it one, empty its trait to leave it out, or say --stratum none",
				name, t.columns.titles[t.columns.stratum])
		}
	}
	t.samples, t.values = append(t.samples, sample), append(t.values, value{strings.Clone(trait), line})
	return nil
}
