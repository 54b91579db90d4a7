package kv

import (
	"cmp"
	"context"

	"github.com/cooma/cooma/internal/sorted"
	"github.com/cooma/cooma/kv/internal/instance"
)

// GraphChanges counts how the instance of one store differs from that of another.
type GraphChanges struct {
	Vertices Delta `json:"vertices"`
	Edges    Delta `json:"edges"` // whatever their direction
	Arcs     Delta `json:"arcs"`  // edges with their direction; zero unless both stores are [Info.Directed]
	Items    Delta `json:"items"`
	Pairs    Delta `json:"pairs"` // of a vertex and an item that it holds
}

// Delta counts what only the newer store has, and what only the older has.
type Delta struct {
	Added   int `json:"added"`
	Removed int `json:"removed"`
}

// DiffGraphs compares the instances of two stores, matching vertices and items by name.
func DiffGraphs(ctx context.Context, older, newer *Store) (changes GraphChanges, err error) {
	if older.db.State.Instance == newer.db.State.Instance {
		return changes, cmp.Or(older.errIfClosed(), newer.errIfClosed())
	}
	err = compare(older, newer, func(c *comparison) (err error) {
		changes.Vertices = Delta{countAbsent(c.newer.vertices), countAbsent(c.older.vertices)}
		changes.Items = Delta{countAbsent(c.newer.items), countAbsent(c.older.items)}
		ends, err := c.diffPart(ctx, instance.Neighbours, c.older.vertices)
		changes.Edges = Delta{ends.Added / 2, ends.Removed / 2}
		if err == nil && older.db.State.Directed && newer.db.State.Directed {
			changes.Arcs, err = c.diffPart(ctx, instance.Arcs, c.older.vertices)
		}
		if err == nil {
			changes.Pairs, err = c.diffPart(ctx, instance.Items, c.older.items)
		}
		return err
	})
	return changes, err
}

func countAbsent(places []place) (absent int) {
	for _, p := range places {
		if _, there := p.number(); !there {
			absent++
		}
	}
	return absent
}

// diffPart compares the lists of neighbours, of successors or of items, whose values have these places in the
// newer store. It reads them piece by piece, so that neither graph is held whole.
func (c *comparison) diffPart(ctx context.Context, part instance.Part, places []place) (d Delta, err error) {
	var translated []uint32
	listOf := func(in *side, v uint32) []uint32 {
		_, list, failure := in.store.instance.Entry(part, v)
		if err = cmp.Or(err, failure); v%(1<<16) == 0 {
			err = cmp.Or(err, ctx.Err())
		}
		return list
	}
	for v := uint32(0); int(v) < len(c.older.vertices) && err == nil; v++ {
		before := listOf(&c.older, v)
		d.Removed += len(before)
		if there, ok := c.older.vertices[v].number(); ok {
			after := listOf(&c.newer, there)
			translated = appendTranslated(translated[:0], before, places)
			kept := len(sorted.Intersect(translated[:0], translated, after))
			d.Added, d.Removed = d.Added+len(after)-kept, d.Removed-kept
		}
	}
	for v := uint32(0); int(v) < len(c.newer.vertices) && err == nil; v++ {
		if _, ok := c.newer.vertices[v].number(); !ok {
			d.Added += len(listOf(&c.newer, v))
		}
	}
	return d, err
}
