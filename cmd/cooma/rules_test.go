package main

import (
	"fmt"
	"strings"
	"testing"

	"github.com/cooma/cooma/internal/testkit/oracle"
	"github.com/cooma/cooma/kv"
)

func TestKnownTotalsUnderRules(t *testing.T) {
	for _, cells := range oracle.ExpectedCells(t, "expected-rules.tsv") {
		t.Run(cells[0]+" "+cells[1], func(t *testing.T) {
			t.Parallel()
			files, store := oracle.Published[cells[0]], t.TempDir()
			if cells[0] == "sdsystem" {
				files = [2]string{"sdsystem/random_20_3_10.grh", "sdsystem/random_20_3_10.ptn"}
			}
			mine := []string{"mine", store, "--edges", oracle.DataFile(t, files[0]), "--items", oracle.DataFile(t, files[1])}
			cooma(t, append(mine, strings.Fields(cells[1])...)...)
			eachLine(t, cooma(t, "info", store, "--json"), func(i kv.Info) {
				if got := fmt.Sprint(i.Connectors, i.VertexSum, i.EdgeSum, i.ItemSum); got != strings.Join(cells[2:], " ") {
					t.Errorf("got %s, want %s", got, cells[2:])
				}
			})
			if cells[0] == "filmtrust" {
				cooma(t, "verify", store)
			}
		})
	}
}
