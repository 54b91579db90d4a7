package main

import (
	"cmp"
	"context"
	"math"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/cooma/cooma/checkpoint"
	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/ingest"
	"github.com/cooma/cooma/kv"
)

// addJobFlags registers the flags that say what to mine.
func addJobFlags(cmd *cobra.Command, opts *checkpoint.Options) {
	flags := cmd.Flags()
	flags.IntVar(&opts.MinSize, "min-size", 1, "the fewest vertices in a connector")
	flags.IntVar(&opts.MaxSize, "max-size", 0, "the most vertices in a stored connector")
	flags.IntVar(&opts.MinItems, "min-items", 1, "the fewest items that a connector shares")
	flags.IntVar(&opts.MinDegree, "min-degree", 0, "the fewest neighbours that each vertex has inside a connector")
	flags.StringArrayVar(&opts.WithVertices, "with-vertex", nil, "only connectors that contain this vertex, by `name`; repeatable")
	flags.StringArrayVar(&opts.WithItems, "with-item", nil, "only connectors that share this item, by `name`; repeatable")
	flags.StringVar((*string)(&opts.Algorithm), "algorithm", string(checkpoint.ExtCOOMA), "extcooma, cooma or copine")
	flags.Var(shardFlag{opts}, "shard", "only share K of N, counted from 0")
	completeWith(cmd, "algorithm", string(checkpoint.ExtCOOMA), string(checkpoint.COOMA), string(checkpoint.COPINE))
}

// checkJob finds, before a long read, the faults in the options that need no graph to show.
func checkJob(ctx context.Context, opts checkpoint.Options) error {
	opts.WithVertices, opts.WithItems = nil, nil
	_, err := checkpoint.Plan(ctx, new(graph.Builder).Build(), opts)
	return err
}

// readInstance reads the input with progress, and tells what was understood of it.
func readInstance(cmd *cobra.Command, input ingest.Options, m *meter) (*graph.Graph, error) {
	input.Progress = func(p ingest.Progress) {
		m.show(min(float64(p.Done)/float64(cmp.Or(p.Total, math.MaxInt64)), 1), p.Stage)
	}
	g, understood, err := ingest.Read(cmd.Context(), input)
	if m.clear(); err == nil {
		printReport(cmd.ErrOrStderr(), g, understood)
	}
	return g, err
}

// conditions returns the flags that narrowed a store, beyond its two thresholds.
func conditions(info kv.Info) (words []string) {
	if info.MinDegree > 0 {
		words = append(words, "--min-degree", strconv.Itoa(info.MinDegree))
	}
	if info.MaxSize > 0 {
		words = append(words, "--max-size", strconv.Itoa(info.MaxSize))
	}
	for _, name := range info.WithVertices {
		words = append(words, "--with-vertex", name)
	}
	for _, name := range info.WithItems {
		words = append(words, "--with-item", name)
	}
	return words
}
