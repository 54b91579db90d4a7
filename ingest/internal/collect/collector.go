package collect

import (
	"context"
	"slices"

	"github.com/cooma/cooma/ingest/internal/text"
	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/internal/gather"
	"github.com/cooma/cooma/internal/natural"
)

// Collector holds all that the files give. A file with several kinds of identifier is read
// once for each, since only the whole of both files shows which kind they share.
type Collector struct {
	vertices, items gather.Dictionary
	missing         []string
	edges, holdings []*Reading
}

// New returns a Collector that takes these names for no item.
func New(missing []string) *Collector { return &Collector{missing: missing} }

// Reading is one file, as read by one kind of identifier.
type Reading struct {
	Kind string // empty where the file has just one

	collector   *Collector
	role        text.Role
	sinks       []*Sink
	kept, named *gather.Set
}

// Reading begins one.
func (c *Collector) Reading(role text.Role, kind string) *Reading {
	r := &Reading{Kind: kind, collector: c, role: role}
	if role == text.EdgeRole {
		c.edges = append(c.edges, r)
	} else {
		c.holdings = append(c.holdings, r)
	}
	return r
}

// Lists reports whether the item file, which must be read by now, names a vertex.
func (c *Collector) Lists(name string) bool {
	return slices.ContainsFunc(c.holdings, func(r *Reading) bool { return r.Names(name) })
}

// Choose returns the readings that share the most vertices. A format lists its
// surest kind of identifier first, so a later one must do clearly better.
func (c *Collector) Choose() (edges, items *Reading) {
	best := -1
	for _, e := range c.edges {
		for _, i := range c.holdings {
			if shared := e.Shared(i); shared > best+best/10 {
				edges, items, best = e, i, shared
			}
		}
	}
	return edges, items
}

// Build makes an instance of two readings. It calls step gather.Steps times.
func (c *Collector) Build(ctx context.Context, edges, items *Reading, step func()) (flat.Instance, error) {
	if max(edges.Tally().Pairs, items.Tally().Pairs) > text.MaxPairs {
		return flat.Instance{}, tooManyPairs()
	}
	if edges.Len()+items.Len()-edges.Shared(items) > text.MaxNames {
		return flat.Instance{}, tooManyNames()
	}
	built, err := gather.Build(ctx, gather.Input{Vertices: &c.vertices, Items: &c.items, Edges: edges.parts(), Holdings: items.parts()}, step)
	if built.ItemNames.Len() > text.MaxNames {
		return flat.Instance{}, tooManyNames()
	}
	return built, err
}

func (r *Reading) parts() (parts []*gather.Part) {
	for _, s := range r.sinks {
		parts = append(parts, &s.part)
	}
	return parts
}

// Tally adds up those of the sinks.
func (r *Reading) Tally() (sum Tally) {
	for _, s := range r.sinks {
		sum = Tally{sum.Pairs + s.Pairs, sum.Loops + s.Loops, sum.Missing + s.Missing, sum.Unnamed + s.Unnamed}
	}
	return sum
}

// settle joins the sinks' vertices. The methods that call it are for a file that has been read.
func (r *Reading) settle() *Reading {
	if r.kept == nil {
		r.kept, r.named = new(gather.Set), new(gather.Set)
		for _, s := range r.sinks {
			r.kept.AddAll(&s.part.Vertices)
			r.named.AddAll(&s.mentioned)
		}
		r.named.AddAll(r.kept)
	}
	return r
}

// Len counts the vertices that the file gives the instance.
func (r *Reading) Len() int { return r.settle().kept.Len() }

// Names reports whether the file names a vertex, be it in a row that was left out.
func (r *Reading) Names(name string) bool {
	key, ok := r.collector.vertices.Find(name)
	return ok && r.settle().named.Has(key)
}

// Shared counts those of its vertices that the other file names.
func (r *Reading) Shared(other *Reading) int { return r.settle().kept.Shared(other.settle().named) }

// Unshared returns, in natural order, up to limit of its vertices that the other file does not name.
func (r *Reading) Unshared(other *Reading, limit int) (names []string) {
	for key := range r.settle().kept.Without(other.settle().named) {
		if names = append(names, string(r.collector.vertices.AppendName(nil, key))); len(names) == limit {
			break
		}
	}
	slices.SortFunc(names, natural.Compare)
	return names
}
