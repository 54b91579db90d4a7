package main

import (
	"strconv"
	"strings"
	"testing"

	"github.com/cooma/cooma/internal/testkit/oracle"
	"github.com/cooma/cooma/kv"
)

func TestKnownCommunities(t *testing.T) {
	for _, cells := range oracle.ExpectedCells(t, "expected-communities.tsv") {
		t.Run(cells[0]+" "+cells[1], func(t *testing.T) {
			t.Parallel()
			store := t.TempDir()
			cooma(t, append([]string{
				"mine", store, "--edges", oracle.DataFile(t, "yeast/"+cells[0]+".txt"),
				"--items", oracle.DataFile(t, "yeast/gene_association.sgd.gz"),
			}, strings.Fields(cells[1])...)...)
			var got [3]float64 // rows, the sum of their sizes, and the first cohesion
			eachLine(t, cooma(t, "communities", store, "--format=jsonl"), func(c kv.Connector) {
				if got[0] == 0 {
					got[2] = c.Cohesion
				}
				got[0], got[1] = got[0]+1, got[1]+float64(c.Size())
			})
			for i, figure := range got {
				if want, err := strconv.ParseFloat(cells[2+i], 64); err != nil || figure != want {
					t.Errorf("got %v, want %v", got, cells[2:5])
				}
			}
		})
	}
}
