package main

import (
	"github.com/spf13/cobra"

	"github.com/cooma/cooma/cmd/cooma/internal/cli"
	"github.com/cooma/cooma/cmd/cooma/internal/labelling"
	"github.com/cooma/cooma/ingest"
	"github.com/cooma/cooma/internal/encode"
	"github.com/cooma/cooma/kv"
)

func newLabelCommand() *cobra.Command {
	vertices, items := ingest.TableOptions{Flag: "--vertices"}, ingest.TableOptions{Flag: "--items"}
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
			return cli.UsageErrorf("name a table of labels with --vertices, --items or both")
		case vertices.Path == "-" && items.Path == "-":
			return cli.UsageErrorf("only one of --vertices and --items can be standard input")
		}
		return labelStore(cmd, args[0], vertices, items)
	}
	return cmd
}

func labelStore(cmd *cobra.Command, dir string, vertices, items ingest.TableOptions) error {
	store, err := kv.Open(cmd.Context(), dir)
	if err != nil {
		return err
	}
	defer cli.CloseQuietly(store)
	g, err := store.Graph()
	if err != nil {
		return err
	}
	var tables [2]labelling.Table
	for i, subject := range []labelling.Subject{
		{File: vertices, One: "vertex", Many: "vertices", Count: g.NumVertices(), Name: g.VertexName, Find: g.Vertex},
		{File: items, One: "item", Many: "items", Count: g.NumItems(), Name: g.ItemName, Find: g.Item},
	} {
		if subject.File.Path == "" {
			continue
		}
		if tables[i], err = labelling.Read(cmd.Context(), subject); err != nil {
			return err
		}
	}
	if err := store.SetLabels(cmd.Context(), tables[0].Labels, tables[1].Labels); err != nil {
		return err
	}
	for _, line := range append(tables[0].Report, tables[1].Report...) {
		cmd.PrintErrln(encode.Printable(line))
	}
	return nil
}
