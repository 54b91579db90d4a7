package checkpoint_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/cooma/cooma/checkpoint"
	"github.com/cooma/cooma/ingest"
	"github.com/cooma/cooma/kv"
)

func Example() {
	ctx := context.Background()
	dir, err := os.MkdirTemp("", "markets")
	check(err)
	defer os.RemoveAll(dir)

	g, _, err := ingest.Read(ctx, ingest.Options{Edges: "../examples/markets/edges.csv", Items: "../examples/markets/items.csv"})
	check(err)
	opts := checkpoint.Options{MinSize: 4, MinItems: 2, Algorithm: checkpoint.Auto}
	opts.Progress = func(p checkpoint.Progress) { fmt.Fprintln(os.Stderr, p.Stage, p.Found) }
	_, err = checkpoint.Mine(ctx, dir, g, opts)
	check(err)

	store, err := kv.Open(ctx, dir)
	check(err)
	defer store.Close()
	for c, err := range store.Query(ctx, kv.Filter{Items: []string{"cider"}}) {
		check(err)
		fmt.Println(c.Vertices, c.Items)
	}
	// Output: [Cloverlea Hivecombe Kingsmarket Millbridge Pippinfield] [apples cider]
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
