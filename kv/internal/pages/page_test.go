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

func mergePages(runs [][][]byte, visit func(*Record) error) error {
	var readers []*Reader
	for _, pages := range runs {
		if reader := NewReader(successive(pages)); reader.Next() {
			readers = append(readers, reader)
		}
	}
	return Merge(readers, nil, visit)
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
