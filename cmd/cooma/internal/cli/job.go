package cli

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/cooma/cooma/checkpoint"
	"github.com/cooma/cooma/graph"
)

// AddJobFlags registers the flags that say what to mine.
func AddJobFlags(cmd *cobra.Command, opts *checkpoint.Options) {
	flags := cmd.Flags()
	flags.IntVar(&opts.MinSize, "min-size", 1, "the fewest vertices in a connector")
	flags.IntVar(&opts.MaxSize, "max-size", 0, "the most vertices in a connector")
	flags.IntVar(&opts.MinItems, "min-items", 1, "the fewest items that a connector shares")
	flags.IntVar(&opts.MinDegree, "min-degree", 0, "the fewest neighbours that each vertex has inside a connector")
	flags.StringVar((*string)(&opts.Connected), "connected", "",
		"a stricter `RULE` for a connector: strong, 2-edge or 2-vertex")
	flags.StringArrayVar(&opts.WithVertices, "with-vertex", nil,
		"only connectors that contain this vertex, by `name`; repeatable")
	flags.StringArrayVar(&opts.WithItems, "with-item", nil,
		"only connectors that share this item, by `name`; repeatable")
	flags.StringVar((*string)(&opts.Algorithm), "algorithm", string(checkpoint.Auto),
		"auto, extcooma, grow, cooma or copine")
	flags.Var(shardFlag{opts}, "shard", "only share K of N, counted from 0")
	CompleteWith(cmd, "connected", string(checkpoint.Strong), string(checkpoint.TwoEdge), string(checkpoint.TwoVertex))
	CompleteWith(cmd, "algorithm", string(checkpoint.Auto), string(checkpoint.ExtCOOMA), string(checkpoint.Grow),
		string(checkpoint.COOMA), string(checkpoint.COPINE))
}

// CheckJob finds, before a long read, the faults in the options that need no graph to show.
func CheckJob(ctx context.Context, opts checkpoint.Options) error {
	opts.WithVertices, opts.WithItems = nil, nil
	_, err := checkpoint.Plan(ctx, new(graph.Builder).Build(), opts)
	return err
}
