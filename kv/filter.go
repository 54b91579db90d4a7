package kv

import (
	"cmp"
	"slices"

	"github.com/cooma/cooma/internal/diagnostic"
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
	ByCohesion Sort = "cohesion" // see [Connector]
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

	// A connector must contain one of AnyVertices, share one of AnyItems, and share none of WithoutItems.
	// An empty list asks nothing. A label stands for all that have it. A name that the store
	// lacks is no error here: [Store.UnknownNames] lists those.
	AnyVertices  []string `json:",omitempty"`
	AnyItems     []string `json:",omitempty"`
	WithoutItems []string `json:",omitempty"`

	// MinCohesion is the least cohesion, from 0 to 1.
	MinCohesion float64 `json:",omitempty"`
	// OrSurprising also keeps the connectors below MinCohesion that are above 0 bits. It needs ByCohesion.
	OrSurprising bool `json:",omitempty"`
	// Scores sets the surprise, holders and cohesion of each connector in any order.
	// That reads the items and the degree of every vertex, once for each open store.
	Scores bool `json:",omitempty"`
}

// Top returns the filter of cooma top: the 20 most surprising connectors that mostly lie outside those before them.
func Top() Filter { return Filter{Sort: BySurprise, Surprising: true, MaxOverlap: new(0.5), Limit: 20} }

// Communities returns the filter of cooma communities: the connectors of 3 or more vertices that are
// cohesive or surprising, the most cohesive first, less those that mostly lie in the ones before them.
func Communities() Filter {
	return Filter{Sort: ByCohesion, MinSize: 3, MinCohesion: 0.2, OrSurprising: true, MaxOverlap: new(0.5)}
}

// The options that errors name.
const (
	sortOption       = diagnostic.Option("sort")
	minSizeOption    = diagnostic.Option("min-size")
	maxSizeOption    = diagnostic.Option("max-size")
	maxOverlapOption = diagnostic.Option("max-overlap")
)

func (f Filter) check() error {
	err := cmp.Or(
		checkCount(minSizeOption, f.MinSize), checkCount(maxSizeOption, f.MaxSize),
		checkCount("min-items", f.MinItems), checkCount("limit", f.Limit), checkCount("max-names", f.MaxNames),
		checkFraction("min-density", f.MinDensity), checkFraction("min-cohesion", f.MinCohesion),
		checkFraction(maxOverlapOption, *cmp.Or(f.MaxOverlap, new(1.0))))
	switch {
	case err != nil:
		return err
	case !slices.Contains([]Sort{"", BySize, ByItems, ByDensity, BySurprise, ByCohesion}, f.Sort):
		return filterError("cannot sort by %q; for %s choose size, items, density, surprise or cohesion",
			f.Sort, sortOption)
	case f.MaxSize > 0 && f.MaxSize < f.MinSize:
		return filterError("%s is below %s, so no connector could match",
			maxSizeOption.With(f.MaxSize), minSizeOption.With(f.MinSize))
	case f.Surprising && f.Sort != BySurprise:
		return filterError("%s needs %s", diagnostic.Option("surprising"), sortOption.With(BySurprise))
	case f.OrSurprising && f.Sort != ByCohesion:
		return filterError("%s needs %s", diagnostic.Option("or-surprising"), sortOption.With(ByCohesion))
	}
	return nil
}

func checkCount(option diagnostic.Option, value int) error {
	if value < 0 {
		return filterError("%s is %d, and cannot be negative", option, value)
	}
	return nil
}

func checkFraction(option diagnostic.Option, value float64) error {
	if value >= 0 && value <= 1 {
		return nil
	}
	return filterError("%s is %v: give a number between 0 and 1", option, value)
}

func filterError(format string, args ...any) error {
	return database.Errorf(ErrFilter, format, args...)
}
