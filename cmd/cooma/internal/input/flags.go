package input

import (
	"errors"
	"fmt"
	"strconv"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/cooma/cooma/cmd/cooma/internal/cli"
	"github.com/cooma/cooma/ingest"
)

// AddFlags registers the flags that name the input files and overrule detection.
func AddFlags(cmd *cobra.Command, opts *ingest.Options) {
	flags := cmd.Flags()
	others := map[string]bool{}
	flags.VisitAll(func(f *pflag.Flag) { others[f.Name] = true })
	addFileFlags(cmd, opts)
	addLayoutFlags(cmd, opts)
	addFilterFlags(cmd, opts)
	addJoinFlags(cmd, opts)
	cli.GroupHelp(cmd)
	flags.VisitAll(func(f *pflag.Flag) {
		if !others[f.Name] {
			cobra.CheckErr(flags.SetAnnotation(f.Name, inputAnnotation, nil))
		}
	})
}

func addFileFlags(cmd *cobra.Command, opts *ingest.Options) {
	flags := cmd.Flags()
	flags.Var(repeatedFlag{&opts.Edges, &opts.MoreEdges}, "edges",
		"a `FILE` or folder of edges, a graph file or a store; repeatable")
	flags.Var(repeatedFlag{&opts.Items, &opts.MoreItems}, "items",
		"a `FILE`, folder or store that gives vertices items; repeatable")
	flags.Var(fromFlag{&opts.From, flags.Lookup("edges")}, "from",
		"a `STORE` that gives both edges and items, and its labels")
	cli.MarkFiles(cmd, "edges", "items", "from")
	cobra.CheckErr(cmd.MarkFlagRequired("edges"))

	// The store only records this one, among its input flags, where the Python package looks for it.
	flags.String("id-types", "", "the types `VERTICES,ITEMS` that the names had in Python")
	cobra.CheckErr(flags.MarkHidden("id-types"))
	completeWithNothing(cmd, "id-types")
}

func addLayoutFlags(cmd *cobra.Command, opts *ingest.Options) {
	flags := cmd.Flags()
	cli.AddFormatFlags(cmd, "edges", &opts.EdgeFormat,
		"pairs", "labelled", "sif", "adjacency", "matrix", "mtx", "graphml", "gexf", "gml", "node-link", "json", "gfa",
		"string", "biogrid", "mitab", "exact")
	cli.AddFormatFlags(cmd, "items", &opts.ItemFormat,
		"pairs", "lists", "sets", "matrix", "mtx", "json", "gmt", "gmx", "gaf", "gene2go",
		"string", "gct", "pcl", "roary", "pyseer", "exact")
	flags.Lookup("items-columns").Usage = "the columns `A,B` of a vertex and its item, " +
		"by heading or by number from 1; with more, items are column=value"
	cli.AddChoice(cmd, &opts.ListSeparator, "list-separator", "the `MARK` between items within one cell",
		"comma", "semicolon", "pipe", "space", "newline", "none")
	flags.Var(repeatedFlag{&opts.Attribute, &opts.MoreAttributes}, "attribute",
		"the `NAME` of the node attribute that holds the items; if repeated, items are attribute=value")
	flags.StringVar(&opts.VertexAttribute, "vertex-attribute", "",
		"the `NAME` of the node attribute that names the vertices")
	flags.Var(optionalFlag[int]{&opts.ItemsFirstVertex, strconv.Atoi}, "items-first-vertex",
		"rows of --items name no vertex: number them from `N`")
	completeWithNothing(cmd, "attribute", "vertex-attribute", "items-first-vertex")
}

func addFilterFlags(cmd *cobra.Command, opts *ingest.Options) {
	flags := cmd.Flags()
	flags.StringArrayVar(&opts.EdgeFormat.Where, "edges-where", nil,
		"keep the rows of --edges that meet `COND`, such as 'combined_score>=700'; repeatable")
	flags.StringArrayVar(&opts.ItemFormat.Where, "items-where", nil,
		"keep the rows of --items that meet `COND`, such as 'category=KEGG'; repeatable")
	parseFloat := func(text string) (float64, error) { return strconv.ParseFloat(text, 64) }
	flags.Var(optionalFlag[float64]{&opts.ItemsAbove, parseFloat}, "items-above",
		"in a matrix of numbers, a vertex holds the items whose value is above `X`")
	flags.StringArrayVar(&opts.ItemsMissing, "items-missing", nil,
		"a `NAME`, such as NA, that stands for no item; repeatable")
	flags.BoolVar(&opts.Mutual, "mutual", false, "keep only the edges that are given in both directions")
	flags.BoolVar(&opts.ItemsAbsent, "items-absent", false,
		"give each vertex of --items the items that it lacks, as bacterial GWAS does")
	flags.BoolVar(&opts.DropIsolated, "drop-isolated", false, "drop the vertices that have no edge")
	flags.IntVar(&opts.MaxHolders, "max-holders", 0, "drop the items that more than `N` vertices hold")
	completeWithNothing(cmd, "edges-where", "items-where", "items-above", "items-missing", "max-holders")
}

func addJoinFlags(cmd *cobra.Command, opts *ingest.Options) {
	flags := cmd.Flags()
	flags.StringVar(&opts.EdgesStrip, "edges-strip", "",
		"remove what `REGEXP` matches from the vertices of --edges, such as '^9606\\.'")
	flags.StringVar(&opts.ItemsStrip, "items-strip", "",
		"remove what `REGEXP` matches from the vertices of --items, such as '\\.\\d+$'")
	flags.IntVar(&opts.ItemsOffset, "items-offset", 0, "add `N` to the vertices of --items, which are numbers")
	completeWithNothing(cmd, "edges-strip", "items-strip", "items-offset")

	flags.StringVar(&opts.Aliases, "aliases", "",
		"a `FILE` whose rows rename the vertices of --items to those of --edges")
	cli.MarkFiles(cmd, "aliases")
	cli.AddFormatFlags(cmd, "aliases", &opts.AliasFormat)
	cobra.CheckErr(flags.MarkHidden("aliases-layout"))
	flags.Lookup("aliases-columns").Usage = "the columns `A,B` of --aliases that join --items and --edges, " +
		"by heading or by number from 1"
}

// completeWithNothing keeps the shell from offering file names for these flags.
func completeWithNothing(cmd *cobra.Command, names ...string) {
	for _, name := range names {
		cli.CompleteWith(cmd, name)
	}
}

// fromFlag names a store, and so lifts the need for --edges.
type fromFlag struct {
	store *string
	edges *pflag.Flag
}

func (f fromFlag) Type() string   { return "string" }
func (f fromFlag) String() string { return *f.store }

func (f fromFlag) Set(store string) error {
	*f.store = store
	delete(f.edges.Annotations, cobra.BashCompOneRequiredFlag)
	return nil
}

// optionalFlag is a number for which 0 is not the same as none.
type optionalFlag[T int | float64] struct {
	value **T
	parse func(string) (T, error)
}

func (o optionalFlag[T]) Type() string { return "number" }

func (o optionalFlag[T]) String() string {
	if *o.value == nil {
		return ""
	}
	return fmt.Sprint(**o.value)
}

func (o optionalFlag[T]) Set(text string) error {
	value, err := o.parse(text)
	if err != nil {
		return errors.New("give a number")
	}
	*o.value = &value
	return nil
}

// repeatedFlag fills a pair of fields: one for its first value, and one for the others.
type repeatedFlag struct {
	first *string
	more  *[]string
}

func (r repeatedFlag) Type() string   { return "stringArray" }
func (r repeatedFlag) String() string { return *r.first }

// GetSlice returns the values, as that of pflag's own lists does.
func (r repeatedFlag) GetSlice() []string { return append([]string{*r.first}, *r.more...) }

func (r repeatedFlag) Set(value string) error {
	if *r.first == "" {
		*r.first = value
	} else {
		*r.more = append(*r.more, value)
	}
	return nil
}
