package terminal

import (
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
