package export

import (
	"fmt"
	"io"
	"iter"

	"github.com/cooma/cooma/internal/encode"
	"github.com/cooma/cooma/kv"
)

// Changes writes rows of [kv.Diff] on two stores, as a table or as JSONL, CSV, TSV or Parquet. It adds the
// columns change, gained, lost, items_gained, items_lost, surprise and surprise_before.
func Changes(w io.Writer, older, newer *kv.Store, changes iter.Seq2[kv.Change, error], opts Options) (Result, error) {
	layout, err := changeLayout(older, newer, opts)
	if err != nil {
		return Result{}, err
	}
	written, err := encode.Changes(w, layout, changes)
	return Result{Rows: written}, err
}

// AllChanges is [Changes] for rows of [kv.DiffAll]. It adds only the column change.
func AllChanges(w io.Writer, older, newer *kv.Store, changes iter.Seq2[kv.Change, error], opts Options) (Result, error) {
	layout, err := changeLayout(older, newer, opts)
	if err != nil {
		return Result{}, err
	}
	written, err := encode.AllChanges(w, layout, changes)
	return Result{Rows: written}, err
}

// changeLayout has the columns of labels that either store has.
func changeLayout(older, newer *kv.Store, opts Options) (encode.Layout, error) {
	layout := encode.Layout{Format: opts.format(), Width: opts.Width}
	if !layout.Format.HoldsChanges() {
		return layout, fmt.Errorf("changes cannot be written as %s: use table, jsonl, csv, tsv or parquet", layout.Format)
	}
	for _, store := range []*kv.Store{older, newer} {
		view, err := store.View()
		if err != nil {
			return layout, err
		}
		layout.VertexLabels = layout.VertexLabels || view.Vertices.Labelled()
		layout.ItemLabels = layout.ItemLabels || view.Items.Labelled()
		view.Close()
	}
	return layout, nil
}
