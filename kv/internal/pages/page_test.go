package pages

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func pagesOf(t testing.TB, s *Sorter, limit int) (pages [][]byte) {
	w := Writer{Limit: limit, Emit: func(_, page []byte) error {
		pages = append(pages, bytes.Clone(page))
		return nil
	}}
	if err := errors.Join(s.Each(w.Add), w.Flush()); err != nil {
		t.Fatal(err)
	}
	return pages
}

func successive(pages [][]byte) func() ([]byte, error) {
	return func() (page []byte, _ error) {
		if len(pages) > 0 {
			page, pages = pages[0], pages[1:]
		}
		return page, nil
	}
}

func readersOf(runs [][][]byte) (readers []*Reader) {
	for _, pages := range runs {
		if reader := NewReader(successive(pages)); reader.Next() {
			readers = append(readers, reader)
		}
	}
	return readers
}

func mergePages(runs [][][]byte, visit func(*Record) error) error {
	return Merge(readersOf(runs), nil, visit)
}

func TestTheWorkedExampleOfTheFormat(t *testing.T) {
	var s Sorter
	s.AddConnector([]uint32{3, 4, 201}, 3, 2, 1<<26)
	s.AddConnector([]uint32{3, 4, 200}, 2, 1, 1<<26)
	if got := fmt.Sprintf("% x", pagesOf(t, &s, 100)[0]); got != "00 05 fc 03 00 80 c3 02 01 04 01 c4 03 02" {
		t.Fatal(got)
	}
}

// subsets returns distinct subsets of a pool whose gaps take varints of every length, in the order of a store.
func subsets(rng *rand.Rand, poolSize, n int) (sets [][]uint32) {
	pool := []uint32{math.MaxUint32 - 1}
	for range poolSize {
		pool = append(pool, rng.Uint32()>>(1+rng.IntN(28)))
	}
	slices.Sort(pool)
	pool = slices.Compact(pool)
	for range n {
		// Leaving out only late members makes long common prefixes.
		from := rng.IntN(len(pool))
		sets = append(sets, slices.DeleteFunc(slices.Clone(pool), func(v uint32) bool { return v > pool[from] && rng.IntN(3) == 0 }))
	}
	slices.SortFunc(sets, func(a, b []uint32) int { return cmp.Or(len(b)-len(a), slices.Compare(a, b)) })
	return slices.CompactFunc(sets, slices.Equal)
}

func TestSortedPagedAndMergedRecordsComeBackInOrder(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	for _, poolSize := range []int{1, 5, 12, 40, 300} {
		for _, fanIn := range []int{1, 2, 7, 33} {
			want, sorters := subsets(rng, poolSize, 1500), make([]Sorter, fanIn)
			for _, i := range rng.Perm(len(want)) {
				sorters[rng.IntN(fanIn)].AddConnector(want[i], i%300, i*7%200, 1<<26)
			}
			var runs [][][]byte
			for i := range sorters {
				runs = append(runs, pagesOf(t, &sorters[i], 300))
			}
			decoder, i := Decoder{Limit: math.MaxUint32}, 0
			err := mergePages(runs, func(r *Record) error {
				if decoder.Decode(r.Key, 0) < 0 || !slices.Equal(decoder.Vertices, want[i]) || r.Edges != i%300 || r.Items != i*7%200 {
					t.Fatalf("record %d is %v, want %v", i, decoder.Vertices, want[i])
				}
				i++
				return nil
			})
			if err != nil || i != len(want) {
				t.Fatalf("%d of %d records, %v", i, len(want), err)
			}
		}
	}
}

// randomRuns deals the sets to some runs. Set i has i edges.
func randomRuns(t *testing.T, rng *rand.Rand, sets [][]uint32, fanIn int) (runs [][][]byte) {
	sorters := make([]Sorter, fanIn)
	for i, set := range sets {
		sorters[rng.IntN(fanIn)].AddConnector(set, i, 1, 1<<26)
	}
	for i := range sorters {
		runs = append(runs, pagesOf(t, &sorters[i], 200))
	}
	return runs
}

func TestAMergeSaysWhatKeysShareAndStopsAtItsBound(t *testing.T) {
	rng := rand.New(rand.NewPCG(6, 6))
	for range 60 {
		sets := subsets(rng, 2+rng.IntN(30), 120)
		runs := randomRuns(t, rng, sets, 1+rng.IntN(9))
		var keys [][]byte
		var want Totals
		out := Writer{Limit: 100, Emit: func(_, _ []byte) error { return nil }}
		err := mergePages(runs, func(r *Record) error {
			if len(keys) > 0 && r.Shared != CommonPrefix(keys[len(keys)-1], r.Key) {
				t.Fatalf("% x shares %d bytes with % x", r.Key, r.Shared, keys[len(keys)-1])
			}
			want.Add(Totals{EdgeSum: int64(len(keys)), ItemSum: 1, Sizes: []SizeCount{{len(sets[len(keys)]), 1}}})
			keys = append(keys, Keep(nil, r.Key))
			return out.Add(r)
		})
		if got := out.Totals(); err != nil || len(keys) != len(sets) || !want.Equal(got) {
			t.Fatalf("the totals are %v, not %v; %v", got, want, err)
		}
		until := keys[rng.IntN(len(keys))]
		until, visited := slices.Clip(until[:1+rng.IntN(len(until))]), 0
		err = Merge(readersOf(runs), until, func(*Record) error { visited++; return nil })
		if below, _ := slices.BinarySearchFunc(keys, until, bytes.Compare); visited != below || err != nil {
			t.Fatalf("%d keys are below % x, and %d were visited; %v", below, until, visited, err)
		}
	}
}

func TestAMergeOfDamagedRunsFailsOrAscends(t *testing.T) {
	rng, failed := rand.New(rand.NewPCG(7, 7)), 0
	repack := func(runs [][][]byte) error {
		var last []byte
		out := Writer{Limit: 100, Emit: func(_, _ []byte) error { return nil }}
		return mergePages(runs, func(r *Record) error {
			err := out.Add(r)
			if err == nil && bytes.Compare(last, r.Key) >= 0 {
				t.Fatalf("% x was taken after % x", r.Key, last)
			}
			last = bytes.Clone(r.Key)
			return err
		})
	}
	for range 400 {
		runs := randomRuns(t, rng, subsets(rng, 12, 100), 3)
		run := slices.MaxFunc(runs, func(a, b [][]byte) int { return len(a) - len(b) })
		if err := repack(append(runs, run[len(run)-1:])); !errors.Is(err, ErrOrder) {
			t.Fatalf("a repeated page gives %v", err)
		}
		page := run[rng.IntN(len(run))]
		if page[rng.IntN(len(page))] = byte(rng.IntN(256) >> rng.IntN(8)); repack(runs) != nil {
			failed++
		}
	}
	if failed < 20 { // most changes only give another key, and are left to the checksums
		t.Errorf("only %d of 400 changed bytes were noticed", failed)
	}
}

func BenchmarkSortAndMerge(b *testing.B) {
	rng := rand.New(rand.NewPCG(1, 1))
	sets := subsets(rng, 40, 400_000)
	rng.Shuffle(len(sets), func(i, j int) { sets[i], sets[j] = sets[j], sets[i] })
	sortRuns := func(b *testing.B) (runs [][][]byte) {
		var s Sorter
		for part := range slices.Chunk(sets, len(sets)/16) {
			for _, set := range part {
				s.AddConnector(set, 1, 1, 1<<26)
			}
			runs = append(runs, pagesOf(b, &s, 16<<10))
			s.Reset()
		}
		return runs
	}
	runs := sortRuns(b)
	for name, once := range map[string]func(*testing.B){
		"sort":  func(b *testing.B) { sortRuns(b) },
		"merge": func(*testing.B) { _ = mergePages(runs, func(*Record) error { return nil }) },
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				once(b)
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*len(sets)), "ns/connector")
		})
	}
}
