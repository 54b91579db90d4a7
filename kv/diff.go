package kv

import (
	"cmp"
	"context"
	"iter"
	"slices"

	"github.com/cooma/cooma/internal/natural"
)

// ChangeKind says how a connector differs from its counterpart in the older store.
type ChangeKind string

// The kinds of change.
const (
	Same    ChangeKind = "same"    // the counterpart has the same vertices; its items may differ
	Grew    ChangeKind = "grew"    // the counterpart is a proper subset
	Shrank  ChangeKind = "shrank"  // the counterpart is a proper superset
	Shifted ChangeKind = "shifted" // each has vertices that the other lacks
	New     ChangeKind = "new"     // a connector of the newer store that has no counterpart
	Gone    ChangeKind = "gone"    // a connector of the older store that has no counterpart
)

// Change is a connector, and what became of it between two stores.
type Change struct {
	// Row is of the newer store, and has that store's numbers. Only if it is [Gone] is it of the older one.
	Row
	Kind ChangeKind `json:"change"`
	// Before is the counterpart in the older store, with that store's numbers. It is nil for [New] and [Gone].
	Before *Row `json:"before,omitempty"`

	// These are names in natural order. A connector that is New gained all that it has, and one that is Gone lost it.
	Gained      []string `json:"gained"`
	Lost        []string `json:"lost"`
	ItemsGained []string `json:"items_gained"`
	ItemsLost   []string `json:"items_lost"`
}

// Diff compares the rows that f selects in two stores, such as those of [Top] or [Communities], whatever
// f's Limit and MaxNames. It yields each row of the newer store, and then the rows of the older that are [Gone].
// A failure is the last thing yielded.
//
// Vertices and items are matched by name. A row's counterpart is the connector of the other store, selected
// by f or not, with the greatest Jaccard index of vertices, if that is at least 0.5. Ties go as in [BySize].
//
// Rows have all the [Filter.Scores]. If only one store has labels, they serve for both. A name in f need
// be in only one store. Both lists are held in memory: to compare all connectors, use [DiffAll].
func Diff(ctx context.Context, older, newer *Store, f Filter) iter.Seq2[Change, error] {
	return sequence(func(yield func(Change) bool) error {
		return compare(older, newer, func(c *comparison) error { return c.diffLists(ctx, f, yield) })
	})
}

func (c *comparison) diffLists(ctx context.Context, f Filter, yield func(Change) bool) error {
	f.Limit, f.MaxNames, f.Scores = 0, 0, true
	f, err := c.withNames(f)
	if err != nil {
		return err
	}
	olderRows, err := c.older.list(ctx, f)
	if err != nil {
		return err
	}
	newerRows, err := c.newer.list(ctx, f)
	if err != nil {
		return err
	}
	before, err := c.newer.counterparts(ctx, newerRows, olderRows, f.Progress)
	if err != nil {
		return err
	}
	after, err := c.older.counterparts(ctx, olderRows, newerRows, f.Progress)
	if err != nil {
		return err
	}
	for i, row := range newerRows {
		if !yield(changeFrom(before[i], row)) {
			return nil
		}
	}
	for i, row := range olderRows {
		if after[i] == nil && !yield(gone(row)) {
			return nil
		}
	}
	return nil
}

func (s *side) list(ctx context.Context, f Filter) (rows []Row, err error) {
	m, err := s.newMatcher(f)
	if err != nil {
		return nil, err
	}
	err = s.store.rows(ctx, m, func(row Row) bool {
		rows = append(rows, s.withLabels(row))
		return true
	})
	return rows, cmp.Or(err, s.other.view.Err())
}

func gone(row Row) Change {
	none := []string{}
	return Change{Row: row, Kind: Gone, Gained: none, Lost: row.Vertices, ItemsGained: none, ItemsLost: row.Items}
}

// changeFrom describes a row of the newer store, given its counterpart or nil.
func changeFrom(before *Row, row Row) Change {
	none := []string{}
	if before == nil {
		return Change{Row: row, Kind: New, Gained: row.Vertices, Lost: none, ItemsGained: row.Items, ItemsLost: none}
	}
	c := Change{Row: row, Before: before}
	c.Gained, c.Lost = namesNotIn(row.Vertices, before.Vertices), namesNotIn(before.Vertices, row.Vertices)
	c.ItemsGained, c.ItemsLost = namesNotIn(row.Items, before.Items), namesNotIn(before.Items, row.Items)
	switch gained, lost := len(c.Gained) > 0, len(c.Lost) > 0; {
	case gained && lost:
		c.Kind = Shifted
	case gained:
		c.Kind = Grew
	case lost:
		c.Kind = Shrank
	default:
		c.Kind = Same
	}
	return c
}

// namesNotIn returns the names that others lacks. Both lists are in natural order.
func namesNotIn(names, others []string) []string {
	rest := []string{}
	for _, name := range names {
		if _, found := slices.BinarySearchFunc(others, name, natural.Compare); !found {
			rest = append(rest, name)
		}
	}
	return rest
}
