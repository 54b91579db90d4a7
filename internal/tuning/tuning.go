// Package tuning holds the sizes at which the program changes method. None of
// them changes what is mined. Tests shrink them, through the context, so that small
// graphs take the paths that only large ones otherwise reach.
package tuning

import (
	"context"
	"math"
	"runtime"
	"time"
)

// Settings are the tunable sizes.
type Settings struct {
	WordWidth   int // the most vertices that are overlaid as single words; at most 64
	MatrixWidth int // the most that are overlaid as bit matrices
	PathWords   int // what the wide overlays on a path of the search may take, if the graph is smaller
	Workers     int // that prepare a search, or sample it
	DenseBases  int // the most base connectors that are kept as bits by vertex, and not in lists
	RowWords    int // growth keeps all items as bits if that takes this many words, for each 32 items of a mean vertex
	HubDegree   int // the fewest neighbours, or base connectors, that make a vertex a hub

	Quantum       int           // steps that a worker takes before it shares a task
	BlockSpacing  time.Duration // blocks that end this soon after a checkpoint share the next one
	ForecastAfter time.Duration // how long a search runs before it is sampled
	SamplingSteps float64       // the most that an estimate takes for a finer sample, or to count a search instead

	PieceBytes   int // a piece of the stored instance is closed at this size
	KeptValues   int // the most vertices and held items that stay in memory for the index, and are not read again
	WideSize     int // the fewest vertices in a connector that is stored as a bitmap, however small the graph
	ShardFanIn   int // the most shards that are open at once
	PageBytes    int // a page is closed at this size
	SegmentPages int // pages in one segment of the index; less than 65,536
	BufferBytes  int // the most that is sorted at once
	StepBytes    int // input to one part of a merge
	FanIn        int // the most runs that are merged at once
}

// Default returns the settings of real runs.
func Default() Settings {
	return Settings{
		WordWidth:     64,
		MatrixWidth:   1024,
		PathWords:     8 << 20,
		Workers:       runtime.GOMAXPROCS(0),
		DenseBases:    math.MaxInt,
		RowWords:      2,
		HubDegree:     256,
		Quantum:       8192,
		BlockSpacing:  500 * time.Millisecond,
		PieceBytes:    4 << 10,
		KeptValues:    1 << 19,
		WideSize:      128,
		ShardFanIn:    64,
		ForecastAfter: 1500 * time.Millisecond,
		SamplingSteps: 4e9,
		PageBytes:     16 << 10,
		SegmentPages:  1024,
		BufferBytes:   64 << 20,
		StepBytes:     24 << 20,
		FanIn:         512,
	}
}

type key struct{}

// With returns a context under which the program uses s.
func With(ctx context.Context, s Settings) context.Context { return context.WithValue(ctx, key{}, s) }

// From returns the settings in force under ctx.
func From(ctx context.Context) Settings {
	if s, ok := ctx.Value(key{}).(Settings); ok {
		return s
	}
	return Default()
}
