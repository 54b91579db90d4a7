package overlay

import (
	"context"
	"math/bits"

	"github.com/cooma/cooma/internal/sorted"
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
				keep(node{vertices: f.names, label: w.block[w.loader.ids[f.order[at]]], items: x.items + f.heldWeight(at)})
			}
		}
	}
}

// add notes a child. Only one that may have children of its own gets a stratum.
func (s *sampler) add(b *brood, x node) {
	c, later := child{size: len(x.vertices), items: x.items, gapBytes: gapBytes(x.vertices), label: x.label}, 0
	if c.size > s.least {
		s.eachLater(x.vertices, x.label, func(n int) { later += n })
	}
	if later >= 2 {
		c.stratum = stratum{s.step(c.size), s.step(later / c.size), s.step(max(s.minItems-x.items, 0))}
		b.vertices.Values = append(b.vertices.Values, x.vertices...)
	}
	b.vertices.End()
	b.children = append(b.children, c)
}

func gapBytes(vertices []uint32) (n int) {
	least := uint32(0)
	for _, v := range vertices {
		n, least = n+(bits.Len32((v-least)|1)+6)/7, v+1
	}
	return n
}

// breed fills n broods, several at a time, and takes them in order, so that the number of workers does not matter.
func (s *sampler) breed(ctx context.Context, n int, size func(int) int, fill func(*worker, int, *brood)) error {
	const verticesAtOnce = 1 << 14
	for from, to := 0, 0; from < n; from = to {
		for total := 0; to < n && (to-from < s.Workers || total < verticesAtOnce); to++ {
			total += size(to)
		}
		s.broods = append(s.broods, make([]brood, max(to-from-len(s.broods), 0))...)
		err := inParallel(ctx, s.Workers, to-from, func() func(int) {
			return func(i int) {
				w, b := <-s.idle, &s.broods[i]
				b.vertices.Reset()
				b.children = b.children[:0]
				fill(w, from+i, b)
				s.idle <- w
			}
		})
		if err != nil {
			return err
		}
		for i := range to - from {
			s.adopt(&s.broods[i])
		}
		if s.Rest != nil {
			s.Rest()
		}
	}
	return nil
}
