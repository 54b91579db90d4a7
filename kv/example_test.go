package kv_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/cooma/cooma/checkpoint"
	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/kv"
)

func Example() {
	ctx := context.Background()
	store, err := kv.Open(ctx, "testdata/format1/finished")
	exitOn(err)
	defer store.Close()
	for c, err := range store.Query(ctx, kv.Filter{Vertices: []string{"v3"}, MinSize: 2, Sort: kv.ByItems, Limit: 1}) {
		exitOn(err)
		fmt.Println(c.Vertices, c.Items)
	}
	// Output: [v3 v21 v27 v29] [i0 i3 i4 i6]
}

func ExampleCommunities() {
	store, remove := mineTriangles(map[string][]string{"jazz": {"a", "b", "c"}, "folk": {"d", "e", "f"}})
	defer remove()
	filter := kv.Communities()
	filter.AnyVertices = []string{"a", "e"}
	for c, err := range store.Query(context.Background(), filter) {
		exitOn(err)
		fmt.Println(c.Vertices, c.Items, c.Cohesion)
	}
	// Output:
	// [a b c] [jazz] 0.857143
	// [d e f] [folk] 0.857143
}

func ExampleDiff() {
	older, removeOlder := mineTriangles(map[string][]string{"jazz": {"a", "b", "c"}, "folk": {"d", "e", "f"}})
	defer removeOlder()
	newer, removeNewer := mineTriangles(map[string][]string{"jazz": {"a", "b", "c", "d"}})
	defer removeNewer()
	for change, err := range kv.Diff(context.Background(), older, newer, kv.Communities()) {
		exitOn(err)
		fmt.Println(change.Kind, change.Vertices, "gained", change.Gained)
	}
	// Output:
	// grew [a b c d] gained [d]
	// gone [d e f] gained []
}

func ExampleStore_SetLabelsByName() {
	ctx := context.Background()
	store, remove := mineTriangles(map[string][]string{"g17": {"a", "b", "c"}})
	defer remove()
	unknown, err := store.SetLabelsByName(ctx, nil, map[string]string{"g17": "jazz", "g99": "opera"})
	exitOn(err)
	fmt.Println("not in the store:", unknown)
	for c, err := range store.Query(ctx, kv.Filter{Items: []string{"jazz"}}) {
		exitOn(err)
		fmt.Println(c.Vertices, c.Items, c.ItemLabels)
	}
	// Output:
	// not in the store: [g99]
	// [a b c] [g17] [jazz]
}

// mineTriangles mines the triangles abc and def, which the edge cd joins. It takes the holders of each item.
func mineTriangles(holders map[string][]string) (store *kv.Store, remove func()) {
	var b graph.Builder
	for _, edge := range []string{"ab", "bc", "ca", "cd", "de", "ef", "fd"} {
		b.AddEdge(b.Vertex(edge[:1]), b.Vertex(edge[1:]))
	}
	for item, vertices := range holders {
		for _, vertex := range vertices {
			b.AddItem(b.Vertex(vertex), b.Item(item))
		}
	}
	ctx := context.Background()
	dir, err := os.MkdirTemp("", "triangles")
	exitOn(err)
	_, err = checkpoint.Mine(ctx, dir, b.Build(), checkpoint.Options{MinItems: 1, Algorithm: checkpoint.Auto})
	exitOn(err)
	store, err = kv.Open(ctx, dir)
	exitOn(err)
	return store, func() {
		exitOn(store.Close())
		exitOn(os.RemoveAll(dir))
	}
}

func exitOn(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
