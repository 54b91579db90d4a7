package ingest

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/cooma/cooma/graph"
)

// oddLines are what the quick path for numbers must leave to the ordinary one, or read as it does.
var oddLines = []string{"007 7", "0 00", "5 5", "268435455 268435456", "12345678 123456789", "4294967297 1", "v1 2",
	"3  4", " 8 9", "# 1 2", "", "6 7 ", "1\t2", "\"10\" 11", "1 2e"}

func TestBlocksReadAsRowsDo(t *testing.T) {
	for _, ending := range []string{"\n", "\r\n"} {
		rng := rand.New(rand.NewPCG(1, 1))
		var edges, items strings.Builder
		var want graph.Builder
		for i := range 120_000 {
			line := fmt.Sprint(i/7, " ", rng.IntN(1<<(1+rng.IntN(20))))
			if odd := oddLines[rng.IntN(len(oddLines))]; i > 5000 && rng.IntN(50) == 0 &&
				(i < 10_000 || !strings.Contains(odd, `"`)) {
				line = odd
			}
			edges.WriteString(line + ending)
			if ends := strings.Fields(strings.ReplaceAll(line, `"`, "")); len(ends) == 2 {
				want.AddEdge(want.Vertex(ends[0]), want.Vertex(ends[1]))
				fmt.Fprint(&items, "1", i, "\t", ends[0], ",", ends[1], ending)
				for _, item := range ends {
					want.AddItem(want.Vertex(fmt.Sprint("1", i)), want.Item(item))
				}
			}
		}
		g, _, err := readText(edges.String(), items.String(), Options{})
		if err != nil {
			t.Fatal(err)
		}
		got, _ := g.MarshalBinary()
		if wanted, _ := want.Build().MarshalBinary(); !bytes.Equal(got, wanted) {
			t.Errorf("with %q the instance differs", ending)
		}
	}
}

// oddNames are what the quick paths for text must leave to the ordinary one, or read as it does.
var oddNames = []string{
	"7", "007", " padded ", `"quoted"`, `"a, b"`, `in"side`, "-minus", "(round)", "é", "nbsp\u00a0", "x#", "source",
	"exactly 24 bytes of text", "one more than 24 bytes of", "tab\there", "e\u0301",
}

func TestBlocksOfNamesReadAsRowsDo(t *testing.T) {
	for _, ending := range []string{"\n", "\r\n", ",0.5\n"} {
		rng := rand.New(rand.NewPCG(2, 2))
		var file strings.Builder
		var want graph.Builder
		name := func(row, v int) (written, meant string) {
			if written = fmt.Sprint("protein_", v); row > 5000 && rng.IntN(40) == 0 {
				written = oddNames[rng.IntN(len(oddNames))]
			}
			return written, strings.Trim(strings.TrimSpace(written), `"`)
		}
		for row := range 40_000 {
			a, head := name(row, row/5)
			b, tail := name(row, rng.IntN(30_000))
			file.WriteString(a + "," + b + ending)
			want.AddEdge(want.Vertex(head), want.Vertex(tail))
			want.AddItem(want.Vertex(head), want.Item(tail))
		}
		pairs := Format{Columns: []string{"1", "2"}}
		g, _, err := readText(file.String(), file.String(),
			Options{EdgeFormat: pairs, ItemFormat: pairs, ListSeparator: "none"})
		if err != nil {
			t.Fatal(err)
		}
		if render(g) != render(want.Build()) {
			t.Errorf("with %q the instance differs", ending)
		}
	}
}

func TestBlocksTellTheFirstFaultAndItsLine(t *testing.T) {
	good := strings.Repeat("1,2,5\r\n2,3,5\n1,3,5\r\n", 50_000)
	cut := gzipped(t, good+"3\n"+good, "")
	const triangle = "1-2 1-3 2-3 / 1:x 2:x+y 3:y"
	runTrials(t, map[string]trial{
		"faults in many blocks": {
			edges: good + "1,2,5\r3\n" + strings.Repeat(good[:20*5000]+"1,2,5,5\n", 9), items: numberItems,
			says: says("line 150002:", "lacks one end"),
		},
		"a fault before a cut": {edges: cut[:len(cut)-20], items: numberItems, says: says("line 150001:")},
		"a late zero": {
			edges: good + "1,2,0.0\n" + good + "1,2,0\n", items: numberItems,
			want: triangle, says: says("line 150001,"),
		},
		"a late quoted cell": {edges: good + "1,2,\"\n3,4,5\n\"\n" + good, items: numberItems, want: triangle},
	})
}

func TestProgressReachesEachTotal(t *testing.T) {
	opts := Options{Edges: writeFile(t, "edges", numbered("%d %d\n")), Items: writeFile(t, "items", numberItems)}
	var ends []Progress
	opts.Progress = func(p Progress) {
		if n := len(ends); n > 0 && ends[n-1].Stage == p.Stage {
			ends = ends[:n-1]
		}
		ends = append(ends, p)
	}
	if _, _, err := Read(t.Context(), opts); err != nil {
		t.Fatal(err)
	}
	if len(ends) != 3 || slices.ContainsFunc(ends, func(p Progress) bool { return p.Done != p.Total || p.Total == 0 }) {
		t.Errorf("the stages end at %v", ends)
	}
}
