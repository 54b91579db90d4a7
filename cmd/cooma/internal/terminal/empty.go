package terminal

import (
	"context"

	"github.com/cooma/cooma/checkpoint"
	"github.com/cooma/cooma/internal/diagnostic"
	"github.com/cooma/cooma/kv"
)

// whyEmpty tries each threshold alone: where it leaves no base connector, it is to blame.
func whyEmpty(ctx context.Context, dir string, info kv.Info) diagnostic.Text {
	again := diagnostic.Textf("mine again with %s", diagnostic.Option("overwrite"))
	if info.Vertices == 0 {
		return diagnostic.Plain("The graph has no vertices.")
	}
	if conditions(info) != nil {
		return diagnostic.Textf("No connector meets %s; ask for less, and %s.", thresholds(info), again)
	}
	size, items := minSize.With(info.MinSize), minItems.With(info.MinItems)
	both := diagnostic.Textf("No connector meets %s and %s together; lower one, and %s.", size, items, again)
	store, err := kv.Open(ctx, dir)
	if err != nil {
		return both
	}
	defer func() { _ = store.Close() }()
	g, err := store.Graph()
	if err != nil {
		return both
	}
	empties := func(opts checkpoint.Options) bool {
		cover, err := checkpoint.Plan(ctx, g, opts)
		return err == nil && cover.BaseConnectors == 0
	}
	var causes []diagnostic.Text
	if info.MinItems > 0 && empties(checkpoint.Options{MinItems: info.MinItems}) {
		causes = append(causes, diagnostic.Textf("%s emptied the result: no vertex holds that many items", items))
	}
	if info.MinItems == 0 || (info.Items > 0 && empties(checkpoint.Options{MinSize: info.MinSize})) {
		causes = append(causes, diagnostic.Textf("%s emptied the result: no connector has that many vertices", size))
	}
	if causes == nil {
		return both
	}
	return diagnostic.Textf("%s. Lower it, and %s.", diagnostic.Join(causes, ", and "), again)
}
