package kv

import (
	"math"

	"github.com/cooma/cooma/internal/surprise"
	"github.com/cooma/cooma/kv/internal/holdings"
	"github.com/cooma/cooma/kv/internal/index"
	"github.com/cooma/cooma/kv/internal/instance"
	"github.com/cooma/cooma/kv/internal/pages"
)

// survey is what scoring needs to know of the whole graph.
type survey struct {
	surprise.Scale
	table  *holdings.Table
	census *surprise.Census
	wealth []wealth // by vertex
}

type wealth struct{ neighbours, items uint32 }

// newSurvey reads neither the names nor, beyond their number, the neighbours: they are most of a huge graph.
func (s *Store) newSurvey() (*survey, error) {
	in, err := s.instance.Load(instance.Items)
	if err != nil {
		return nil, err
	}
	degrees, err := s.instance.Degrees()
	if err != nil {
		return nil, err
	}
	all := make([]wealth, in.Holdings.Len())
	for v := range uint32(len(all)) {
		start, end := degrees.Span(v)
		all[v] = wealth{uint32(end - start), uint32(len(in.Holdings.At(v)))}
	}
	return &survey{surprise.NewScale(len(all)), s.holdings(), surprise.NewCensus(&in.Holdings, s.db.State.Items), all}, nil
}

func (s *survey) shape(vertices []uint32, edges, items int) surprise.Shape {
	degrees, poorest := 0, uint32(math.MaxUint32)
	for _, v := range vertices {
		degrees += int(s.wealth[v].neighbours)
		poorest = min(poorest, s.wealth[v].items)
	}
	return surprise.Shape{Size: len(vertices), Cut: degrees - 2*edges, Items: items, Poorest: int(poorest)}
}

// zeroBits is the rank of a surprise of 0.
const zeroBits = 1 << 62

func surpriseRank(bits float64) uint64 { return uint64(zeroBits + surprise.Thousandths(bits)) }

func roundedBits(bits float64) float64 { return float64(surprise.Thousandths(bits)) / 1000 }

func (s *Store) surpriseOrder(surprising bool) (*order, error) {
	survey, err := s.survey()
	if err != nil {
		return nil, err
	}
	o := &order{
		ceiling: func(page *index.Summary) uint64 {
			return surpriseRank(survey.CeilingBetween(page.Smallest, page.Largest)) + 1 // for rounding
		},
		newRanker: func(m *matcher) ranker { return survey.newScorer(m).rank },
	}
	if surprising {
		o.least = zeroBits + 1
	}
	return o, nil
}

// scorer finds the surprise of a series of records.
type scorer struct {
	*survey
	matcher *matcher
	sharer  holdings.Sharer
	counter surprise.Counter
	size    int
	ceiling float64 // of that size
}

func (s *survey) newScorer(m *matcher) *scorer {
	return &scorer{survey: s, matcher: m, sharer: holdings.Sharer{Table: s.table}, counter: surprise.Counter{Census: s.census}}
}

// rank takes the terms of the score from the cheapest on. Each only lowers it, so most records need no look at their items.
func (s *scorer) rank(r *pages.Record, floor uint64) (uint64, error) {
	vertices, err := s.matcher.decode(r)
	if err != nil {
		return 0, err
	}
	if len(vertices) != s.size {
		s.size, s.ceiling = len(vertices), s.Ceiling(len(vertices))
	}
	bits := s.ceiling - s.Naming(s.shape(vertices, r.Edges, r.Items))
	if surpriseRank(bits) < floor {
		return 0, nil
	}
	holders := s.counter.Holders(s.sharer.Shared(vertices, r.Items), s.size)
	return surpriseRank(bits - s.Dilution(s.size, holders)), nil
}

// score fills in the surprise and the holders of a connector with these vertices and items.
func (s *scorer) score(c *Connector, vertices, items []uint32) {
	c.Holders = s.counter.Holders(items, len(vertices))
	c.Surprise = roundedBits(s.Bits(s.shape(vertices, c.Edges, len(items)), c.Holders))
}
