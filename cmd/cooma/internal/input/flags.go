package input

import (
	"errors"
	"fmt"
	"path/filepath"
	"strconv"
	"strings"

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
	defer flags.VisitAll(func(f *pflag.Flag) {
		if !others[f.Name] {
			cobra.CheckErr(flags.SetAnnotation(f.Name, inputAnnotation, nil))
		}
	})
	flags.StringVar(&opts.Edges, "edges", "", "the `FILE` of edges, or a graph file with both edges and items; - is standard input")
	flags.StringVar(&opts.Items, "items", "", "the `FILE` that gives each vertex its items; - is standard input")
	cobra.CheckErr(cmd.MarkFlagRequired("edges"))

	cli.AddFormatFlags(cmd, "edges", &opts.EdgeFormat,
		"pairs", "labelled", "sif", "adjacency", "matrix", "mtx", "graphml", "gexf", "gml", "node-link", "string", "biogrid")
	cli.AddFormatFlags(cmd, "items", &opts.ItemFormat, "pairs", "lists", "matrix", "mtx", "json", "gmt", "gaf", "gene2go", "string")
	flags.Lookup("items-columns").Usage = "the columns `A,B` of a vertex and its item, by heading or by number from 1; with more, items are column=value"
	flags.StringArrayVar(&opts.EdgeFormat.Where, "edges-where", nil, "keep the rows of --edges that meet `COND`, such as 'combined_score>=700'; may be repeated")
	flags.StringArrayVar(&opts.ItemFormat.Where, "items-where", nil, "keep the rows of --items that meet `COND`, such as 'category=KEGG'; may be repeated")
	cli.AddChoice(cmd, &opts.ListSeparator, "list-separator", "the `MARK` between items within one cell", "comma", "semicolon", "pipe", "space", "none")
	flags.Var(attributeFlag{opts}, "attribute", "the `NAME` of the node attribute that holds the items; if repeated, items are attribute=value")
	flags.StringVar(&opts.VertexAttribute, "vertex-attribute", "", "the `NAME` of the node attribute that names the vertices")
	flags.Var(optionalFlag[int]{&opts.ItemsFirstVertex, strconv.Atoi}, "items-first-vertex", "rows of --items name no vertex: number them from `N`")
	flags.Var(optionalFlag[float64]{&opts.ItemsAbove, func(text string) (float64, error) { return strconv.ParseFloat(text, 64) }},
		"items-above", "in a matrix of numbers, a vertex holds the items whose value is above `X`")
	flags.StringArrayVar(&opts.ItemsMissing, "items-missing", nil, "a `NAME`, such as NA, that stands for no item; may be repeated")
	flags.IntVar(&opts.MaxHolders, "max-holders", 0, "drop the items that more than `N` vertices hold")
	for _, name := range []string{"edges-where", "items-where", "attribute", "vertex-attribute", "items-first-vertex", "items-above", "items-missing", "max-holders"} {
		cli.CompleteWith(cmd, name)
	}
	cli.GroupHelp(cmd)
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

// attributeFlag may be repeated.
type attributeFlag struct{ opts *ingest.Options }

func (a attributeFlag) Type() string   { return "stringArray" }
func (a attributeFlag) String() string { return a.opts.Attribute }

// GetSlice returns the values, as that of pflag's own lists does.
func (a attributeFlag) GetSlice() []string {
	return append([]string{a.opts.Attribute}, a.opts.MoreAttributes...)
}

func (a attributeFlag) Set(name string) error {
	if a.opts.Attribute == "" {
		a.opts.Attribute = name
	} else {
		a.opts.MoreAttributes = append(a.opts.MoreAttributes, name)
	}
	return nil
}

// inputAnnotation marks the flags that decide what instance is read.
const inputAnnotation = "cooma_input"

// Arguments returns the input flags that the user gave, as words for a command line: the files first, by absolute paths.
func Arguments(cmd *cobra.Command) []string {
	var files, words []string
	cmd.Flags().Visit(func(f *pflag.Flag) {
		if _, ok := f.Annotations[inputAnnotation]; !ok {
			return
		}
		values := []string{f.Value.String()}
		if list, ok := f.Value.(interface{ GetSlice() []string }); ok {
			values = list.GetSlice()
		}
		switch {
		case f.Name == "edges" || f.Name == "items":
			files = append(files, "--"+f.Name, absolutePath(values[0]))
			return
		case f.Value.Type() == "stringSlice":
			values = []string{strings.TrimSuffix(strings.TrimPrefix(f.Value.String(), "["), "]")} // as CSV, which the flag reads
		}
		for _, value := range values {
			words = append(words, "--"+f.Name, value)
		}
	})
	return append(files, words...)
}

func absolutePath(path string) string {
	if absolute, err := filepath.Abs(path); err == nil && path != "-" && path != "" {
		return absolute
	}
	return path
}
