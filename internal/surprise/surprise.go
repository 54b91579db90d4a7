// Package surprise scores a connector by the bits by which it beats a shuffle of the item sets
// among the vertices, less the bits that it takes to point it out. docs/ranking.md derives it.
package surprise

import (
	"math"
	"sync"
)

// Shape is what the score needs of a connector, but for the holders of its items.
type Shape struct {
	Size        int // its vertices
	Cut         int // the edges that leave it
	Items       int // those that it shares
	FewestItems int // the fewest items that one of its vertices holds
}

// Model scores the connectors of one graph.
type Model struct {
	vertices   int
	factorials []float64 // their logarithms, which a scan needs several of for every record
}

var factorials = sync.OnceValue(func() []float64 {
	table := make([]float64, 1<<15)
	for n := range table {
		table[n] = logFactorial(n)
	}
	return table
})

func logFactorial(n int) float64 {
	natural, _ := math.Lgamma(float64(n + 1))
	return natural / math.Ln2
}

// NewModel returns the scale for a graph of this many vertices.
func NewModel(vertices int) Model { return Model{vertices, factorials()} }

func (m Model) factorial(n int) float64 {
	if uint(n) < uint(len(m.factorials)) {
		return m.factorials[n]
	}
	return logFactorial(n)
}

func (m Model) choose(n, k int) float64 { return m.factorial(n) - m.factorial(k) - m.factorial(n-k) }

// Bits returns the surprise of a connector whose items this many vertices of the graph hold.
func (m Model) Bits(c Shape, holders int) float64 {
	return m.Ceiling(c.Size) - m.NamingCost(c) - m.HolderCost(c.Size, holders)
}

// Ceiling is the surprise of a connector of this size that costs no NamingCost and no HolderCost.
func (m Model) Ceiling(size int) float64 {
	return m.choose(m.vertices, size) - 2*math.Log2(float64(m.vertices)) + math.Log2(float64(size))
}

// CeilingBetween is the highest Ceiling of a range of sizes.
func (m Model) CeilingBetween(smallest, largest int) float64 {
	return m.Ceiling(min(max((m.vertices+1)/2, smallest), largest))
}

// NamingCost is the cost of saying which neighbours are in, and which items of a holder are shared.
func (m Model) NamingCost(c Shape) float64 {
	return m.choose(c.Cut+c.Size-1, c.Size-1) + m.choose(c.FewestItems, c.Items)
}

// HolderCost is the cost of the holders outside the connector: log C(s, k) - log (s / k), which is never negative.
func (m Model) HolderCost(size, holders int) float64 { return m.choose(holders-1, size-1) }

// MostHolders returns a number of holders above which the HolderCost of a connector of this size is more than bits.
// It follows from C(s-1, k-1) ≥ (s-k+1)^(k-1) / (k-1)!.
func (m Model) MostHolders(size int, bits float64) int {
	if size < 2 {
		return m.vertices
	}
	return size + int(min(math.Exp2((bits+m.factorial(size-1))/float64(size-1)), float64(m.vertices)))
}

// Thousandths rounds bits to the precision at which they are compared and shown.
func Thousandths(bits float64) int64 { return int64(math.Round(bits * 1000)) }
