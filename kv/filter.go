package kv

// Sort names an order of connectors. Ties go to the larger connector, and then
// to the one whose vertices come first in natural order.
type Sort string

// The orders that a query can take, each from the highest value down.
const (
	BySize    Sort = "size"
	ByItems   Sort = "items"
	ByDensity Sort = "density"
)

// Filter selects and orders connectors. The zero value selects all, largest first.
type Filter struct {
	Vertices   []string // a connector must contain all of these
	Items      []string // and share all of these
	MinSize    int
	MaxSize    int // 0 for no bound
	MinItems   int
	MinDensity float64
	Sort       Sort
	Limit      int // the most connectors wanted; 0 for all
}
