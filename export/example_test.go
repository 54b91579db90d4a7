package export_test

import (
	"context"
	"fmt"
	"os"

	"github.com/cooma/cooma/export"
	"github.com/cooma/cooma/kv"
)

func Example() {
	ctx := context.Background()
	store, err := kv.Open(ctx, "../kv/testdata/format1/finished")
	if err != nil {
		fmt.Println(err)
		return
	}
	defer store.Close()
	filter := kv.Filter{Vertices: []string{"v3"}, MinSize: 2, Sort: kv.ByItems, Limit: 1}
	result, err := export.Query(ctx, os.Stdout, store, filter, export.Options{Format: export.JSONL})
	fmt.Println(result.Rows, result.More, err)
	// Output:
	// {"vertices":["v3","v21","v27","v29"],"items":["i0","i3","i4","i6"],"edges":3}
	// 1 true <nil>
}
