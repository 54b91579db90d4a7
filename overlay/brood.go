package overlay

import (
	"github.com/cooma/cooma/internal/sorted"
	"github.com/cooma/cooma/internal/work"
)

// brood is the children of one node, or of a batch of roots.
type brood struct {
	weights  weights
	vertices sorted.Lists
	children []child
}

type child struct {
	stratum
	size, items, gapBytes int
	label                 uint32
	unwanted              bool
}

// children passes on the connectors that the blocks after its label make of x, as Algorithm 2 does.
func (w *worker) children(x node, keep func(node)) {
	switch f := w.frameAt(0); {
	case len(x.vertices) > w.tuning.MatrixWidth || x.items+1 < w.minItems:
		w.overlayWide(x, keep)
	case w.load(f, x, nil):
		f.arrange(w.least, w.loader.ids)
		for at := f.excluded; at < len(f.order); at++ {
			for f.overlay(at, w.MinDegree); w.nextChild(f, at); {
				keep(node{vertices: f.names, label: w.Block(w.loader.ids[f.order[at]]), items: x.items + f.heldWeight(at)})
			}
		}
	}
}

// add notes a child. Only one that may have children of its own gets a stratum.
func (s *sampler) add(b *brood, x node) {
	c, later := child{size: len(x.vertices), items: x.items, gapBytes: work.GapBytes(x.vertices), label: x.label}, 0
	if c.unwanted = !s.wanted(c.size, c.items); c.size > s.least {
		s.EachLater(x.vertices, x.label, func(n int) { later += n })
	}
	if later >= 2 {
		c.stratum = stratum{s.step(c.size), s.step(later / c.size), s.step(max(s.minItems-x.items, 0))}
		b.vertices.Values = append(b.vertices.Values, x.vertices...)
	}
	b.vertices.End()
	b.children = append(b.children, c)
}
