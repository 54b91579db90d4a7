package index

import (
	"bytes"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/internal/testkit/oracle"
	"github.com/cooma/cooma/kv/internal/holdings"
	"github.com/cooma/cooma/kv/internal/pages"
)

func TestBucketsListThePagesOfEachTerm(t *testing.T) {
	const terms, pageCount = 5 * bucketTerms, 300
	rng, p := rand.New(rand.NewPCG(1, 1)), newPostings(terms)
	for range 2 { // the second segment must find nothing left of the first
		want := map[uint32][]bool{}
		for page := range pageCount {
			// Low terms are on most pages, so their lists are long. The fourth bucket is empty.
			values := []uint32{rng.Uint32N(2), rng.Uint32N(2), rng.Uint32N(3 * bucketTerms), terms - 1 - rng.Uint32N(400)}
			p.add(values, 0)
			p.endPage()
			for _, term := range values {
				if want[term] == nil {
					want[term] = make([]bool, pageCount)
				}
				want[term][page] = true
			}
		}
		buckets := map[uint32][]byte{}
		if err := p.drain(func(bucket uint32, value []byte) error { buckets[bucket] = bytes.Clone(value); return nil }); err != nil || len(buckets) != 4 {
			t.Fatal(len(buckets), err)
		}
		for term := range uint32(terms) {
			got := make([]bool, pageCount)
			err := Mark(got, buckets[Bucket(term)], []uint32{term})
			if err != nil || (slices.Contains(got, true) || want[term] != nil) && !slices.Equal(got, want[term]) {
				t.Fatal("term", term, err)
			}
		}
	}
}

func TestAPageOfBitmapsHasItemsAndAnyVertex(t *testing.T) {
	// Vertices 0 to 4 and, as terms 5 and 6, an item of all and one of the last two.
	g := flat.Of(oracle.Path(5, 2, func(v, item int) bool { return item == 0 || v >= 3 }))
	builder, stored := NewBuilder(holdings.New(g.Holdings, 2), 2), map[uint32][]byte{}
	builder.Set = func(_ uint64, bucket uint32, value []byte) error { stored[bucket] = bytes.Clone(value); return nil }
	sorter := pages.Sorter{Form: pages.Form{BitmapsFrom: 3}}
	sorter.AddConnector([]uint32{0, 1, 2, 3, 4}, 4, 1, 1<<10)
	sorter.AddConnector([]uint32{3, 4}, 1, 2, 1<<10)
	if err := sorter.Each(func(r *pages.Record) error { return errors.Join(builder.Add(r), builder.EndPage([]byte("k"))) }); err != nil {
		t.Fatal(err)
	}
	if got := fmt.Sprintf("%d", stored[1]); got != "[3 1 1 4 1 1 5 2 0 0 6 1 1 7 1 0]" {
		t.Error(got)
	}
	if directory, err := ReadDirectory(stored[0]); fmt.Sprint(directory) != "[{[107] 5 5 1 0.4} {[107] 2 2 2 1}]" || err != nil {
		t.Error(directory, err)
	}
}
