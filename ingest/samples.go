package ingest

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/dustin/go-humanize/english"

	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/ingest/internal/columns"
	"github.com/cooma/cooma/ingest/internal/syntax"
	"github.com/cooma/cooma/ingest/internal/table"
	"github.com/cooma/cooma/ingest/internal/text"
	"github.com/cooma/cooma/internal/diagnostic"
	"github.com/cooma/cooma/kv"
)

// SampleOptions says how [ReadSamples] reads a table.
type SampleOptions struct {
	// Table is the file. Its Format.Columns, if any, are the item, the trait and perhaps the stratum.
	// Its Headings, Known and Joined are not used.
	Table TableOptions
	// Trait and Stratum are columns, by heading or by number from 1. By default they are those headed "case" and
	// "stratum". The Stratum "none" pools all samples.
	Trait, Stratum string
	// Case is the value that marks a case, in a trait of any two values. It may be empty if those are 0 and 1,
	// yes and no, true and false, or case and control.
	Case string
	// ItemsAbsent is that of the store's [kv.Info]. Samples that the graph lacks are then left out.
	ItemsAbsent bool
}

// ReadSamples reads the table that says which of a graph's items are cases, as cooma associate does. It returns the
// samples that have the trait, for [kv.Store.Associate]. The diagnostics say what was read and what will not count.
// It is an [*Error] if the table allows no test.
func ReadSamples(ctx context.Context, opts SampleOptions, g *graph.Graph) ([]kv.Sample, []*Diagnostic, error) {
	r := &sampleReader{opts: opts, graph: g, lines: map[string]int{}}
	file := opts.Table
	file.Flag, file.Known, file.verbatim = cmp.Or(file.Flag, "samples"), r.isItem, file.Format.Columns != nil
	switch given, option := file.Format.Columns, file.role().Of("columns"); {
	case len(given) == 1 || len(given) > 3:
		return nil, nil, asError(invalidf("%s is %q: name the item, the trait and, if wanted, the stratum, as in 1,4,2",
			option, given))
	case len(given) > 0 && opts.Trait+opts.Stratum != "":
		return nil, nil, asError(invalidf("%s names the trait and the stratum itself: drop it, or drop %s and %s",
			option, columns.TraitOption, columns.StratumOption))
	}
	// The word "case" is no sign of a header, as it is also a value.
	named := syntax.Filter([]string{opts.Trait, opts.Stratum}, func(heading string) bool {
		return !slices.Contains([]string{"", "case", columns.NoStratum}, strings.ToLower(heading))
	})
	file.Headings = slices.Concat(columns.SampleHeadings, columns.StratumHeadings, named)
	warnings, err := readPlain(ctx, file, func(t *table.Plain) error {
		if err := r.chooseColumns(t); err != nil {
			return err
		}
		if err := t.Each(r.add); err != nil {
			return err
		}
		return cmp.Or(r.classify(), r.refuseIfUntestable())
	})
	if err != nil {
		return nil, warnings, err
	}
	return r.samples, append(r.describe(), warnings...), nil
}

// sampleReader gathers the rows of a table of samples.
type sampleReader struct {
	opts    SampleOptions
	graph   *graph.Graph
	top     *columns.Table
	columns columns.SampleColumns

	lines     map[string]int // by name, in normal form
	samples   []kv.Sample
	traits    []string // beside samples
	traitless []string
	unknown   []string // samples that are no item
}

func (r *sampleReader) isItem(name string) bool { _, ok := r.graph.Item(name); return ok }

func (r *sampleReader) title(c *columns.Column) string { return r.top.Title(c.At) }

func (r *sampleReader) chooseColumns(t *table.Plain) (err error) {
	if r.top = t.Columns(); r.mistookHeader() {
		first := r.top.Rows[0]
		t.Warnf("header-assumed", "line %d is read as a header; if %s is a sample, say %s",
			first.Number, text.Excerpt(first.Cells[0]), t.Role.Of("header").With(NoHeader))
		r.top = t.TakeFirstRow()
	}
	switch {
	case len(r.top.Rows) == 0:
		return text.Errorf(0, "no-rows", "it has no samples: give a row for each, with the columns item and case")
	case t.Chosen != nil:
		chosen := append(r.top.At(t.Chosen...), nil)
		r.columns = columns.SampleColumns{Item: chosen[0], Trait: chosen[1], Stratum: chosen[2]}
	case len(r.top.All) < 2:
		return r.top.Refuse("one-column", "the table has one column, and needs the item and the trait: "+
			"add the trait, or set %s", t.Role.Of("separator"))
	default:
		r.columns, err = r.top.Samples(r.opts.Trait, r.opts.Stratum)
	}
	return err
}

// mistookHeader reports whether a header such as "strain,case" has passed for data, above values such as "case".
func (r *sampleReader) mistookHeader() bool {
	if r.top.Header.Cells != nil || r.opts.Table.Format.Header != "" || len(r.top.Rows) == 0 {
		return false
	}
	cells := r.top.Rows[0].Cells
	return syntax.Some(cells, func(cell string) bool { return columns.SameHeading(cell, "case") }) &&
		!syntax.Some(cells, r.isItem) && !syntax.HasDigit(cells[0])
}

func (r *sampleReader) add(row columns.Row) error {
	if len(row.Cells) > len(r.top.All) && r.opts.Table.Format.Columns == nil && len(r.top.All) < columns.SampleCells {
		return text.Errorf(row.Number, "too-many-cells", "this row has more cells than the first: "+
			"quote a cell that holds the separator, or set %s", r.top.Role.Of("separator"))
	}
	cell := func(c *columns.Column) string { return strings.Clone(norm.NFC.String(text.Clean(row.Cell(c.At)))) }
	name, trait := cell(r.columns.Item), cell(r.columns.Trait)
	if exact := row.Cell(r.columns.Item.At); exact != name && r.isItem(exact) {
		name = strings.Clone(norm.NFC.String(exact))
	}
	// -9 is PLINK's missing value.
	isEmpty := trait == "" || trait != r.opts.Case && (syntax.IsNotAvailable(trait) || foldTrait(trait) == "-9")
	switch first, repeated := r.lines[name]; {
	case name == "" && isEmpty:
		return nil
	case name == "":
		return text.Errorf(row.Number, "missing-name",
			"the sample has no name in column %s: give it one, or delete the row",
			r.title(r.columns.Item))
	case repeated:
		return text.Errorf(row.Number, "repeated-sample",
			"the sample %s is repeated from line %d: keep one row for each sample", text.Excerpt(name), first)
	}
	if r.lines[name] = row.Number; isEmpty {
		r.traitless = append(r.traitless, name)
		return nil
	}
	if !r.isItem(name) {
		if r.unknown = append(r.unknown, name); r.opts.ItemsAbsent {
			return nil
		}
	}
	sample := kv.Sample{Item: name}
	if c := r.columns.Stratum; c != nil {
		if sample.Stratum = cell(c); sample.Stratum == "" {
			return text.Errorf(row.Number, "missing-stratum",
				"the sample %s has no stratum in column %s: give it one, "+
					"empty its trait to leave it out, or say %s",
				text.Excerpt(name), r.title(c), columns.StratumOption.With(columns.NoStratum))
		}
	}
	r.samples, r.traits = append(r.samples, sample), append(r.traits, trait)
	return nil
}

// usualClasses tells of each usual value of a trait whether it marks a case.
var usualClasses = map[string]bool{
	"1": true, "yes": true, "true": true, "case": true, "0": false, "no": false, "false": false, "control": false,
}

// foldTrait makes the spellings of one value equal. pandas writes a column of whole numbers with gaps as floats.
func foldTrait(value string) string {
	if whole, isFloat := strings.CutSuffix(value, ".0"); isFloat {
		if _, err := strconv.Atoi(whole); err == nil {
			return whole
		}
	}
	return strings.ToLower(norm.NFC.String(value))
}

// classify says which samples are cases, once all the trait's values are known.
func (r *sampleReader) classify() error {
	var values []string
	given, firstLine := r.opts.Case, map[string]int{}
	for i, value := range r.traits {
		folded := foldTrait(value)
		if r.samples[i].Case = usualClasses[folded]; given != "" {
			r.samples[i].Case = folded == foldTrait(given)
		}
		if firstLine[folded] == 0 {
			firstLine[folded], values = r.lines[r.samples[i].Item], append(values, value)
		}
	}
	const code, caseOption = "trait-not-binary", diagnostic.Option("case")
	toDrop := diagnostic.Textf("empty the cells of the samples to leave out; %s picks another column",
		columns.TraitOption)
	odd := slices.IndexFunc(values, func(value string) bool { _, ok := usualClasses[foldTrait(value)]; return !ok })
	switch trait := r.title(r.columns.Trait); {
	case len(values) == 0 || given == "" && odd < 0:
	case given == "":
		remedy := diagnostic.Textf("the column has %s: keep two values and name that of the cases with %s, and %s",
			someNames(values), caseOption, toDrop)
		if len(values) == 2 {
			remedy = diagnostic.Textf("say which are the cases, with %s or %s",
				caseOption.With(values[odd]), caseOption.With(values[1-odd]))
		}
		return text.Errorf(firstLine[foldTrait(values[odd])], code,
			"the value %s in column %s is neither a case nor a control: %s", text.Excerpt(values[odd]), trait, remedy)
	case firstLine[foldTrait(given)] == 0:
		return text.Errorf(0, code, "%s is %s, and column %s has only %s: name one of those, "+
			"or pick another column with %s", caseOption, text.Excerpt(given), trait, someNames(values),
			columns.TraitOption)
	case len(values) > 2:
		return text.Errorf(firstLine[foldTrait(values[2])], code,
			"the value %s is a third in column %s, which has %s: "+
				"keep two values, and %s", text.Excerpt(values[2]), trait, someNames(values), toDrop)
	}
	return nil
}

func (r *sampleReader) refuseIfUntestable() error {
	switch cases, trait := r.cases(), r.title(r.columns.Trait); {
	case len(r.lines) == len(r.traitless):
		return text.Errorf(0, "trait-not-binary", "column %s is empty for every sample: pick another trait with %s",
			trait, columns.TraitOption)
	case len(r.lines) == len(r.traitless)+len(r.unknown):
		return text.Errorf(0, "no-samples-match",
			"its names match no item of the store: column %s has %s, and the store's "+
				"items are %s; use the names of the file that was mined, or pick the columns with %s",
			r.title(r.columns.Item), someNames(r.unknown), someNames(r.itemsWithoutRow()), r.top.Role.Of("columns"))
	case cases == 0 || cases == len(r.samples):
		return text.Errorf(0, "trait-not-binary",
			"the trait in column %s has only one class, with %s: a test needs both",
			trait, r.classSizes())
	}
	return nil
}

// describe says what was read, and what will not count.
func (r *sampleReader) describe() []*Diagnostic {
	strata, oneClass := r.strata()
	division := diagnostic.Plain("one stratum")
	if c, unused := r.columns.Stratum, r.columns.Unused(r.top); c != nil {
		division = diagnostic.Textf("%s by column %s", english.Plural(strata, "stratum", "strata"), r.title(c))
	} else if unused != nil && r.opts.Table.Format.Columns == nil {
		division = diagnostic.Textf("one stratum; %s takes strata from another column: %s",
			columns.StratumOption, r.top.Titles(unused))
	}
	told := []*Diagnostic{
		diagnostic.Notef("samples-read", "samples: %s by column %s, in %s", r.classSizes(), r.title(r.columns.Trait),
			division),
	}
	note := func(code, fate string, names []string, one, many, which string) {
		if len(names) > 0 {
			count := english.Plural(len(names), one, many)
			told = append(told, diagnostic.Notef(code, "%s: %s %s: %s", fate, count, which, someNames(names)))
		}
	}
	note("items-without-row", "left out", r.itemsWithoutRow(), "item", "items", "with no row")
	note("samples-without-trait", "left out", r.traitless, "sample", "samples", "with an empty trait")
	if r.opts.ItemsAbsent {
		note("unknown-samples", "left out", r.unknown, "sample", "samples", "that the item file does not name")
	} else {
		note("unknown-samples", "still counted", r.unknown, "sample", "samples", "that no vertex holds")
	}
	note("one-class-strata", "no evidence", oneClass, "stratum", "strata", "with only one class")
	return told
}

func (r *sampleReader) cases() int {
	return syntax.Count(r.samples, func(s kv.Sample) bool { return s.Case })
}

func (r *sampleReader) classSizes() string {
	return english.Plural(
		r.cases(),
		"case",
		"cases",
	) + " and " + english.Plural(
		len(r.samples)-r.cases(),
		"control",
		"controls",
	)
}

// strata counts them, and names those that lack cases or controls.
func (r *sampleReader) strata() (count int, oneClass []string) {
	firstIsCase, mixed := map[string]bool{}, map[string]bool{}
	for _, sample := range r.samples {
		if isCase, seen := firstIsCase[sample.Stratum]; !seen {
			firstIsCase[sample.Stratum], oneClass = sample.Case, append(oneClass, sample.Stratum)
		} else if isCase != sample.Case {
			mixed[sample.Stratum] = true
		}
	}
	return len(firstIsCase), slices.DeleteFunc(oneClass, func(name string) bool { return mixed[name] })
}

func (r *sampleReader) itemsWithoutRow() (names []string) {
	for item := range uint32(r.graph.NumItems()) {
		if name := r.graph.ItemName(item); r.lines[name] == 0 {
			names = append(names, name)
		}
	}
	return names
}

func someNames(names []string) string {
	if more := len(names) - mostExamples; more > 0 {
		return fmt.Sprintf("%s and %d more", text.Examples(names), more)
	}
	return cmp.Or(text.Examples(names), "none")
}
