package kv_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strconv"
	"testing"

	"github.com/cockroachdb/pebble/v2/vfs"
	"pgregory.net/rapid"

	"github.com/cooma/cooma/checkpoint"
	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/internal/disk"
	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/internal/testkit/oracle"
	"github.com/cooma/cooma/kv"
)

// drawStudy makes a graph in which some vertices go with a trait, and samples that are not quite its items.
func drawStudy(t *rapid.T) (*graph.Graph, kv.Trait) {
	rng := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
	items := rapid.SampledFrom([]int{30, 12, 64, 150, 5, 300}).Draw(t, "items")
	strata := rapid.SampledFrom([]int{1, 2, 5, items / 2}).Draw(t, "strata")
	caseChance, gapChance := rapid.SampledFrom([]float64{0.5, 0.15, 0.8}).Draw(t, "cases"), rapid.SampledFrom([]float64{0, 0.3}).Draw(t, "gaps")
	trait := kv.Trait{Alpha: rapid.SampledFrom([]float64{0.05, 0.5, 0.001}).Draw(t, "alpha")}
	trait.Test = rapid.SampledFrom([]kv.Test{"", kv.TestExact, kv.TestChi2}).Draw(t, "test")
	isCase := make([]bool, items+3) // no vertex holds the last
	for item := range isCase {
		if isCase[item] = item == 0 || (item > 1 && rng.Float64() < caseChance); item < 2 || rng.Float64() >= gapChance {
			trait.Samples = append(trait.Samples, kv.Sample{Item: "i" + strconv.Itoa(item), Case: isCase[item], Stratum: strconv.Itoa(rng.IntN(strata))})
		}
	}
	chances := make([]map[bool]float64, rapid.IntRange(1, 9).Draw(t, "vertices"))
	for v := range chances {
		chances[v] = map[bool]float64{true: rng.Float64(), false: rng.Float64()}
	}
	return oracle.Build(len(chances), items, func(int, int) bool { return rng.IntN(2) == 0 },
		func(v, item int) bool { return v+item == 0 || rng.Float64() < chances[v][isCase[item]] }), trait
}

func TestAssociationsMatchTheDefinition(t *testing.T) {
	rows := 0
	oracle.Check(t, func(t *rapid.T) {
		g, trait := drawStudy(t)
		sometimes := rapid.SampledFrom([]int{0, 0, 1, 2, 3})
		g, rule := drawRule(t, g)
		store := mined(tiny(), t, g, checkpoint.Options{
			MinItems: sometimes.Draw(t, "min items"), MinSize: sometimes.Draw(t, "min size"),
			MaxSize: 3 * sometimes.Draw(t, "max size"), Connected: rule,
		})
		defer store.Close()
		overlap := rapid.SampledFrom([]*float64{nil, nil, new(0.5), new(0.0)}).Draw(t, "overlap")
		rows += checkAssociation(t, store, trait, kv.Filter{Limit: sometimes.Draw(t, "limit"), MaxOverlap: overlap})
	})
	if rows == 0 {
		t.Error("no connector was ever significant")
	}
}

func alternating(items int) kv.Trait {
	trait := kv.Trait{Alpha: 0.05}
	for item := range items {
		trait.Samples = append(trait.Samples, kv.Sample{Item: "i" + strconv.Itoa(item), Case: item%2 == 0})
	}
	return trait
}

func TestAssociationsOfWideConnectors(t *testing.T) {
	g := oracle.Path(600, 130, func(v, item int) bool { return item%2 == 0 && item > 8 || v != 250+25*(item%14) })
	store := mined(tiny(), t, g, checkpoint.Options{MinItems: 1})
	defer store.Close()
	if checkAssociation(t, store, alternating(130), kv.Filter{}) == 0 {
		t.Error("no connector is significant")
	}
}

func TestAssociationsInFormat1(t *testing.T) {
	store, err := kv.Open(context.Background(), "testdata/format1/finished")
	if err != nil {
		t.Fatal(err)
	}
	defer store.Close()
	trait := alternating(40)
	trait.Test = kv.TestChi2
	for i := range trait.Samples {
		trait.Samples[i].Case = i == 0 || i == 3 || i == 4
	}
	if checkAssociation(t, store, trait, kv.Filter{}) == 0 {
		t.Error("no connector is significant")
	}
}

func TestTheAdvisedMinItemsLosesNothing(t *testing.T) {
	oracle.Check(t, func(t *rapid.T) {
		g, trait := drawStudy(t)
		g, rule := drawRule(t, g)
		outcome := func(minItems int) (string, int) {
			opts := checkpoint.Options{MinItems: minItems, Connected: rule}
			store := mined(disk.With(context.Background(), vfs.NewMem()), t, g, opts)
			defer store.Close()
			result, findings := associated(t, store, trait, kv.Filter{})
			return fmt.Sprint(result.K, result.Testable, findings), result.SafeMinItems
		}
		want, fromAll := outcome(1)
		_, fromPart := outcome(rapid.IntRange(2, 2+g.NumItems()/2).Draw(t, "min items"))
		for _, advised := range []int{fromAll, fromPart} {
			if advised == 0 {
				advised = g.NumItems() + 1
			}
			if got, next := outcome(advised); got != want || (next > 0 && next < advised) {
				t.Fatalf("with %d items: %s, and then the advice is %d; with 1: %s", advised, got, next, want)
			}
		}
	})
}

// A store of absences must give what counting the carriers of any vertex gives.
func TestAbsentItemsCountCarriers(t *testing.T) {
	const vertices, items = 4, 60
	carries := func(v, item int) bool { return item > 0 && item%2 == 0 && item%(3+v) == 0 || item == 2*v+1 }
	g := oracle.Path(vertices, items, func(v, item int) bool { return !carries(v, item) })
	flat.Of(g).ItemsAbsent = true
	store := mined(tiny(), t, g, checkpoint.Options{MinItems: 1})
	defer store.Close()
	_, findings := associated(t, store, alternating(items), kv.Filter{})
	for _, found := range findings {
		carriers := map[bool]int{}
		for item := range items {
			if slices.ContainsFunc(found.Vertices, func(v string) bool { return carries(int(v[1]-'0'), item) }) {
				carriers[item%2 == 0]++
			}
		}
		if found.Cases != carriers[true] || found.Controls != carriers[false] || !found.InCases {
			t.Errorf("got %+v, want the carriers %v", found, carriers)
		}
	}
	if _, withOthers := associated(t, store, alternating(items+9), kv.Filter{}); len(findings) == 0 || !reflect.DeepEqual(findings, withOthers) {
		t.Errorf("got %v, and with samples that the item file lacks %v", findings, withOthers)
	}
}

func TestAssociateRefuses(t *testing.T) {
	g, good := oracle.Exponential(10), alternating(10)
	cancelled, cancel := context.WithCancel(context.Background())
	cancel()
	for name, c := range map[string]struct {
		opts  checkpoint.Options
		trait kv.Trait
		want  error
	}{
		"unfinished": {checkpoint.Options{RunOptions: checkpoint.RunOptions{MaxConnectors: 1}}, good, kv.ErrMismatch},
		"shard":      {checkpoint.Options{Shards: 2}, good, kv.ErrMismatch},
		"no alpha":   {trait: kv.Trait{Samples: good.Samples}, want: kv.ErrFilter},
		"no test":    {trait: kv.Trait{Alpha: 0.05, Samples: good.Samples, Test: "fisher"}, want: kv.ErrFilter},
		"two forms":  {trait: kv.Trait{Alpha: 0.05, Samples: append(good.Samples, kv.Sample{Item: "\u00e9"}, kv.Sample{Item: "e\u0301"})}, want: kv.ErrFilter},
		"one class":  {trait: alternating(1), want: kv.ErrFilter},
		"repeated":   {trait: kv.Trait{Alpha: 0.05, Samples: slices.Repeat(good.Samples, 2)}, want: kv.ErrFilter},
		"no match":   {trait: kv.Trait{Alpha: 0.05, Samples: []kv.Sample{{Item: "a", Case: true}, {Item: "b"}}}, want: kv.ErrFilter},
		"cancelled":  {trait: good, want: context.Canceled},
	} {
		store := mined(tiny(), t, g, c.opts)
		if _, err := store.Associate(cancelled, c.trait); !errors.Is(err, c.want) {
			t.Errorf("%s: got %v, want %v", name, err, c.want)
		}
		if err := store.Close(); err != nil {
			t.Error(err)
		}
	}
}
