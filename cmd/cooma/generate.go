package main

import (
	"encoding/json"
	"fmt"
	"io"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/cooma/cooma/cmd/cooma/internal/cli"
	"github.com/cooma/cooma/cmd/cooma/internal/generate"
	"github.com/cooma/cooma/internal/diagnostic"
	"github.com/cooma/cooma/internal/encode"
)

func newGenerateCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "generate random|coauthor|social|map|planted OUT ...",
		Short: "Write a synthetic instance",
		Long:  "Write a seeded synthetic instance as OUT.grh (edges) and OUT.ptn (items).",
		Args:  cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error {
			return cli.UsageErrorf("name a model: random, coauthor, social, map or planted; see cooma generate --help")
		},
	}
	seed := cmd.PersistentFlags().Int64("seed", 1, "the same seed gives the same files")
	cmd.AddCommand(
		newRandomCommand(seed), newCoauthorCommand(seed), newSocialCommand(seed), newMapCommand(seed),
		newPlantedCommand(seed),
	)
	return cmd
}

func newRandomCommand(seed *int64) *cobra.Command {
	return cli.WithArguments(&cobra.Command{
		Use:     "random OUT N Q RHO_E RHO_I",
		Short:   "N vertices and Q items; each edge has chance RHO_E and each holding RHO_I",
		Example: "  cooma generate random dense 300 40 0.75 0.5",
		RunE: func(cmd *cobra.Command, args []string) error {
			var values [4]float64
			for i, most := range [...]float64{1e7, 1e7, 1, 1} {
				value, err := strconv.ParseFloat(args[i+1], 64)
				if values[i] = value; err != nil || !(value >= 0 && value <= most) {
					return cli.UsageErrorf("%q is not a number from 0 to %.0f: the form is %s",
						args[i+1], most, cmd.UseLine())
				}
			}
			return writeInstance(cmd, args[0], func() *generate.Instance {
				return generate.Random(*seed, int(values[0]), int(values[1]), values[2], values[3])
			})
		},
	}, "OUT", "N", "Q", "RHO_E", "RHO_I")
}

func newCoauthorCommand(seed *int64) *cobra.Command {
	cmd := cli.WithArguments(&cobra.Command{
		Use:     "coauthor OUT",
		Short:   "Co-authors and the words of their titles",
		Example: "  cooma generate coauthor quarter --scale 0.25",
	}, "OUT")
	scale := cmd.Flags().Float64("scale", 1, "1 gives 108,030 authors")
	maxWords := cmd.Flags().Int("most-words", 340, "an author retires at this many words")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if !(*scale > 0 && *scale <= 1000) || *maxWords < 1 {
			return cli.UsageErrorf("%s must be above 0 and at most 1000, and %s at least 1",
				diagnostic.Option("scale"), diagnostic.Option("most-words"))
		}
		return writeInstance(cmd, args[0], func() *generate.Instance {
			return generate.Coauthor(*seed, *scale, *maxWords)
		})
	}
	return cmd
}

func newSocialCommand(seed *int64) *cobra.Command {
	return withStreamedModel(&cobra.Command{
		Use:     "social OUT",
		Short:   "Friends and their tastes, with each edge written once",
		Example: "  cooma generate social huge --scale 10",
	}, seed, "1 gives a million people and 8.6 million edges", generate.Social)
}

func newMapCommand(seed *int64) *cobra.Command {
	return withStreamedModel(&cobra.Command{
		Use:     "map OUT",
		Short:   "A grid of places and the discs that cover them, with each edge written once",
		Example: "  cooma generate map grid --scale 0.1",
	}, seed, "1 gives a million places", generate.Map)
}

// withStreamedModel has cmd write a model that is too large to hold.
func withStreamedModel(cmd *cobra.Command, seed *int64, scaleUsage string, model generate.Streamed) *cobra.Command {
	cmd = cli.WithArguments(cmd, "OUT")
	scale := cmd.Flags().Float64("scale", 1, scaleUsage)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if !(*scale > 0 && *scale <= 100) {
			return cli.UsageErrorf("%s must be above 0 and at most 100", diagnostic.Option("scale"))
		}
		return encode.ToFile(args[0]+".grh", func(edges io.Writer) error {
			return encode.ToFile(args[0]+".ptn", func(items io.Writer) error {
				return model(cmd.Context(), *seed, *scale, edges, items)
			})
		})
	}
	return cmd
}

func newPlantedCommand(seed *int64) *cobra.Command {
	var p generate.Planting
	cmd := cli.WithArguments(&cobra.Command{
		Use:     "planted OUT",
		Short:   "A random graph with hidden ISS sets, which OUT.sets.jsonl lists",
		Example: "  cooma generate planted hidden --sets 20",
		RunE: func(cmd *cobra.Command, args []string) error {
			instance, sets, err := generate.Planted(*seed, p)
			if err != nil {
				return cli.UsageError{Cause: err}
			}
			if err := writeInstance(cmd, args[0], func() *generate.Instance { return instance }); err != nil {
				return err
			}
			return encode.ToFile(args[0]+".sets.jsonl", func(w io.Writer) (err error) {
				for i := 0; i < len(sets) && err == nil; i++ {
					err = json.NewEncoder(w).Encode(sets[i])
				}
				return err
			})
		},
	}, "OUT")
	flags := cmd.Flags()
	flags.IntVar(&p.Vertices, "vertices", 100_000, "vertices in the graph")
	flags.IntVar(&p.Edges, "edges", 1_000_000, "edges in the graph")
	flags.IntVar(&p.Items, "items", 100, "distinct items")
	flags.IntVar(&p.ItemsPerVertex, "items-per-vertex", 10, "items of each vertex outside the sets")
	flags.IntVar(&p.Sets, "sets", 10, "ISS sets to plant")
	flags.IntVar(&p.Subgraphs, "subgraphs", 5, "subgraphs in a set")
	flags.IntVar(&p.SubgraphEdges, "subgraph-edges", 7, "edges in a subgraph")
	flags.IntVar(&p.SharedItems, "shared-items", 10, "items that a set shares")
	return cmd
}

// writeInstance runs a model, which a signal may cut short, and writes its two files.
func writeInstance(cmd *cobra.Command, out string, model func() *generate.Instance) error {
	made := make(chan *generate.Instance, 1)
	go func() { made <- model() }()
	select {
	case <-cmd.Context().Done():
		return cmd.Context().Err()
	case instance := <-made:
		if err := encode.ToFile(out+".ptn", instance.WriteItems); err != nil {
			return err
		}
		if err := encode.ToFile(out+".grh", instance.WriteEdges); err != nil {
			return err
		}
		_, err := fmt.Fprintln(cmd.OutOrStdout(), instance.Summary())
		return err
	}
}
