package collect

import (
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/ingest/internal/text"
)

// Collector feeds a Builder, holding names to the limits and counting for the
// report. It keeps its first error, so readers check only once a row.
type Collector struct {
	Builder graph.Builder
	// Origins tells, by the builder's number, which files name each vertex.
	Origins []Origin
	// Sought holds names that detection asks about; each turns true when the item file lists it.
	Sought map[string]bool
	// FirstNames holds, for each file, some vertices to show in messages.
	FirstNames map[Origin][]string
	// lastHead spares a lookup for each row of a sorted file.
	lastHead knownVertex

	EdgesRead, Loops, Holdings int
	ListedEdges                int // with both ends in the item file
	itemCount                  uint32
	Err                        error
}

type knownVertex struct {
	name   string
	origin Origin
	number uint32
}

type Origin uint8

const (
	InEdges Origin = 1 << iota
	InItems
)

const KeptNames = 1000

func (c *Collector) Vertex(name string, from Origin) uint32 {
	if !c.admits(name) {
		return 0
	}
	v := c.Builder.Vertex(name)
	if int(v) == len(c.Origins) {
		c.Origins = append(c.Origins, 0)
		c.checkNew(name, v)
	}
	if c.Origins[v]&from == 0 {
		c.Origins[v] |= from
		c.remember(name, from)
	}
	return v
}

func (c *Collector) remember(name string, from Origin) {
	if len(c.FirstNames[from]) < KeptNames {
		c.FirstNames[from] = append(c.FirstNames[from], strings.Clone(name))
	}
	if from == InItems && len(c.Sought) > 0 {
		name = norm.NFC.String(name)
		if _, ok := c.Sought[name]; ok {
			c.Sought[strings.Clone(name)] = true
		}
	}
}

func (c *Collector) admits(name string) bool {
	switch {
	case c.Err != nil:
	case name == "":
		c.Err = text.ErrorAt(0, "a name is missing: fill it in or remove the entry")
	case len(name) > text.MaxNameBytes:
		c.Err = text.ErrorAt(0, "the name %s is longer than the limit of %d KiB: is the separator right?", text.Excerpt(name), text.MaxNameBytes>>10)
	}
	return c.Err == nil
}

func (c *Collector) checkNew(name string, number uint32) {
	switch {
	case number >= text.MaxNames:
		c.Err = text.ErrorAt(0, "more than the limit of %d vertices or items: split the instance", text.MaxNames)
	case strings.IndexByte(name, '\n') >= 0:
		c.Err = text.ErrorAt(0, "the name %s spans lines: look for a stray quote", text.Excerpt(name))
	}
}

func (c *Collector) count(pairs *int) bool {
	if c.Err == nil && *pairs == text.MaxPairs {
		c.Err = text.ErrorAt(0, "more than the limit of %d edges or held items: split the instance", text.MaxPairs)
	}
	*pairs++
	return c.Err == nil
}

// Edge joins u to the vertex with this name.
func (c *Collector) Edge(u uint32, name string) {
	v := c.Vertex(name, InEdges)
	if !c.count(&c.EdgesRead) {
		return
	}
	if u == v {
		c.Loops++
	} else if c.Origins[u]&c.Origins[v]&InItems != 0 {
		c.ListedEdges++
	}
	c.Builder.AddEdge(u, v)
}

// item gives v the item with this name.
func (c *Collector) item(v uint32, name string) {
	if !c.admits(name) || !c.count(&c.Holdings) {
		return
	}
	item := c.Builder.Item(name)
	if item == c.itemCount {
		c.itemCount++
		c.checkNew(name, item)
	}
	c.Builder.AddItem(v, item)
}

// Sink is where a file's pairs go, so that one reader serves both roles.
type Sink struct {
	*Collector
	Origin Origin
}

func (c *Collector) Sink(r text.Role) Sink {
	if r == text.EdgeRole {
		return Sink{c, InEdges}
	}
	return Sink{c, InItems}
}

// Head adds the vertex that a row is about.
func (s Sink) Head(name string) uint32 {
	if last := &s.lastHead; name != last.name || s.Origin != last.origin {
		*last = knownVertex{name, s.Origin, s.Vertex(name, s.Origin)}
	}
	return s.lastHead.number
}

// Add gives v a neighbour or an item.
func (s Sink) Add(v uint32, name string) {
	if s.Origin == InEdges {
		s.Edge(v, name)
	} else {
		s.item(v, name)
	}
}
