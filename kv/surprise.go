package kv

import (
	"math"

	"github.com/cooma/cooma/internal/prefetch"
	"github.com/cooma/cooma/internal/surprise"
	"github.com/cooma/cooma/kv/internal/holdings"
	"github.com/cooma/cooma/kv/internal/index"
	"github.com/cooma/cooma/kv/internal/instance"
	"github.com/cooma/cooma/kv/internal/pages"
)

// graphStats is what scoring needs to know of the whole graph.
type graphStats struct {
	surprise.Model
	table       *holdings.Table
	holderIndex *surprise.HolderIndex
	counts      []vertexCounts // by vertex
}

type vertexCounts struct{ neighbours, items uint32 }

// newGraphStats reads no names, and only the number of each vertex's neighbours: those parts are most of a huge graph.
func (s *Store) newGraphStats() (*graphStats, error) {
	if err := s.acquire(); err != nil {
		return nil, err
	}
	defer s.release()
	in, err := s.instance.Load(instance.Items)
	if err != nil {
		return nil, err
	}
	degrees, err := s.instance.Degrees()
	if err != nil {
		return nil, err
	}
	counts := make([]vertexCounts, in.Holdings.Len())
	for v := range uint32(len(counts)) {
		start, end := degrees.Span(v)
		counts[v] = vertexCounts{uint32(end - start), uint32(len(in.Holdings.At(v)))}
	}
	holderIndex := surprise.NewHolderIndex(&in.Holdings, s.db.State.Items)
	return &graphStats{surprise.NewModel(len(counts)), s.holdings(), holderIndex, counts}, nil
}

func (g *graphStats) shape(vertices []uint32, edges, items int) surprise.Shape {
	degrees, fewest := 0, uint32(math.MaxUint32)
	for _, v := range vertices {
		degrees += int(g.counts[v].neighbours)
		fewest = min(fewest, g.counts[v].items)
	}
	return surprise.Shape{Size: len(vertices), Cut: degrees - 2*edges, Items: items, FewestItems: int(fewest)}
}

// zeroBits is the rank of a surprise of 0.
const zeroBits = 1 << 62

func surpriseRank(bits float64) uint64 { return uint64(zeroBits + surprise.Thousandths(bits)) }

func roundedBits(bits float64) float64 { return float64(surprise.Thousandths(bits)) / 1000 }

func (s *Store) surpriseOrder(surprising bool) (*order, error) {
	stats, err := s.stats()
	if err != nil {
		return nil, err
	}
	o := &order{
		ceiling: func(page *index.Summary) uint64 {
			return surpriseRank(stats.CeilingBetween(page.Smallest, page.Largest)) + 1 // for rounding
		},
		newRanker: func(m *matcher) ranker { return stats.newScorer(m).rankBySurprise },
	}
	if surprising {
		o.least = zeroBits + 1
	}
	return o, nil
}

// scorer scores a series of records, for one goroutine.
type scorer struct {
	*graphStats
	matcher *matcher // decodes the records that are ranked
	sharer  holdings.Sharer
	counter surprise.Counter
	size    int
	ceiling float64 // of that size
}

func (g *graphStats) newScorer(m *matcher) *scorer {
	return &scorer{
		graphStats: g, matcher: m,
		sharer: holdings.Sharer{Table: g.table}, counter: surprise.Counter{HolderIndex: g.holderIndex},
	}
}

func (s *scorer) rankBySurprise(r *pages.Record, floor uint64) (uint64, error) {
	vertices, err := s.matcher.decode(r)
	if err != nil {
		return 0, err
	}
	// Counting the holders can only lower the score, and most records are below the floor without it.
	bits := s.mostBits(vertices, r)
	if surpriseRank(bits) < floor {
		return 0, nil
	}
	return s.exactRank(vertices, r, bits, floor), nil
}

// mostBits is the surprise that a connector has if no other vertex holds its items.
func (s *scorer) mostBits(vertices []uint32, r *pages.Record) float64 {
	if len(vertices) != s.size {
		s.size, s.ceiling = len(vertices), s.Ceiling(len(vertices))
	}
	return s.ceiling - s.NamingCost(s.shape(vertices, r.Edges, r.Items))
}

// exactRank counts the holders of a connector whose mostBits reach the floor, until it falls below that.
func (s *scorer) exactRank(vertices []uint32, r *pages.Record, mostBits float64, floor uint64) uint64 {
	const roundingMargin = 0.01
	size, spareBits := len(vertices), float64(surpriseRank(mostBits)-floor)/1000+roundingMargin
	s.sharer.Prefetch(prefetch.Next(vertices, 0))
	holders := s.counter.HoldersUpTo(s.sharer.Shared(vertices, r.Items), size, s.MostHolders(size, spareBits))
	return surpriseRank(mostBits - s.HolderCost(size, holders))
}

// rowScorer fills in the scores of the connector with these vertices and items. Each goroutine needs its own.
type rowScorer func(c *Connector, vertices, items []uint32)

// newRowScorer returns nil if the filter asks for no scores.
func (s *Store) newRowScorer(m *matcher) (rowScorer, error) {
	withCohesion := m.Scores || m.Sort == ByCohesion
	if !withCohesion && m.Sort != BySurprise {
		return nil, nil
	}
	g, err := s.stats()
	if err != nil {
		return nil, err
	}
	counter := surprise.Counter{HolderIndex: g.holderIndex}
	return func(c *Connector, vertices, items []uint32) {
		c.Holders = counter.Holders(items, len(vertices))
		c.Surprise = roundedBits(g.Bits(g.shape(vertices, c.Edges, len(items)), c.Holders))
		if withCohesion {
			c.Cohesion = g.cohesion(vertices, c.Edges)
		}
	}, nil
}
