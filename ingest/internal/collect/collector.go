package collect

import (
	"context"
	"slices"
	"sync/atomic"

	"github.com/cooma/cooma/ingest/internal/text"
	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/internal/gather"
	"github.com/cooma/cooma/internal/memory"
)

// Collector holds all that the files give. They come one at a time, each between Begin and End. A file with several
// kinds of identifier is read once for each, since only the whole of all files shows which kind they share.
type Collector struct {
	// Directed has Build keep the arcs, and Mutual only the edges that are given in both directions.
	Directed, Mutual bool
	// Pairs is set by Build. It counts the edges that Mutual drops too.
	Pairs gather.PairCounts

	vertices, items      gather.Dictionary
	written              *gather.Dictionary // the names of vertices before a Spelling changed them
	missing              []string
	sources              []*Source
	aliases              *Aliases
	edgeCount, itemCount atomic.Int64 // of the pairs in all sinks; they lag a little

	// Of the file that is being read:
	origin   int
	spelling Spelling
	readings []*Reading
}

// New returns a Collector that takes these names for no item.
func New(missing []string) *Collector {
	return &Collector{missing: missing, written: new(gather.Dictionary)}
}

// Source is what one file gives in one role, or the like parts of one folder.
type Source struct {
	Origin int // as told to Begin
	Role   text.Role
	// Chosen is the pair set of the kind of identifier that Choose took.
	Chosen   *PairSet
	PairSets []*PairSet // one for each kind
}

// Sources returns those of a role, in the order of their files.
func (c *Collector) Sources(role text.Role) []*Source {
	return slices.DeleteFunc(slices.Clone(c.sources), func(s *Source) bool { return s.Role != role })
}

// Reading is one file, as read by one kind of identifier.
type Reading struct {
	// Merged, which its reader sets, tells of the names that the other kinds show to be several things.
	Merged Merge

	collector *Collector
	role      text.Role
	kind      string
	sinks     []*Sink
}

// Begin readies the collector for a file. The parts of a folder have the same origin.
func (c *Collector) Begin(origin int, spelling Spelling) { c.origin, c.spelling = origin, spelling }

// Reading begins one. The kind is empty where the file has just one.
func (c *Collector) Reading(role text.Role, kind string) *Reading {
	r := &Reading{collector: c, role: role, kind: kind}
	c.readings = append(c.readings, r)
	return r
}

func (r *Reading) vertices() *gather.Set {
	var all gather.Set
	for _, s := range r.sinks {
		all.AddAll(s.part.Vertices())
	}
	return &all
}

// Len counts the vertices that the file has given.
func (r *Reading) Len() int { return r.vertices().Len() }

// BothWays says that the edges of the file that is being read have no direction, so that each counts as two arcs.
func (c *Collector) BothWays() {
	for _, r := range c.readings {
		for i := 0; i < len(r.sinks) && r.role == text.EdgeRole; i++ {
			r.sinks[i].part.AddReverses()
		}
	}
}

// End adds the file's readings to the pair sets.
func (c *Collector) End() {
	for _, role := range []text.Role{text.EdgeRole, text.ItemRole} {
		readings := slices.DeleteFunc(slices.Clone(c.readings), func(r *Reading) bool { return r.role != role })
		if len(readings) == 0 {
			continue
		}
		source := c.sourceOf(role, readings)
		for i, r := range readings {
			if merged := &source.PairSets[i].Merged; merged.Vertices < r.Merged.Vertices {
				*merged = r.Merged
			}
			for _, s := range r.sinks {
				source.PairSets[i].add(s.Counts, &s.part, &s.keySets)
			}
		}
	}
	c.readings = nil
}

func (c *Collector) sourceOf(role text.Role, readings []*Reading) *Source {
	fresh := &Source{Origin: c.origin, Role: role}
	for _, r := range readings {
		fresh.PairSets = append(fresh.PairSets, &PairSet{Kind: r.kind, collector: c})
	}
	at := slices.IndexFunc(c.sources, func(s *Source) bool { return s.Origin == c.origin && s.isLike(fresh) })
	if at >= 0 {
		return c.sources[at]
	}
	c.sources = append(c.sources, fresh)
	return fresh
}

func (s *Source) isLike(other *Source) bool {
	return s.Role == other.Role &&
		slices.EqualFunc(s.PairSets, other.PairSets, func(a, b *PairSet) bool { return a.Kind == b.Kind })
}

// Knows reports whether the item files or the aliases name a vertex. The name has been through its Spelling.
func (c *Collector) Knows(name string) bool {
	key, ok := c.vertices.Find(name)
	return ok && (c.aliases != nil && c.aliases.evidence.Has(key) || c.names(text.ItemRole, key))
}

// Lists is Knows for a name as the file that is being read writes it.
func (c *Collector) Lists(written string) bool { return c.Knows(c.spelling.Apply(written)) }

// InEdges is Knows for the edge files that have been read.
func (c *Collector) InEdges(name string) bool {
	key, ok := c.vertices.Find(name)
	return ok && c.names(text.EdgeRole, key)
}

func (c *Collector) names(role text.Role, key uint32) bool {
	return slices.ContainsFunc(c.sources, func(s *Source) bool {
		return s.Role == role && slices.ContainsFunc(s.PairSets, func(p *PairSet) bool { return p.named.Has(key) })
	})
}

// Build makes an instance of two pair sets. With unheld it has all items that the files name, and not only
// those that a vertex holds. It calls step gather.Steps times, and uses up the pairs of all pair sets.
func (c *Collector) Build(ctx context.Context, edges, items *PairSet, unheld bool, step func()) (flat.Graph, error) {
	if max(edges.Pairs, items.Pairs) > text.MaxPairs {
		return flat.Graph{}, tooManyPairs()
	}
	if edges.Len()+items.Len()-edges.Shared(items) > text.MaxNames {
		return flat.Graph{}, tooManyNames()
	}
	in := gather.Input{
		Vertices: &c.vertices, Items: &c.items,
		Edges: []*gather.Part{&edges.pairs}, Holdings: []*gather.Part{&items.pairs},
		UseUp: true, Directed: c.Directed, Mutual: c.Mutual, Counts: &c.Pairs,
	}
	c.written = new(gather.Dictionary)
	if unheld {
		in.MoreItems = items.unheld
	}
	c.dropPairsBut(edges, items)
	size := memory.Size{
		Vertices: int64(max(edges.Len(), items.Len())), Edges: int64(edges.Pairs), Holdings: int64(items.Pairs),
	}
	if err := memory.Check(size.ToRead() + c.vertices.BytesToNumber() + c.items.BytesToNumber()); err != nil {
		return flat.Graph{}, err
	}
	built, err := gather.Build(ctx, in, step)
	if built.ItemNames.Len() > text.MaxNames {
		return flat.Graph{}, tooManyNames()
	}
	return built, err
}
