package kv

import (
	"slices"

	"github.com/cooma/cooma/kv/internal/database"
)

// Sort names an order of connectors. Ties go to the larger connector, and then
// to the one whose vertices come first in natural order.
type Sort string

// The orders that a query can take, each from the highest value down.
const (
	BySize     Sort = "size"
	ByItems    Sort = "items"
	ByDensity  Sort = "density"
	BySurprise Sort = "surprise" // see [Connector]
)

// Filter selects and orders connectors. The zero value selects all, largest first.
type Filter struct {
	Vertices   []string // a connector must contain all of these, each given by name or else by label
	Items      []string // and share all of these
	MinSize    int
	MaxSize    int // 0 for no bound
	MinItems   int
	MinDensity float64
	Sort       Sort
	Limit      int // the most connectors wanted; 0 for all

	// MaxOverlap, unless nil, drops a connector when more than this fraction of
	// its vertices lie in those that came before it and were not dropped.
	MaxOverlap *float64 `json:",omitempty"`
	// Surprising keeps only the connectors above 0 bits. It needs BySurprise.
	Surprising bool `json:",omitempty"`
	// MaxNames, unless 0, is the most vertices of a connector that are named. [Connector.Omitted] counts the rest.
	MaxNames int `json:",omitempty"`
	// Progress, unless nil, is told the fraction of the store that is read, by one goroutine
	// at a time. A ranking with MaxOverlap may read the store several times.
	Progress func(done float64) `json:"-"`
}

// Top returns the filter of cooma top: the 20 most surprising connectors that mostly lie outside those before them.
func Top() Filter { return Filter{Sort: BySurprise, Surprising: true, MaxOverlap: new(0.5), Limit: 20} }

func (f Filter) check() error {
	switch {
	case !slices.Contains([]Sort{"", BySize, ByItems, ByDensity, BySurprise}, f.Sort):
		return database.Errorf(ErrFilter, "cannot sort by %q; choose size, items, density or surprise", f.Sort)
	case min(f.MinSize, f.MaxSize, f.MinItems, f.Limit, f.MaxNames) < 0:
		return database.Errorf(ErrFilter, "sizes, numbers of items and limits cannot be negative")
	case f.MaxSize > 0 && f.MaxSize < f.MinSize:
		return database.Errorf(ErrFilter, "the greatest size, %d, is below the least, %d", f.MaxSize, f.MinSize)
	case !isFraction(f.MinDensity):
		return database.Errorf(ErrFilter, "a density lies between 0 and 1, and %v does not", f.MinDensity)
	case f.MaxOverlap != nil && !isFraction(*f.MaxOverlap):
		return database.Errorf(ErrFilter, "an overlap lies between 0 and 1, and %v does not", *f.MaxOverlap)
	case f.Surprising && f.Sort != BySurprise:
		return database.Errorf(ErrFilter, "only an order by surprise can keep the surprising connectors alone")
	}
	return nil
}

func isFraction(x float64) bool { return x >= 0 && x <= 1 }
