package main

import (
	"fmt"
	"io"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/ingest"
)

// addInputFlags registers the flags that name the input files and overrule detection.
func addInputFlags(cmd *cobra.Command, opts *ingest.Options) {
	flags := cmd.Flags()
	others := map[string]bool{}
	flags.VisitAll(func(f *pflag.Flag) { others[f.Name] = true })
	defer flags.VisitAll(func(f *pflag.Flag) {
		if !others[f.Name] {
			cobra.CheckErr(flags.SetAnnotation(f.Name, inputAnnotation, nil))
		}
	})
	flags.StringVar(&opts.Edges, "edges", "", "the `FILE` of edges, or GraphML with both edges and items; - is standard input")
	flags.StringVar(&opts.Items, "items", "", "the `FILE` that gives each vertex its items; - is standard input")
	cobra.CheckErr(cmd.MarkFlagRequired("edges"))

	addInputFormatFlags(cmd, "edges", &opts.EdgeFormat, "pairs", "labelled", "sif", "adjacency", "mtx", "graphml")
	addInputFormatFlags(cmd, "items", &opts.ItemFormat, "pairs", "lists", "matrix", "mtx", "json")
	addInputChoice(cmd, &opts.ListSeparator, "list-separator", "the `MARK` between items within one cell", "comma", "semicolon", "pipe", "space", "none")
	flags.StringVar(&opts.Attribute, "attribute", "", "the `NAME` of the GraphML node attribute that holds the items")
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc("attribute", cobra.NoFileCompletions))
}

// inputAnnotation marks the flags that decide what instance is read.
const inputAnnotation = "cooma_input"

// inputArguments returns the input flags that the user gave, as words for a command line: the files first, by absolute paths.
func inputArguments(cmd *cobra.Command) []string {
	var files, words []string
	cmd.Flags().Visit(func(f *pflag.Flag) {
		if _, ok := f.Annotations[inputAnnotation]; !ok {
			return
		}
		values := []string{f.Value.String()}
		if list, ok := f.Value.(pflag.SliceValue); ok {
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

func addInputFormatFlags(cmd *cobra.Command, file string, format *ingest.Format, layouts ...string) {
	of := " of --" + file
	addInputChoice(cmd, (*string)(&format.Layout), file+"-layout", "the `LAYOUT`"+of, layouts...)
	addInputChoice(cmd, (*string)(&format.Header), file+"-header", "`WHETHER` the first row"+of+" is a header", "yes", "no")
	addInputChoice(cmd, &format.Separator, file+"-separator", "the `MARK` between the cells"+of, "comma", "semicolon", "tab", "space", "pipe")
	addInputChoice(cmd, &format.Encoding, file+"-encoding", "the encoding"+of+", by any web `NAME`", "utf-8", "utf-16le", "windows-1252", "shift_jis")
	cmd.Flags().StringSliceVar(&format.Columns, file+"-columns", nil, "the two columns `A,B`"+of+" to read, by heading or by number from 1")
	cmd.Flags().IntVar(&format.Skip, file+"-skip", 0, "pass over the first `N` lines"+of)
	for _, name := range []string{file + "-columns", file + "-skip"} {
		cobra.CheckErr(cmd.RegisterFlagCompletionFunc(name, cobra.NoFileCompletions))
	}
}

func addInputChoice(cmd *cobra.Command, value *string, name, usage string, choices ...string) {
	cmd.Flags().StringVar(value, name, "", usage+": "+strings.Join(choices, ", "))
	completeWith(cmd, name, choices...)
}

// printReport tells what was understood of the input.
func printReport(w io.Writer, g *graph.Graph, report ingest.Report) {
	lines := []string{"edges: " + describeInputFile(report.Edges)}
	if report.Items.Name != "" {
		lines = append(lines, "items: "+describeInputFile(report.Items))
	}
	lines = append(lines, fmt.Sprintf("read: %s, %s, %s",
		inputCount{g.NumVertices(), "vertex", "vertices"}, inputCount{g.NumEdges(), "edge", "edges"}, inputCount{g.NumItems(), "item", "items"}))
	lines = appendInputCounts(lines, "folded: ",
		inputCount{report.RepeatedEdges, "repeated or reversed edge", "repeated or reversed edges"},
		inputCount{report.Loops, "loop", "loops"},
		inputCount{report.RepeatedItems, "repeated item", "repeated items"})
	lines = appendInputCounts(lines, "unmatched but kept: ",
		inputCount{report.OnlyInEdges, "vertex only in the edge file", "vertices only in the edge file"},
		inputCount{report.OnlyInItems, "vertex only in the item file", "vertices only in the item file"})
	for _, warning := range report.Warnings {
		lines = append(lines, "warning: "+warning)
	}
	_, _ = fmt.Fprintln(w, strings.Join(lines, "\n")) // a notice that cannot be shown is no reason to stop
}

type inputCount struct {
	n         int
	one, many string
}

func (c inputCount) String() string {
	if c.n == 1 {
		return "1 " + c.one
	}
	return strconv.Itoa(c.n) + " " + c.many
}

// appendInputCounts adds a line of the counts that are not zero, if there are any.
func appendInputCounts(lines []string, label string, counts ...inputCount) []string {
	var shown []string
	for _, c := range counts {
		if c.n > 0 {
			shown = append(shown, c.String())
		}
	}
	if shown == nil {
		return lines
	}
	return append(lines, label+strings.Join(shown, ", "))
}

func describeInputFile(file ingest.FileReport) string {
	facts := []string{"layout " + string(file.Layout)}
	add := func(applies bool, fact string) {
		if applies {
			facts = append(facts, fact)
		}
	}
	add(file.Compression != "", file.Compression)
	add(file.Encoding != "utf-8", file.Encoding)
	add(file.Separator != "", file.Separator+"-separated")
	add(file.ListSeparator != "", file.ListSeparator+"-separated lists")
	add(len(file.Titles) > 0, "title "+quoteInputNames(file.Titles))
	add(len(file.Header) > 0, "header "+quoteInputNames(file.Header))
	add(len(file.Header) == 0 && file.Separator != "", "no header")
	add(file.Attribute != "", fmt.Sprintf("items from %q", file.Attribute))
	if len(file.Columns) == 2 {
		facts = append(facts, fmt.Sprintf("columns %d and %d", file.Columns[0], file.Columns[1]))
	}
	return fmt.Sprintf("%q: %s", file.Name, strings.Join(facts, ", "))
}

func quoteInputNames(names []string) string {
	const most = 5
	if len(names) > most {
		return fmt.Sprintf("%.40q and more", names[:most])
	}
	return fmt.Sprintf("%.40q", names)
}
