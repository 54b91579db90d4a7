package grow

import (
	"math"
	"reflect"
	"testing"

	"github.com/cooma/cooma/internal/testkit/oracle"
	"github.com/cooma/cooma/internal/tuning"
	"github.com/cooma/cooma/internal/work"
)

func TestASampleIsCloseAndTheSameForAnyWorkers(t *testing.T) {
	g, withoutRows := oracle.Random(1, 1500, 80, 0.004, 0.4), tuning.Default()
	withoutRows.RowWords = 0
	for _, settings := range []tuning.Settings{tuning.Default(), withoutRows} {
		for _, spec := range []work.Spec{{MinItems: 6}, {MinItems: 1, MaxSize: 3}} {
			m := prepare(t, g, spec, settings).(work.Sampler)
			samples := func(workers int) (all []work.Sample) {
				for s, err := range m.Samples(t.Context(), work.Sampling{Seed: 1, Budget: math.Inf(1), Workers: workers}) {
					if err != nil {
						t.Fatal(err)
					}
					all = append(all, s)
				}
				return all
			}
			one, want := samples(1), float64(count(m).connectors)
			if got, _, _ := one[len(one)-1].Totals(0); got < want/1.2 || got > want*1.2 || !reflect.DeepEqual(one, samples(3)) {
				t.Errorf("%+v: %v connectors, want %v, and the same from three workers", spec, got, want)
			}
		}
	}
}
