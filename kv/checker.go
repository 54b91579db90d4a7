package kv

import "fmt"

// checker tests records against the definition of a connector.
type checker struct {
	sharer
	info    Info
	decoder keyDecoder
	marks   []mark
	queue   []uint32
}

type mark uint8

const (
	outside mark = iota
	inside
	reached
)

func newChecker(h *holdings, info Info) *checker {
	return &checker{
		sharer:  sharer{holdings: h},
		info:    info,
		decoder: keyDecoder{limit: uint32(h.NumVertices())},
		marks:   make([]mark, h.NumVertices()),
	}
}

func (c *checker) checkPage(page []byte) error {
	reader := pageReader{page: page, more: noMorePages}
	for reader.next() {
		if c.decoder.decode(reader.key, reader.shared) < 0 {
			return errMalformed
		}
		vertices := c.decoder.vertices
		if fault := c.fault(vertices, &reader.record); fault != "" {
			return fmt.Errorf("the record of %d vertices from %q on %s", len(vertices), c.VertexName(vertices[0]), fault)
		}
	}
	return reader.err
}

// fault says what is wrong with a record, or returns "".
func (c *checker) fault(vertices []uint32, r *record) string {
	items := c.shared(vertices, 0)
	for _, v := range vertices {
		c.marks[v] = inside
	}
	ends, extensible := c.explore(vertices[0], items)
	for _, v := range vertices {
		c.marks[v] = outside
	}
	switch {
	case len(c.queue) < len(vertices):
		return "is not connected"
	case extensible:
		return "has a neighbour that holds all its items"
	case ends/2 != r.edges || len(items) != r.items:
		return "miscounts its edges or items"
	case len(vertices) < c.info.MinSize || len(items) < c.info.MinItems:
		return "is below the thresholds"
	}
	return ""
}

// explore leaves in c.queue the marked vertices that start reaches. It returns
// their edges' ends, and whether an unmarked neighbour holds all the items.
func (c *checker) explore(start uint32, items []uint32) (ends int, extensible bool) {
	c.queue, c.marks[start] = append(c.queue[:0], start), reached
	for next := 0; next < len(c.queue); next++ {
		for _, v := range c.Neighbours(c.queue[next]) {
			switch c.marks[v] {
			case outside:
				extensible = extensible || c.holdsAll(v, items)
			case inside:
				c.queue, c.marks[v] = append(c.queue, v), reached
				ends++
			case reached:
				ends++
			}
		}
	}
	return ends, extensible
}
