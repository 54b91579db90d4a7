package terminal

import (
	"context"
	"fmt"
	"strings"

	"github.com/cooma/cooma/checkpoint"
	"github.com/cooma/cooma/kv"
)

// whyEmpty tries each threshold alone: where it leaves no base connector, it is to blame.
func whyEmpty(ctx context.Context, dir string, info kv.Info) string {
	if info.Vertices == 0 {
		return "The graph has no vertices."
	}
	if narrowed := Conditions(info); narrowed != nil {
		return fmt.Sprintf("No connector meets --min-size %d --min-items %d %s; ask for less, and mine into a new folder.", info.MinSize, info.MinItems, ShellWords(narrowed))
	}
	size, items := fmt.Sprintf("--min-size %d", info.MinSize), fmt.Sprintf("--min-items %d", info.MinItems)
	both := fmt.Sprintf("No connector meets %s and %s together; lower one, and mine into a new folder.", size, items)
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
	var causes []string
	if info.MinItems > 0 && empties(checkpoint.Options{MinItems: info.MinItems}) {
		causes = append(causes, items+" emptied the result: no vertex holds that many items")
	}
	if info.MinItems == 0 || (info.Items > 0 && empties(checkpoint.Options{MinSize: info.MinSize})) {
		causes = append(causes, size+" emptied the result: no connector has that many vertices")
	}
	if causes == nil {
		return both
	}
	return strings.Join(causes, ", and ") + ". Lower it, and mine into a new folder."
}
