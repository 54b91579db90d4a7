package ingest

import (
	"os"
	"path/filepath"
	"testing"
)

var published = []struct {
	name, edges, items string
	want               [3]int // vertices, edges, items
}{
	{"cooma-paper", "papers/cooma_edges.txt", "papers/cooma_items.txt", [3]int{9, 11, 3}},
	{"copine-paper", "papers/eg_graph.txt", "papers/eg_pattern.txt", [3]int{6, 8, 6}},
	{"scpm", "scpm/graph.csv", "scpm/attr.csv", [3]int{11, 21, 5}},
	{"gwas", "gwas/data-50-0.5-0.05-500-0.grh", "gwas/data-50-0.5-0.05-500-0.ptn", [3]int{500, 1491, 50}},
	{"filmtrust", "filmtrust/trust.txt", "filmtrust/ratings.txt", [3]int{1642, 1309, 2071}},
	{"symatlas", "symatlas/symatlas_graph.txt", "symatlas/symatlas_pattern.txt", [3]int{15425, 225458, 158}},
	{"deezer-ro", "deezer-ro/RO_edges.csv", "deezer-ro/RO_genres.json", [3]int{41773, 125826, 84}},
	{"facebook", "facebook/facebook_edges.csv", "facebook/facebook.json", [3]int{22470, 170823, 4714}},
	{"cora", "cora/cora.cites", "cora/cora.content.gz", [3]int{2708, 5278, 1432}},
	{"string", "string/string_interactions.tsv.gz", "string/string_functional_annotations.tsv.gz", [3]int{101, 3561, 3060}},
	{"lastfm", "lastfm/user_friends.dat", "lastfm/user_artists.dat", [3]int{1892, 12717, 17632}},
}

func publishedOptions(tb testing.TB, edges, items string) Options {
	tb.Helper()
	const folder = "../../shared/data"
	if _, err := os.Stat(folder); err != nil {
		tb.Skipf("the published data sets are not in %s", folder)
	}
	return Options{Edges: filepath.Join(folder, edges), Items: filepath.Join(folder, items)}
}

func TestPublishedInstances(t *testing.T) {
	for _, c := range published {
		t.Run(c.name, func(t *testing.T) {
			g, report, err := Read(t.Context(), publishedOptions(t, c.edges, c.items))
			if err != nil {
				t.Fatal(err)
			}
			if got := [3]int{g.NumVertices(), g.NumEdges(), g.NumItems()}; got != c.want || len(report.Warnings) > 0 {
				t.Errorf("got %v, want %v; warnings %q", got, c.want, report.Warnings)
			}
		})
	}
}

func BenchmarkPublished(b *testing.B) {
	for _, c := range published {
		b.Run(c.name, func(b *testing.B) { benchmarkRead(b, publishedOptions(b, c.edges, c.items)) })
	}
}

func benchmarkRead(b *testing.B, opts Options) {
	b.Helper()
	b.ReportAllocs()
	for b.Loop() {
		if _, _, err := Read(b.Context(), opts); err != nil {
			b.Fatal(err)
		}
	}
}
