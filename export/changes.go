package export

import (
	"fmt"
	"io"
	"iter"

	"github.com/cooma/cooma/internal/encode"
	"github.com/cooma/cooma/internal/report"
	"github.com/cooma/cooma/kv"
)

// Changes writes rows of [kv.Diff] on two stores, as a table, as JSONL, CSV, TSV or Parquet, or as an HTML report.
// It adds the columns change, gained, lost, items_gained, items_lost, surprise and surprise_before.
// A surprise that a row lacks is null, or an empty cell.
func Changes(w io.Writer, older, newer *kv.Store, changes iter.Seq2[kv.Change, error], opts Options) (Result, error) {
	return writeChanges(w, older, newer, changes, opts, encode.Changes)
}

// AllChanges is [Changes] for rows of [kv.DiffAll]. It adds only the column change.
func AllChanges(
	w io.Writer, older, newer *kv.Store, changes iter.Seq2[kv.Change, error], opts Options,
) (Result, error) {
	return writeChanges(w, older, newer, changes, opts, encode.AllChanges)
}

// writeChanges gives the rows the columns of labels that either store has.
func writeChanges(
	w io.Writer, older, newer *kv.Store, changes iter.Seq2[kv.Change, error], opts Options,
	write func(io.Writer, encode.Layout, iter.Seq2[kv.Change, error]) (int64, error),
) (Result, error) {
	if opts.Format == HTML {
		return reported(report.Changes(w, older, newer, changes, opts.report()))
	}
	layout := encode.Layout{Format: opts.format(), Width: opts.Width}
	if !layout.Format.HoldsChanges() {
		const formats = "table, jsonl, csv, tsv, parquet or html"
		return Result{}, fmt.Errorf("changes cannot be written as %s: use %s", layout.Format, formats)
	}
	for _, store := range []*kv.Store{older, newer} {
		view, err := store.View()
		if err != nil {
			return Result{}, err
		}
		layout.VertexLabels = layout.VertexLabels || view.Vertices.Labelled()
		layout.ItemLabels = layout.ItemLabels || view.Items.Labelled()
		view.Close()
	}
	written, err := write(w, layout, changes)
	return Result{Rows: written}, err
}
