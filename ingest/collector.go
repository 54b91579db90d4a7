package ingest

import (
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/cooma/cooma/graph"
)

// collector feeds a Builder, holding names to the limits and counting for the
// report. It keeps its first error, so readers check only once a row.
type collector struct {
	builder graph.Builder
	// origins tells, by the builder's number, which files name each vertex.
	origins []origin
	// sought holds names that detection asks about; each turns true when the item file lists it.
	sought nameSet
	// firstNames holds, for each file, some vertices to show in messages.
	firstNames map[origin][]string
	// lastHead spares a lookup for each row of a sorted file.
	lastHead knownVertex

	edgesRead, loops, holdings int
	listedEdges                int // with both ends in the item file
	itemCount                  uint32
	err                        error
}

type knownVertex struct {
	name   string
	origin origin
	number uint32
}

type origin uint8

const (
	inEdges origin = 1 << iota
	inItems
)

const keptNames = 1000

func (c *collector) vertex(name string, from origin) uint32 {
	if !c.admits(name) {
		return 0
	}
	v := c.builder.Vertex(name)
	if int(v) == len(c.origins) {
		c.origins = append(c.origins, 0)
		c.checkNew(name, v)
	}
	if c.origins[v]&from == 0 {
		c.origins[v] |= from
		c.remember(name, from)
	}
	return v
}

func (c *collector) remember(name string, from origin) {
	if len(c.firstNames[from]) < keptNames {
		c.firstNames[from] = append(c.firstNames[from], strings.Clone(name))
	}
	if from == inItems && len(c.sought) > 0 {
		name = norm.NFC.String(name)
		if _, ok := c.sought[name]; ok {
			c.sought[strings.Clone(name)] = true
		}
	}
}

func (c *collector) admits(name string) bool {
	switch {
	case c.err != nil:
	case name == "":
		c.err = errorAt(0, "a name is missing: fill it in or remove the entry")
	case len(name) > maxNameBytes:
		c.err = errorAt(0, "the name %s is longer than the limit of %d KiB: is the separator right?", excerpt(name), maxNameBytes>>10)
	}
	return c.err == nil
}

func (c *collector) checkNew(name string, number uint32) {
	switch {
	case number >= maxNames:
		c.err = errorAt(0, "more than the limit of %d vertices or items: split the instance", maxNames)
	case strings.IndexByte(name, '\n') >= 0:
		c.err = errorAt(0, "the name %s spans lines: look for a stray quote", excerpt(name))
	}
}

func (c *collector) count(pairs *int) bool {
	if c.err == nil && *pairs == maxPairs {
		c.err = errorAt(0, "more than the limit of %d edges or held items: split the instance", maxPairs)
	}
	*pairs++
	return c.err == nil
}

// edge joins u to the vertex with this name.
func (c *collector) edge(u uint32, name string) {
	v := c.vertex(name, inEdges)
	if !c.count(&c.edgesRead) {
		return
	}
	if u == v {
		c.loops++
	} else if c.origins[u]&c.origins[v]&inItems != 0 {
		c.listedEdges++
	}
	c.builder.AddEdge(u, v)
}

// item gives v the item with this name.
func (c *collector) item(v uint32, name string) {
	if !c.admits(name) || !c.count(&c.holdings) {
		return
	}
	item := c.builder.Item(name)
	if item == c.itemCount {
		c.itemCount++
		c.checkNew(name, item)
	}
	c.builder.AddItem(v, item)
}

// sink is where a file's pairs go, so that one reader serves both roles.
type sink struct {
	*collector
	origin origin
}

func (c *collector) sink(r role) sink {
	if r == edgeRole {
		return sink{c, inEdges}
	}
	return sink{c, inItems}
}

// head adds the vertex that a row is about.
func (s sink) head(name string) uint32 {
	if last := &s.lastHead; name != last.name || s.origin != last.origin {
		*last = knownVertex{name, s.origin, s.vertex(name, s.origin)}
	}
	return s.lastHead.number
}

// add gives v a neighbour or an item.
func (s sink) add(v uint32, name string) {
	if s.origin == inEdges {
		s.edge(v, name)
	} else {
		s.item(v, name)
	}
}
