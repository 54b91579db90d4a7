package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/cooma/cooma/cmd/cooma/internal/generate"
	"github.com/cooma/cooma/internal/testkit/oracle"
	"github.com/cooma/cooma/kv"
)

func minePublished(t *testing.T, instance string, flags ...string) (store string) {
	store, files := t.TempDir(), oracle.Published[instance]
	cooma(t, append([]string{"mine", store, "--edges", oracle.DataFile(t, files[0]), "--items", oracle.DataFile(t, files[1])}, flags...)...)
	return store
}

func eachLine[T kv.Info | kv.Connector | generate.PlantedSet](t *testing.T, jsonl []byte, visit func(T)) {
	for line := range bytes.Lines(jsonl) {
		var value T
		if err := json.Unmarshal(line, &value); err != nil {
			t.Fatal(err)
		}
		visit(value)
	}
}

func TestKnownTotals(t *testing.T) {
	for _, row := range oracle.ExpectedRows(t, "expected.tsv") {
		if _, ok := oracle.Published[row.Instance]; !ok {
			continue
		}
		t.Run(fmt.Sprint(row.Instance, row.Figures[:2]), func(t *testing.T) {
			t.Parallel()
			store := minePublished(t, row.Instance, fmt.Sprint("--min-size=", row.Figures[0]), fmt.Sprint("--min-items=", row.Figures[1]))
			var stated, summed [4]int64
			eachLine(t, cooma(t, "info", store, "--json"), func(i kv.Info) { stated = [4]int64{i.Connectors, i.VertexSum, i.EdgeSum, i.ItemSum} })
			// No name in these graphs holds a quote, and decoding millions of rows would take most of the tests' time.
			for line := range bytes.Lines(cooma(t, "query", store, "--format=jsonl")) {
				vertices, rest, _ := bytes.Cut(line, []byte(`],"items":[`))
				items, rest, _ := bytes.Cut(rest, []byte(`],"edges":`))
				edges, _ := strconv.Atoi(string(bytes.TrimRight(rest, "}\n")))
				for i, n := range []int{1, bytes.Count(vertices, []byte(`"`))/2 - 1, edges, bytes.Count(items, []byte(`"`)) / 2} {
					summed[i] += int64(n)
				}
			}
			if want := [4]int64(row.Figures[2:]); stated != want || summed != want {
				t.Errorf("info says %v and the rows sum to %v, want %v", stated, summed, want)
			}
		})
	}
}

// The other rows take too long, or are those of the readers' tests.
func TestKnownTotalsUnderOtherFlags(t *testing.T) {
	for _, cells := range slices.Concat(oracle.ExpectedCells(t, "expected-flags.tsv"), oracle.ExpectedCells(t, "expected-speed.tsv")) {
		if _, ok := oracle.Published[cells[0]]; !ok || cells[0] == "dblp-venues" {
			continue
		}
		t.Run(cells[0]+" "+cells[1], func(t *testing.T) {
			t.Parallel()
			store := minePublished(t, cells[0], strings.Fields(cells[1])...)
			eachLine(t, cooma(t, "info", store, "--json"), func(i kv.Info) {
				if got := fmt.Sprint(i.Connectors, i.VertexSum, i.EdgeSum, i.ItemSum); got != strings.Join(cells[2:], " ") {
					t.Errorf("got %s, want %s", got, cells[2:])
				}
			})
			if cells[0] == "deezer-ro" {
				cooma(t, "verify", store)
			}
		})
	}
}

func TestTable1OfEachPaper(t *testing.T) {
	for instance, table := range map[string]struct{ minItems, rows string }{
		"cooma-paper": {"0", "v1 v2 v3 v4 v5 v6 v7 v8 v9: | v2 v3 v7 v8 v9: i2 | v3 v5 v6 v7 v9: i3 | v1 v2 v6 v9: i1 | " +
			"v2 v9: i1 i2 | v6 v9: i1 i3 | v3: i2 i3 | v4: i1 i2 | v7: i1 i2 i3 | v9: i1 i2 i3"},
		// The published file gives vertex 1 the item 15, which the paper's figure lacks.
		"copine-paper": {"2", "1 4 5 6: 1 3 | 1 3 4: 1 2 | 1 3: 1 2 4 | 1 4: 1 2 3 | 4 6: 1 3 5 | 1: 1 2 3 4 15 | 2: 1 5 | 4: 1 2 3 5 | 5: 1 3 4"},
	} {
		var rows []string
		eachLine(t, cooma(t, "query", minePublished(t, instance, "--min-items", table.minItems), "--format=jsonl"), func(c kv.Connector) {
			rows = append(rows, strings.TrimSpace(strings.Join(c.Vertices, " ")+": "+strings.Join(c.Items, " ")))
		})
		if got := strings.Join(rows, " | "); got != table.rows {
			t.Errorf("%s: got %s", instance, got)
		}
	}
}

func TestAlgorithmsAgreeOnPublishedData(t *testing.T) {
	for instance, minItems := range map[string]string{"symatlas": "20", "filmtrust": "1", "gwas": "1"} {
		t.Run(instance, func(t *testing.T) {
			t.Parallel()
			answer := func(algorithm string) []byte {
				return cooma(t, "query", minePublished(t, instance, "--min-items", minItems, "--algorithm", algorithm), "--format=jsonl")
			}
			if want := answer("extcooma"); len(want) == 0 || !bytes.Equal(answer("cooma"), want) || !bytes.Equal(answer("copine"), want) {
				t.Error("the algorithms differ")
			}
		})
	}
}

func setsOf(t *testing.T, store string, thresholds []int64) []byte {
	args := []string{"sets", store, "--format=jsonl"}
	for i, flag := range []string{"--min-edges", "--min-items", "--min-subgraphs"} {
		args = append(args, flag, strconv.FormatInt(thresholds[i], 10))
	}
	return cooma(t, args...)
}

func TestKnownSets(t *testing.T) {
	for _, row := range oracle.ExpectedRows(t, "expected-sets.tsv") {
		// This store is all but empty, which must hide no set.
		store := minePublished(t, row.Instance, "--min-size", "5000")
		var got [3]int64
		eachLine(t, setsOf(t, store, row.Figures), func(s generate.PlantedSet) {
			got = [3]int64{got[0] + 1, got[1] + int64(len(s.Subgraphs)), got[2] + int64(len(slices.Concat(s.Subgraphs...)))}
		})
		if want := [3]int64(row.Figures[3:]); got != want {
			t.Errorf("%s: got %v, want %v", row.Instance, got, want)
		}
	}
}

func TestPlantedSetsAreRecovered(t *testing.T) {
	out, store := filepath.Join(t.TempDir(), "hidden"), t.TempDir()
	cooma(t, "generate", "planted", out, "--vertices=5000", "--edges=50000")
	cooma(t, "mine", store, "--edges", out+".grh", "--items", out+".ptn")
	planted, err := os.ReadFile(out + ".sets.jsonl")
	canonical := func(jsonl []byte) (sets []string) {
		eachLine(t, jsonl, func(s generate.PlantedSet) {
			slices.SortFunc(s.Subgraphs, slices.Compare)
			sets = append(sets, fmt.Sprint(s))
		})
		return slices.Sorted(slices.Values(sets))
	}
	if got := canonical(setsOf(t, store, []int64{7, 10, 5})); err != nil || len(got) != 10 || !slices.Equal(got, canonical(planted)) {
		t.Fatalf("got %v, %v", got, err)
	}
}
