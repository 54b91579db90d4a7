package overlay

import (
	"context"
	"math"
	"reflect"
	"testing"

	"pgregory.net/rapid"

	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/internal/testkit/oracle"
	"github.com/cooma/cooma/internal/tuning"
	"github.com/cooma/cooma/internal/work"
)

func sample(t rapid.TB, g *graph.Graph, spec work.Spec, settings tuning.Settings, how work.Sampling) (s work.Sample, connectors float64) {
	m, err := newMiner(tuning.With(context.Background(), settings), g, spec)
	if err == nil {
		s, err = m.Sample(context.Background(), how)
	}
	if err != nil {
		t.Fatal(err)
	}
	for _, size := range s.Sizes {
		connectors += size.Mean
	}
	return s, connectors
}

func TestSamplingIsUnbiasedAndSmallTreesAreCounted(t *testing.T) {
	oracle.Check(t, func(t *rapid.T) {
		g := oracle.Draw(t)
		spec, settings := oracle.DrawSpec(t, g), drawSettings(t)
		want, mean := float64(len(oracle.Wanted(g, spec))), 0.0
		const seeds = 6
		for seed := range uint64(seeds) {
			_, n := sample(t, g, spec, settings, work.Sampling{Seed: seed, Trials: 4, Workers: 1})
			mean += n / seeds
		}
		s, counted := sample(t, g, spec, settings, work.Sampling{Trials: 2, Workers: 2, CountUpTo: 1 << 30})
		if math.Abs(mean-want) > 0.15*want+0.5 || counted != want || !s.Exact {
			t.Fatalf("%v on average and %v counted, want %v", mean, counted, want)
		}
	})
}

func TestSamplingAnExponentialTree(t *testing.T) {
	g, how := oracle.Exponential(60), work.Sampling{Trials: 2, Workers: 1, CountUpTo: 1000}
	one, n := sample(t, g, work.Spec{MinItems: 1}, tuning.Default(), how)
	how.Workers = 3
	three, _ := sample(t, g, work.Spec{MinItems: 1}, tuning.Default(), how)
	if ratio := n / (1 << 60); ratio < 1/1.5 || ratio > 1.5 || one.Exact || !reflect.DeepEqual(one, three) {
		t.Fatal(ratio, one.Exact)
	}
}
