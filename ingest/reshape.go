package ingest

import (
	"fmt"
	"slices"

	"github.com/cooma/cooma/ingest/internal/collect"
	"github.com/cooma/cooma/ingest/internal/text"
	"github.com/cooma/cooma/internal/flat"
)

// reshape applies ItemsAbsent, DropIsolated and MaxHolders in turn. It takes and returns the number of holders of each item.
func (r *reading) reshape(built *flat.Graph, items *collect.Pile, holders []int) ([]int, error) {
	o := r.opts
	if o.ItemsAbsent {
		listed := items.Gives
		if r.items.inputs == nil && len(o.ItemFormat.Where) == 0 {
			listed = func(string) bool { return true } // a graph file lists all its nodes
		}
		if err := invertItems(built, listed); err != nil {
			return nil, err
		}
		holders = built.Holders()
	}
	if o.DropIsolated {
		r.report.remove(Removal{"--drop-isolated", "vertex", dropIsolated(built)})
		// Absent items are samples, and one that no vertex lacks is a sample still.
		if holders = built.Holders(); !o.ItemsAbsent {
			holders = r.dropItems(built, holders, "--drop-isolated", func(n int) bool { return n == 0 })
		}
	}
	if o.MaxHolders > 0 {
		holders = r.dropItems(built, holders, fmt.Sprint("--max-holders ", o.MaxHolders), func(n int) bool { return n > o.MaxHolders })
	}
	return holders, nil
}

func (r *reading) dropItems(built *flat.Graph, holders []int, rule string, drop func(holders int) bool) []int {
	var kept []uint32
	for item, n := range holders {
		if !drop(n) {
			kept = append(kept, uint32(item))
		}
	}
	r.report.remove(Removal{rule, "item", len(holders) - len(kept)})
	built.KeepItems(kept)
	return slices.DeleteFunc(holders, drop)
}

// invertItems gives each listed vertex the items that it lacks. The others hold none.
func invertItems(built *flat.Graph, listed func(name string) bool) error {
	vertices, items, total := uint32(built.VertexNames.Len()), uint32(built.ItemNames.Len()), int64(0)
	for v := range vertices {
		if listed(built.VertexNames.At(v)) {
			total += int64(items) - int64(len(built.Holdings.At(v)))
		}
	}
	if total > text.MaxPairs {
		return text.ErrorAt(0, "its vertices lack %d items in all, and the limit is %d: --items-absent is for a table of samples; drop it, or split the instance", total, text.MaxPairs)
	}
	lacked := flat.Lists{Starts: flat.NewOffsets(int(vertices)), Values: make([]uint32, 0, total)}
	for v := range vertices {
		if held := built.Holdings.At(v); listed(built.VertexNames.At(v)) {
			for item := range items {
				if len(held) > 0 && held[0] == item {
					held = held[1:]
				} else {
					lacked.Values = append(lacked.Values, item)
				}
			}
		}
		lacked.Starts.Append(len(lacked.Values))
	}
	built.Holdings, built.ItemsAbsent = lacked, true
	return nil
}

// dropIsolated closes the lists up in place, and counts the vertices that it drops.
func dropIsolated(built *flat.Graph) int {
	var kept []uint32
	number := make([]uint32, built.VertexNames.Len())
	for v := range uint32(len(number)) {
		if number[v] = uint32(len(kept)); len(built.Adjacency.At(v)) > 0 {
			kept = append(kept, v)
		}
	}
	if len(kept) == len(number) {
		return 0
	}
	for _, lists := range []*flat.Lists{&built.Adjacency, &built.Holdings} {
		left := flat.Lists{Starts: flat.NewOffsets(len(kept)), Values: lists.Values[:0]}
		for _, v := range kept {
			left.Values = append(left.Values, lists.At(v)...)
			left.Starts.Append(len(left.Values))
		}
		*lists = left
	}
	for i, v := range built.Adjacency.Values {
		built.Adjacency.Values[i] = number[v]
	}
	built.VertexNames = built.VertexNames.Pick(kept)
	return len(number) - len(kept)
}
