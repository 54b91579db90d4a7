package pages

import (
	"bytes"
	"cmp"
	"fmt"
	"math/rand/v2"
	"runtime/debug"
	"slices"
	"testing"
)

func TestTheWorkedExampleOfABitmap(t *testing.T) {
	s := Sorter{Form: Form{BitmapsFrom: 3}}
	s.AddConnector([]uint32{3, 4, 17}, 2, 1, 1<<26)
	if got := fmt.Sprintf("% x", pagesOf(t, &s, 100)[0]); got != "00 05 fc ff e7 ff bf 02 01" {
		t.Fatal(got)
	}
}

// dense returns distinct sets of about a share of n vertices, in the order of a store. Many differ only late.
func dense(rng *rand.Rand, n, count int, share float64) (sets [][]uint32) {
	var set []uint32
	for range count {
		from := uint32(rng.IntN(n) * rng.IntN(2))
		kept, _ := slices.BinarySearch(set, from)
		set = set[:kept:kept]
		for v := from; v < uint32(n); v++ {
			if rng.Float64() < share || (len(set) == 0 && v == uint32(n-1)) {
				set = append(set, v)
			}
		}
		sets = append(sets, set)
	}
	slices.SortFunc(sets, func(a, b []uint32) int { return cmp.Or(len(b)-len(a), slices.Compare(a, b)) })
	return slices.CompactFunc(sets, slices.Equal)
}

func TestBitmapsSortAndDecodeAsListsDo(t *testing.T) {
	rng := rand.New(rand.NewPCG(6, 6))
	for _, n := range []int{1, 8, 9, 64, 65, 200, 1500} {
		for _, share := range []float64{0.05, 0.5, 0.995} {
			want := dense(rng, n, 400, share)
			sorters := slices.Repeat([]Sorter{{Form: Form{BitmapsFrom: len(want[len(want)*2/3])}}}, 3)
			for _, i := range rng.Perm(len(want)) {
				sorters[rng.IntN(3)].AddConnector(want[i], 1, 1, 1<<26)
			}
			decoder, i, last := Decoder{Limit: uint32(n)}, 0, []byte(nil)
			runs := [][][]byte{pagesOf(t, &sorters[0], 300), pagesOf(t, &sorters[1], 300), pagesOf(t, &sorters[2], 300)}
			err := mergePages(runs, func(r *Record) error {
				shared := CommonPrefix(last, r.Key)
				kept := decoder.Decode(r.Key, shared)
				if kept < 0 || !slices.Equal(decoder.Vertices, want[i]) || IsBitmap(r.Key) != (len(want[i]) >= sorters[0].Form.BitmapsFrom) {
					t.Fatalf("record %d is %v, want %v", i, decoder.Vertices, want[i])
				}
				if (kept > 0 && decoder.End(kept-1) > shared) || decoder.End(kept) <= shared || decoder.End(len(want[i])-1) != len(r.Key) {
					t.Fatalf("record %d shares %d bytes, and kept %d vertices", i, shared, kept)
				}
				if IsBitmap(r.Key) && !slices.Equal(decoder.Head(make([]uint32, 3), r.Key), want[i][:min(3, len(want[i]))]) {
					t.Fatalf("record %d has the wrong head", i)
				}
				i, last = i+1, Keep(last, r.Key)
				return nil
			})
			if err != nil || i != len(want) {
				t.Fatalf("%d of %d records, %v", i, len(want), err)
			}
		}
	}
}

func TestMalformedBitmapsAreRefused(t *testing.T) {
	for fault, key := range map[string]string{
		"no bits":         "\xfc\xff",
		"too few":         "\xfc\xff\xe7",
		"too many":        "\xfc\xff\xe7\xfe\xbf",
		"past the graph":  "\xfc\xff\xe7\xff\xdf",
		"an empty ending": "\xfc\xff\xe3\xff",
	} {
		if decoder := (Decoder{Limit: 18}); decoder.Decode(Keep(nil, []byte(key)), 0) >= 0 {
			t.Errorf("%s gives %v", fault, decoder.Vertices)
		}
	}
}

func TestKeysThatAgreeForMegabytesAreSortedOnASmallStack(t *testing.T) {
	defer debug.SetMaxStack(debug.SetMaxStack(1 << 20))
	var s Sorter
	for _, end := range "bca" {
		s.Add(make([]byte, 2<<20), &Record{Key: []byte{byte(end)}})
	}
	var ends []byte
	if err := s.Each(func(r *Record) error { ends = append(ends, r.Key[2<<20]); return nil }); err != nil || !bytes.Equal(ends, []byte("abc")) {
		t.Fatal(ends, err)
	}
}

func BenchmarkWideKeys(b *testing.B) {
	for _, shape := range []struct {
		n     int
		share float64
	}{{3197, 0.7}, {20_000, 0.17}, {20_000, 0.07}} {
		sets, vertices := dense(rand.New(rand.NewPCG(1, 1)), shape.n, 1000, shape.share), 0
		for _, set := range sets {
			vertices += len(set)
		}
		for from, form := range []string{"lists", "bitmaps"} {
			s, decoder := Sorter{Form: Form{BitmapsFrom: from, FoldedFrom: 1}}, Decoder{Limit: uint32(shape.n)}
			measure := func(name string, once func()) {
				b.Run(fmt.Sprint(shape, form, name), func(b *testing.B) {
					for b.Loop() {
						once()
					}
					b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*vertices), "ns/vertex")
				})
			}
			measure("/encode", func() {
				s.Reset()
				for _, set := range sets {
					s.AddConnector(set, 1, 1, 1<<26)
				}
			})
			measure("/decode", func() { _ = s.Each(func(r *Record) error { decoder.Decode(r.Key, 0); return nil }) })
		}
	}
}
