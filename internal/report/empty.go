package report

import (
	"context"

	"github.com/cooma/cooma/kv"
)

// WhyEmpty says why a filter gave no row. It blames the scores only if some connector meets the rest of the filter.
func WhyEmpty(ctx context.Context, store Store, f kv.Filter) (reason string, scoresTooLow bool, err error) {
	info, among := store.Info(), ""
	switch {
	case info.Connectors == 0 && !info.Complete:
		return "No connector has been saved yet.", false, nil
	case info.Connectors == 0:
		return "This store holds no connector.", false, nil
	case !info.Complete:
		among = ", among those saved so far"
	case Caveats(info) != nil:
		among = ", among those stored"
	}
	var matches int64
	if f.Surprising || f.OrSurprising {
		plain := f
		plain.Surprising, plain.OrSurprising, plain.Sort, plain.MaxOverlap = false, false, "", nil
		plain.Limit, plain.Progress = 1, nil
		if f.OrSurprising {
			plain.MinCohesion = 0
		}
		matches, err = store.Count(ctx, plain)
	}
	switch {
	case matches == 0:
		return "No connector matches this filter" + among + ".", false, err
	case f.Surprising:
		return "No matching connector scores above 0 bits" + among +
			": shuffling the items among the vertices could give groups like these.", true, err
	}
	return "No matching connector is cohesive enough, or scores above 0 bits" + among + ".", true, err
}
