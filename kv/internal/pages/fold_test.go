package pages

import (
	"bytes"
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
)

func span(from, until uint32) (vertices []uint32) {
	for v := from; v < until; v++ {
		vertices = append(vertices, v)
	}
	return vertices
}

func keyOf(f Form, vertices []uint32) []byte { return new(encoder).appendKey(nil, f, vertices) }

func TestTheWorkedExampleOfAFoldedKey(t *testing.T) {
	if got := fmt.Sprintf("% x", keyOf(Form{FoldedFrom: 1}, span(5, 25))); got != "eb fe 05 00 00 00 00 00 00 00 fc" {
		t.Fatal(got)
	}
}

func TestAKeyCostsItsStretches(t *testing.T) {
	vertices := slices.Concat(span(7, 100_000), span(300_001, 900_000))
	for _, f := range []Form{{FoldedFrom: 1}, {1, 1}} {
		if key := keyOf(f, vertices); len(key) > 48 {
			t.Errorf("%+v takes %d bytes", f, len(key))
		}
	}
}

// stretchy returns distinct sets of a few sizes in the order of a store. They are stretches and gaps of up to
// longest vertices, and most begin as another does.
func stretchy(rng *rand.Rand, count, longest int) (sets [][]uint32) {
	var set []uint32
	for range count {
		size := 2*longest + rng.IntN(2)
		for set = slices.Clone(set[:rng.IntN(len(set)+1)]); len(set) < size; {
			from := uint32(rng.IntN(2) * rng.IntN(longest))
			if len(set) > 0 {
				from += set[len(set)-1] + 1
			}
			set = append(set, span(from, from+1+uint32(rng.IntN(1+rng.IntN(longest))))...)
		}
		set = set[:size]
		sets = append(sets, set)
	}
	slices.SortFunc(sets, func(a, b []uint32) int { return cmp.Or(len(b)-len(a), slices.Compare(a, b)) })
	return slices.CompactFunc(sets, slices.Equal)
}

var forms = []Form{{}, {BitmapsFrom: 1}, {FoldedFrom: 1}, {1, 1}}

func TestEveryFormKeepsTheOrderAndTheVertices(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 7))
	for _, longest := range []int{2, 9, 70, 300, 5000} {
		sets := stretchy(rng, min(400, 300_000/longest), longest)
		for _, f := range forms {
			decoder, last := Decoder{Limit: 1 << 20}, []byte(nil)
			for i, set := range sets {
				key := keyOf(f, set)
				shared := CommonPrefix(last, key)
				if bytes.Compare(last, key) >= 0 || (i > 0 && shared == len(last)) || !f.Fits(key) {
					t.Fatalf("%+v: key % x follows % x", f, key, last)
				}
				if IsBitmap(key) && !slices.Equal(decoder.Head(make([]uint32, 3), key), set[:3]) {
					t.Fatalf("%+v: the wrong head of %v", f, set)
				}
				if kept := decoder.Decode(key, shared); kept < 0 || !slices.Equal(decoder.Vertices, set) || decoder.End(kept) <= shared {
					t.Fatalf("%+v: got %v, want %v", f, decoder.Vertices, set)
				}
				words := make([]uint64, set[len(set)-1]/64+3)
				for _, v := range set {
					words[v/64] |= 1 << (v % 64)
				}
				if !bytes.Equal(new(encoder).appendKeyOfBits(nil, f, words), key) {
					t.Fatalf("%+v: the bits of %v give another key", f, set)
				}
				last = key
			}
		}
	}
}

func TestPagesConvertBetweenAllForms(t *testing.T) {
	sets := stretchy(rand.New(rand.NewPCG(8, 8)), 100, 100)
	for _, from := range forms {
		sorter := Sorter{Form: from}
		for _, set := range sets {
			sorter.AddConnector(set, len(set), 3, 1<<26)
		}
		stored := pagesOf(t, &sorter, 300)
		for _, to := range forms {
			reader := NewReader(to.Convert(successive(stored), 1<<20))
			for _, set := range sets {
				if !reader.Next() || !bytes.Equal(reader.Key, keyOf(to, set)) || reader.Edges != len(set) || reader.Items != 3 {
					t.Fatalf("%+v to %+v: %+v, %v", from, to, reader.Record, reader.Err)
				}
			}
			if reader.Next() || reader.Err != nil {
				t.Fatal("there is more:", reader.Err)
			}
		}
	}
}

func TestMalformedFoldsAreRefused(t *testing.T) {
	for fault, key := range map[string]string{
		"no count":         "\xfb\xfe\x00\x00\x00\x00",
		"a cut count":      "\xfb\xfe\x00\x00\x00\x00\x7f",
		"a padded count":   "\xfb\xfe\x00\x00\x00\x00\x7f\xff",
		"a vast count":     "\xfb\xfe\x00\x00\x00\x00\x0f\x00\x00\x00\x00",
		"folded by halves": "\xf7\xfe\x00\x00\x00\x00\xff\x00\x00\x00\x00\xff",
		"folded twice":     "\xfe\xfe\xfe\x01",
		"nothing":          "\xfe\xfe",
	} {
		if decoder := (Decoder{Limit: 100}); decoder.Decode(Keep(nil, []byte(key)), 0) >= 0 {
			t.Errorf("%s gives %v", fault, decoder.Vertices)
		}
	}
}

func FuzzDecode(f *testing.F) {
	for _, form := range forms {
		f.Add(keyOf(form, slices.Concat(span(3, 90), span(300, 400))))
	}
	f.Fuzz(func(t *testing.T, key []byte) {
		decoder := Decoder{Limit: 1000}
		key = Keep(nil, key)
		decoder.Head(make([]uint32, 3), key)
		if decoder.Decode(key, 0) >= 0 && (!slices.IsSorted(decoder.Vertices) || slices.Max(decoder.Vertices) >= decoder.Limit) {
			t.Fatal(decoder.Vertices)
		}
	})
}
