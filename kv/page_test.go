package kv

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cockroachdb/pebble/v2/vfs"

	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/internal/disk"
	"github.com/cooma/cooma/internal/work"
)

func pagesOf(t testing.TB, s *sorter, limit int) (pages [][]byte) {
	w := pageWriter{limit: limit, emit: func(_, page []byte) error {
		pages = append(pages, bytes.Clone(page))
		return nil
	}}
	if err := errors.Join(s.each(w.add), w.flush()); err != nil {
		t.Fatal(err)
	}
	return pages
}

func mergePages(runs [][][]byte, visit func(*record) error) error {
	var readers []*pageReader
	for _, pages := range runs {
		reader := &pageReader{more: func() (page []byte, _ error) {
			if len(pages) > 0 {
				page, pages = pages[0], pages[1:]
			}
			return page, nil
		}}
		if reader.next() {
			readers = append(readers, reader)
		}
	}
	return newTournament(readers, nil).each(visit)
}

func addVertices(s *sorter, vertices []uint32, edges, items int) {
	at := len(s.arena)
	s.arena = appendKey(s.arena, vertices)
	s.finishRecord(at, edges, items)
}

func TestTheWorkedExampleOfTheFormat(t *testing.T) {
	var s sorter
	addVertices(&s, []uint32{3, 4, 201}, 3, 2)
	addVertices(&s, []uint32{3, 4, 200}, 2, 1)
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
			want, sorters := subsets(rng, poolSize, 1500), make([]sorter, fanIn)
			for _, i := range rng.Perm(len(want)) {
				addVertices(&sorters[rng.IntN(fanIn)], want[i], i%300, i*7%200)
			}
			var runs [][][]byte
			for i := range sorters {
				runs = append(runs, pagesOf(t, &sorters[i], 300))
			}
			decoder, i := keyDecoder{limit: math.MaxUint32}, 0
			err := mergePages(runs, func(r *record) error {
				if decoder.decode(r.key, 0) < 0 || !slices.Equal(decoder.vertices, want[i]) || r.edges != i%300 || r.items != i*7%200 {
					t.Fatalf("record %d is %v, want %v", i, decoder.vertices, want[i])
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

func TestVerifyNoticesWrongTotalsAndIndexes(t *testing.T) {
	var b graph.Builder
	b.AddItem(b.Vertex("v"), b.Item("i"))
	for name, spoil := range map[string]func(*state) []byte{
		"totals":        func(s *state) []byte { s.EdgeSum++; return nil },
		"wrong bucket":  func(*state) []byte { return indexKey(0, 1) },
		"extra bucket":  func(*state) []byte { return indexKey(0, 2) },
		"nothing wrong": func(*state) []byte { return nil },
	} {
		ctx := disk.With(t.Context(), vfs.NewMem())
		w, _ := openWriter(ctx, work.Target{Dir: "/s", Create: true})
		buffer, pace := w.NewBuffer(100), work.Pace{Workers: 1}
		err := errors.Join(w.Create(b.Build(), work.Spec{}), buffer.Add([]uint32{0}, 0, 1), buffer.Flush(), w.Commit(work.Checkpoint{}), w.Finish(ctx, pace))
		next := w.state
		path, _ := w.writeTable(func(t *table) error {
			if key := spoil(&next); key != nil {
				return t.Set(key, []byte{0, 1, 0})
			}
			return nil
		})
		if err := errors.Join(err, w.commit(next, []string{path}, nil), w.Close()); err != nil {
			t.Fatal(err)
		}
		store, _ := Open(ctx, "/s")
		if err := errors.Join(store.Verify(ctx, nil), store.Close()); errors.Is(err, ErrDamaged) == (name == "nothing wrong") {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func BenchmarkSortAndMerge(b *testing.B) {
	rng := rand.New(rand.NewPCG(1, 1))
	sets := subsets(rng, 40, 400_000)
	rng.Shuffle(len(sets), func(i, j int) { sets[i], sets[j] = sets[j], sets[i] })
	sortRuns := func(b *testing.B) (runs [][][]byte) {
		var s sorter
		for part := range slices.Chunk(sets, len(sets)/16) {
			for _, set := range part {
				addVertices(&s, set, 1, 1)
			}
			runs = append(runs, pagesOf(b, &s, 16<<10))
			s.reset()
		}
		return runs
	}
	runs := sortRuns(b)
	for name, once := range map[string]func(*testing.B){
		"sort":  func(b *testing.B) { sortRuns(b) },
		"merge": func(*testing.B) { _ = mergePages(runs, func(*record) error { return nil }) },
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				once(b)
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*len(sets)), "ns/connector")
		})
	}
}
