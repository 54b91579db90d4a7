package terminal

import (
	"fmt"

	"github.com/cooma/cooma/internal/diagnostic"
	"github.com/cooma/cooma/kv"
)

const (
	minSize  = diagnostic.Option("min-size")
	minItems = diagnostic.Option("min-items")
)

// thresholds returns all the options that decide which of an instance's connectors a store holds.
func thresholds(info kv.Info) diagnostic.Text {
	both := []diagnostic.Text{minSize.With(info.MinSize), minItems.With(info.MinItems)}
	return diagnostic.Join(append(both, conditions(info)...), " ")
}

// conditions returns the options that narrowed a store, beyond its least size and its least number of items.
func conditions(info kv.Info) (options []diagnostic.Text) {
	add := func(option diagnostic.Option, given bool, value any) {
		if given {
			options = append(options, option.With(value))
		}
	}
	add("connected", info.Connected != "", info.Connected)
	add("min-degree", info.MinDegree > 0, info.MinDegree)
	add("max-size", info.MaxSize > 0, info.MaxSize)
	for _, name := range info.WithVertices {
		add("with-vertex", true, name)
	}
	for _, name := range info.WithItems {
		add("with-item", true, name)
	}
	return options
}

// Options returns the flags that say what a store's run mines, as words of a command line.
func Options(info kv.Info) (words []string) {
	options := []diagnostic.Text{
		diagnostic.Option("algorithm").With(info.Algorithm), minSize.With(info.MinSize), minItems.With(info.MinItems),
	}
	if info.Shards > 1 {
		options = append(options, diagnostic.Option("shard").With(fmt.Sprintf("%d/%d", info.Shard, info.Shards)))
	}
	for _, option := range append(options, conditions(info)...) {
		words = append(words, "--"+string(option[0].Option), option[0].Values[0])
	}
	return words
}
