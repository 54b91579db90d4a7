package main

import (
	"context"
	"strings"

	"github.com/spf13/cobra"

	"github.com/cooma/cooma/cmd/cooma/internal/cli"
	"github.com/cooma/cooma/cmd/cooma/internal/terminal"
	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/ingest"
	"github.com/cooma/cooma/internal/diagnostic"
	"github.com/cooma/cooma/kv"
)

const (
	verticesOption diagnostic.Option = "vertices"
	itemsOption    diagnostic.Option = "items"
)

func newLabelCommand() *cobra.Command {
	vertices, items := ingest.TableOptions{Flag: string(verticesOption)}, ingest.TableOptions{Flag: string(itemsOption)}
	cmd := cli.WithArguments(&cobra.Command{
		Use:   "label STORE [--vertices FILE] [--items FILE]",
		Short: "Give readable names to a store's vertices and items",
		Long: `Read a table of names and labels. Tables, drawings and the explorer then show the labels,
data files add them, and lookups take either. A file replaces all labels of its kind, and
changes no connector. In a wider table, the columns are found by the store's names and by
the headings. An OBO file labels terms; a GAF and STRING's protein.info label genes.`,
		Example: `  cooma label run.cooma --vertices protein.info.txt.gz --items go-basic.obo
  cooma label run.cooma --vertices pages.csv --vertices-columns id,page_name --items words.tsv`,
	}, "STORE")
	for name, table := range map[string]*ingest.TableOptions{"vertices": &vertices, "items": &items} {
		cmd.Flags().StringVar(&table.Path, name, "", "the `FILE` that labels the "+name+"; - is standard input")
		cli.MarkFiles(cmd, name)
		cli.AddFormatFlags(cmd, name, &table.Format)
		cobra.CheckErr(cmd.Flags().MarkHidden(name + "-layout"))
	}
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		switch {
		case vertices.Path == "" && items.Path == "":
			return cli.UsageErrorf("name a table of labels with %s, %s or both", verticesOption, itemsOption)
		case vertices.Path == "-" && items.Path == "-":
			return cli.UsageErrorf("only one of %s and %s can be standard input", verticesOption, itemsOption)
		}
		return labelStore(cmd, args[0], vertices, items)
	}
	return cmd
}

func labelStore(cmd *cobra.Command, dir string, vertices, items ingest.TableOptions) error {
	store, err := cli.OpenStore(cmd, dir)
	if err != nil {
		return err
	}
	defer cli.CloseQuietly(store)
	g, err := store.Graph()
	if err != nil {
		return err
	}
	var lists [2]kv.LabelList
	var told []*diagnostic.Diagnostic
	for i, kind := range []struct {
		file ingest.TableOptions
		read func(context.Context, ingest.TableOptions, *graph.Graph) ([]string, []*ingest.Diagnostic, error)
	}{{vertices, ingest.ReadVertexLabels}, {items, ingest.ReadItemLabels}} {
		if kind.file.Path == "" {
			continue
		}
		labels, more, err := kind.read(cmd.Context(), kind.file, g)
		if err != nil {
			return err
		}
		input := cli.GivenFlags(cmd, func(name string) bool { return strings.HasPrefix(name, kind.file.Flag) })
		lists[i], told = kv.LabelList{Labels: labels, Input: input}, append(told, more...)
	}
	if err := store.SetLabelsFrom(cmd.Context(), lists[0], lists[1]); err != nil {
		return err
	}
	for _, d := range told {
		if d.Severity == diagnostic.Note {
			terminal.TellAs(cmd, d, "%s")
		} else {
			terminal.Tell(cmd, d)
		}
	}
	return nil
}
