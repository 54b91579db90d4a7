package ingest

import (
	"encoding/json"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// The files are long enough for many batches of items, and for names that straddle two reads.
func TestLongJSONListsKeepEveryItem(t *testing.T) {
	rng, lists := rand.New(rand.NewPCG(1, 1)), map[string][]string{}
	names := []string{"a", "Rap/Hip Hop", `say "a",`, `back\`, "é", "7", "NA", "", "], [", strings.Repeat("long", 20)}
	var edges strings.Builder
	for v := range 6000 {
		vertex := fmt.Sprint("v", v)
		fmt.Fprintf(&edges, "%s,v%d\n", vertex, (v+1)%6000)
		lists[vertex] = []string{}
		for range rng.IntN(12) {
			lists[vertex] = append(lists[vertex], names[rng.IntN(len(names))])
		}
	}
	compact, _ := json.Marshal(lists)
	indented, _ := json.MarshalIndent(lists, "", "\t")
	spaced := strings.NewReplacer("[\n\t\t", "[", "\n\t\t", " ", "\n\t]", "]").Replace(string(indented))
	for _, items := range []string{string(compact), string(indented), spaced} {
		g, _, err := Read(t.Context(), Options{
			Edges: "e.csv", Items: "i.json", ItemsMissing: []string{"NA"},
			Readers: map[string]io.Reader{
				"e.csv": strings.NewReader(edges.String()), "i.json": strings.NewReader(items),
			},
		})
		if err != nil || g.NumVertices() != len(lists) {
			t.Fatal(err)
		}
		for v := range uint32(g.NumVertices()) {
			var got []string
			for _, item := range g.Items(v) {
				got = append(got, g.ItemName(item))
			}
			want := slices.Compact(slices.Sorted(slices.Values(lists[g.VertexName(v)])))
			want = slices.DeleteFunc(want, func(name string) bool { return name == "" || name == "NA" })
			if slices.Sort(got); !slices.Equal(got, want) {
				t.Fatalf("%s holds %q, not %q", g.VertexName(v), got, want)
			}
		}
	}
}
