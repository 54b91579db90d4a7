package overlay

import (
	"context"
	"errors"
	"math"
	"reflect"
	"testing"

	"pgregory.net/rapid"

	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/internal/strata"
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

func TestACountInTurnsIsExactAndTheSameForAnyWorkers(t *testing.T) {
	g, spec := oracle.Random(1, 150, 22, 0.3, 0.65), work.Spec{MinItems: 1}
	settings := tuning.Default()
	settings.MatrixWidth = 70 // so that some connectors come as bits
	m, err := newMiner(tuning.With(t.Context(), settings), g, spec)
	if err != nil {
		t.Fatal(err)
	}
	want := float64(len(mine(t, g, spec, settings, 0)))
	var samples []work.Sample
	for _, workers := range []int{1, 5} {
		counter := strata.NewCounter(m, workers, strata.Prices{Connector: 1})
		defer counter.Close()
		for _, limit := range []float64{0, want / 3, want - 1, want} {
			if ended, err := counter.Advance(t.Context(), limit); ended != (limit == want) || err != nil {
				t.Fatalf("at %v of %v connectors: ended %v, %v", limit, want, ended, err)
			}
		}
		samples = append(samples, counter.Sample())
	}
	if got := connectorsOf(samples[0]); got != want || want < 5e4 || !reflect.DeepEqual(samples[0], samples[1]) {
		t.Fatalf("%v connectors, want %v, and the same from five workers", got, want)
	}
}

func TestACountStopsInAnExponentialTree(t *testing.T) {
	m, err := newMiner(t.Context(), oracle.Exponential(70), work.Spec{})
	if err != nil {
		t.Fatal(err)
	}
	counter := strata.NewCounter(m, 3, strata.Prices{Poll: 1})
	defer counter.Close()
	if ended, err := counter.Advance(t.Context(), 1e5); ended || err != nil {
		t.Fatal(ended, err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	go cancel()
	if ended, err := counter.Advance(ctx, math.Inf(1)); ended || !errors.Is(err, context.Canceled) {
		t.Fatal(ended, err)
	}
}

func TestSamplingAnExponentialTree(t *testing.T) {
	g := oracle.Exponential(60)
	one := sample(t, g, work.Spec{MinItems: 1}, tuning.Default(), work.Sampling{Workers: 1})
	three := sample(t, g, work.Spec{MinItems: 1}, tuning.Default(), work.Sampling{Workers: 3})
	if ratio := connectorsOf(one) / (1 << 60); ratio < 1/1.5 || ratio > 1.5 || !reflect.DeepEqual(one, three) {
		t.Fatal(ratio)
	}
}
