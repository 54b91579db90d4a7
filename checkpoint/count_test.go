package checkpoint

import (
	"context"
	"errors"
	"math"
	"reflect"
	"testing"

	"github.com/cooma/cooma/internal/strata"
	"github.com/cooma/cooma/internal/testkit/oracle"
	"github.com/cooma/cooma/internal/tuning"
	"github.com/cooma/cooma/internal/work"
	"github.com/cooma/cooma/overlay"
)

func TestACountInTurnsIsExactAndTheSameForAnyWorkers(t *testing.T) {
	settings := tuning.Default()
	settings.MatrixWidth = 70 // so that some connectors come as bits
	m, err := overlay.NewMiner(tuning.With(t.Context(), settings), oracle.Random(1, 150, 22, 0.3, 0.65), work.Spec{})
	if err != nil {
		t.Fatal(err)
	}
	all, _ := oracle.Drive(m, 0, 0)
	want := float64(len(all))
	var samples []work.Sample
	for _, workers := range []int{1, 5} {
		c := newCounter(m, workers, prices{connector: 1})
		defer c.close()
		for _, limit := range []float64{0, want / 3, want - 1, want} {
			if ended, err := c.advance(t.Context(), limit); ended != (limit == want) || err != nil {
				t.Fatalf("at %v of %v connectors: ended %v, %v", limit, want, ended, err)
			}
		}
		samples = append(samples, strata.Exact(c.counts))
	}
	if got, _, _ := samples[0].Totals(0); got != want || want < 5e4 || !reflect.DeepEqual(samples[0], samples[1]) {
		t.Fatalf("%v connectors, want %v, and the same from five workers", got, want)
	}
}

func TestACountStopsInAnExponentialTree(t *testing.T) {
	m, err := overlay.NewMiner(t.Context(), oracle.Exponential(70), work.Spec{})
	if err != nil {
		t.Fatal(err)
	}
	c := newCounter(m, 3, prices{poll: 1})
	defer c.close()
	if ended, err := c.advance(t.Context(), 1e5); ended || err != nil {
		t.Fatal(ended, err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	go cancel()
	if ended, err := c.advance(ctx, math.Inf(1)); ended || !errors.Is(err, context.Canceled) {
		t.Fatal(ended, err)
	}
}
