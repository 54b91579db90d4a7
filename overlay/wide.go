package overlay

import (
	"slices"

	"github.com/RoaringBitmap/roaring/v2"
)

// overlayWide overlays x on the later base connectors that meet it, block by
// block, and passes each new connector to keep under its own label.
func (w *worker) overlayWide(x node, bitmap *roaring.Bitmap, keep func(node)) {
	held := w.common(nil, x.vertices, 1)
	later := w.meeting(x)
	if w.countItems(held)+w.countItems(later) < w.minItems {
		return
	}
	w.splitter.region.enter(w.contracted, x.vertices)
	defer w.splitter.region.leave(w.contracted)
	var overlap []uint32
	for i, id := range later {
		if i > 0 && w.block[id] != w.block[later[i-1]] && w.mustYield() {
			w.push(w.block[id]-1, x.vertices, nil)
			return
		}
		if overlap = w.intersect(overlap[:0], bitmap, id); len(overlap) < w.least || len(overlap) == len(x.vertices) {
			continue
		}
		w.splitter.split(overlap, w.least, func(y []uint32, edges int) {
			w.holders = w.common(w.holders[:0], y, len(held)+1)
			// held is a subset, so equal counts before id mean that nothing earlier is new.
			before, _ := slices.BinarySearch(w.holders, id)
			if heldBefore, _ := slices.BinarySearch(held, id); before == heldBefore {
				keep(node{vertices: y, label: w.block[id], edges: edges, items: w.countItems(w.holders)})
			}
		})
	}
}

// meeting returns the base connectors after x's label that may cut it.
func (w *worker) meeting(x node) (ids []uint32) {
	first := w.firstAfter(x.label)
	// The widest connectors have late labels, and trying the few that follow beats finding them.
	if len(w.block)-int(first) < len(x.vertices)/8 {
		for id := first; int(id) < len(w.block); id++ {
			ids = append(ids, id)
		}
		return ids
	}
	tally := &w.loader.tally
	tally.count(&w.cover, x.vertices, first)
	for i, id := range tally.ids {
		if n := int(tally.counts[i]); n >= w.least && n < len(x.vertices) {
			ids = append(ids, id)
		}
	}
	slices.Sort(ids)
	return ids
}

func (c *cover) intersect(dst []uint32, x *roaring.Bitmap, id uint32) []uint32 {
	if wide := c.bitmaps[id]; wide != nil {
		return roaring.And(x, wide).ToArray()
	}
	for _, v := range c.members.At(id) {
		if x.Contains(v) {
			dst = append(dst, v)
		}
	}
	return dst
}

// tail returns the values of an ascending list that are at least from.
func tail(list []uint32, from uint32) []uint32 {
	if from == 0 {
		return list
	}
	at, _ := slices.BinarySearch(list, from)
	return list[at:]
}
