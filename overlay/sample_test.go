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

func sample(t rapid.TB, g *graph.Graph, spec work.Spec, settings tuning.Settings, how work.Sampling) (finest work.Sample) {
	m, err := newMiner(tuning.With(context.Background(), settings), g, spec)
	if err != nil {
		t.Fatal(err)
	}
	how.Budget = math.Inf(1)
	for finest, err = range m.Samples(context.Background(), how) {
		if err != nil {
			t.Fatal(err)
		}
	}
	return finest
}

func connectorsOf(s work.Sample) float64 {
	n, _, _ := s.Totals(0)
	return n
}

func TestSamplingIsUnbiased(t *testing.T) {
	oracle.Check(t, func(t *rapid.T) {
		g := oracle.Draw(t)
		spec, settings := oracle.DrawSpec(t, g), drawSettings(t)
		want, mean := float64(len(oracle.Wanted(g, spec))), 0.0
		const seeds = 6
		for seed := range uint64(seeds) {
			s := sample(t, g, spec, settings, work.Sampling{Seed: seed, Workers: 1})
			mean += connectorsOf(s) / seeds
		}
		if math.Abs(mean-want) > 0.15*want+0.5 {
			t.Fatalf("%v on average, want %v", mean, want)
		}
	})
}

func TestSamplingAnExponentialTree(t *testing.T) {
	g := oracle.Exponential(60)
	one := sample(t, g, work.Spec{MinItems: 1}, tuning.Default(), work.Sampling{Workers: 1})
	three := sample(t, g, work.Spec{MinItems: 1}, tuning.Default(), work.Sampling{Workers: 3})
	if ratio := connectorsOf(one) / (1 << 60); ratio < 1/1.5 || ratio > 1.5 || !reflect.DeepEqual(one, three) {
		t.Fatal(ratio)
	}
}
