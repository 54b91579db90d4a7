package report

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"iter"

	"github.com/cooma/cooma/kv"
)

// Query reports the rows of a filter, and says how many lie past its limit.
func Query(ctx context.Context, w io.Writer, store Store, f kv.Filter, opts Options) (Outcome, error) {
	if f.Limit < 0 {
		_, err := store.Count(ctx, f) // which refuses it
		return Outcome{}, err
	}
	return write(w, store, opts, func(d *document) (err error) {
		d.describe(f)
		limit := rowLimit(f.Limit)
		f.Limit, f.MaxNames, f.Scores = limit+1, 1, true
		if err = d.addRows(store.Rows(ctx, f), f.Sort, limit); err != nil {
			return err
		}
		f.Limit, f.Scores, f.Progress = 0, false, nil
		if len(d.Sections) == 0 {
			d.Empty, _, err = WhyEmpty(ctx, store, f)
		} else if d.Outcome.More && cheapToCount(d.Info, f) {
			d.Outcome.Total, err = store.Count(ctx, f)
		}
		return err
	})
}

// Rows reports any rows of a store.
func Rows(w io.Writer, store Store, rows iter.Seq2[kv.Row, error], opts Options) (Outcome, error) {
	return write(w, store, opts, func(d *document) error {
		d.Empty = "There are no rows."
		return d.addRows(rows, "", MaxRows)
	})
}

func (d *document) addRows(rows iter.Seq2[kv.Row, error], order kv.Sort, limit int) error {
	for row, err := range rows {
		if err != nil {
			return err
		}
		if d.Outcome.More = len(d.Sections) == limit; d.Outcome.More {
			break
		}
		d.Scored = row.Holders > 0
		d.Sections = append(d.Sections, d.newSection(row, order, len(d.Sections)+1))
	}
	return nil
}

func (d *document) describe(f kv.Filter) {
	switch {
	case f.Surprising:
		d.Title = "The most surprising connectors"
		d.Lead = []string{"Each is a connected group whose shared items beat chance, by the bits on its card."}
	case f.OrSurprising:
		d.Title = "Communities"
		d.Lead = []string{fmt.Sprintf("Each is a connected group that shares items, and has a cohesion of at least %v "+
			"or a surprise above 0 bits. The tightest come first. Below 0 bits, the shared items may be chance.",
			f.MinCohesion)}
	default:
		d.Lead = []string{"Each is a connected group of vertices that share items. " +
			"They are sorted by " + string(cmp.Or(f.Sort, kv.BySize)) + ", from the highest down."}
	}
	if dropsOverlaps(f) {
		d.Lead[0] += " Near-copies of the rows above are left out."
	}
}

func dropsOverlaps(f kv.Filter) bool { return f.MaxOverlap != nil && *f.MaxOverlap < 1 }

// cheapToCount goes by the size of the store and not by the clock, so that a report's bytes do not vary.
func cheapToCount(info kv.Info, f kv.Filter) bool {
	const rankedConnectors, scannedConnectors, vertices = 500_000, 20_000_000, 500_000
	if dropsOverlaps(f) || f.Surprising || f.MinCohesion > 0 {
		return info.Connectors <= rankedConnectors && info.Vertices <= vertices
	}
	return info.Connectors <= scannedConnectors && info.Vertices <= vertices
}
