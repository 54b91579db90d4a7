package export_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/cooma/cooma/export"
	"github.com/cooma/cooma/kv"
)

func Example() {
	ctx := context.Background()
	store, err := kv.Open(ctx, "../kv/testdata/format1/finished")
	if err != nil {
		log.Panic(err)
	}
	defer store.Close()
	filter := kv.Filter{Vertices: []string{"v3"}, MinSize: 2, Sort: kv.ByItems, Limit: 1}
	result, err := export.Query(ctx, os.Stdout, store, filter, export.Options{Format: export.JSONL})
	fmt.Println(result.Rows, result.More, err)
	// Output:
	// {"vertices":["v3","v21","v27","v29"],"items":["i0","i3","i4","i6"],"edges":3}
	// 1 true <nil>
}

// This keeps the connectors that are trees, which no filter can ask for.
func ExampleRows() {
	ctx := context.Background()
	store, err := kv.Open(ctx, "../kv/testdata/format1/finished")
	if err != nil {
		log.Panic(err)
	}
	defer store.Close()
	trees := func(yield func(kv.Row, error) bool) {
		for row, err := range store.Rows(ctx, kv.Filter{Vertices: []string{"v3"}, MinSize: 2, MinItems: 4}) {
			if (err != nil || row.Edges == row.Size()-1) && !yield(row, err) {
				return
			}
		}
	}
	if _, err := export.Rows(os.Stdout, store, trees, kv.BySize, export.Options{Format: export.CSV}); err != nil {
		log.Panic(err)
	}
	// Output:
	// size,edges,density,item_count,items,vertices
	// 4,3,0.5,4,"[""i0"",""i3"",""i4"",""i6""]","[""v3"",""v21"",""v27"",""v29""]"
	// 2,1,1,4,"[""i0"",""i3"",""i4"",""i7""]","[""v3"",""v12""]"
}
