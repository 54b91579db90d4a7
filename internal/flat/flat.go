// Package flat is an instance as plain arrays, which a decoder can fill on all
// cores and a graph can then take over, and the encoding of its lists.
package flat

import (
	"math"
	"sort"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/cooma/cooma/internal/natural"
	"github.com/cooma/cooma/internal/prefetch"
)

// Instance is the makings of a graph.Graph.
type Instance struct {
	VertexNames, ItemNames Names
	Neighbours, Items      Lists
	// ItemsAbsent says that each vertex holds the items that it lacked in the input. It is no part of the binary form.
	ItemsAbsent bool
}

// Offsets is a rising list that takes four bytes an entry for as long as they suffice.
type Offsets struct {
	narrow []uint32
	wide   []int
}

// NewOffsets returns the list of just 0, with room for n more.
func NewOffsets(n int) Offsets { return Offsets{narrow: make([]uint32, 1, n+1)} }

// MakeOffsets returns 0 and n more offsets for Set to fill, of which the last will be this.
func MakeOffsets(n, last int) Offsets {
	if uint64(last) > math.MaxUint32 {
		return Offsets{wide: make([]int, n+1)}
	}
	return Offsets{narrow: make([]uint32, n+1)}
}

// OffsetsOf returns the offsets of a list that begins with 0.
func OffsetsOf(starts []int) Offsets {
	o := MakeOffsets(len(starts)-1, starts[len(starts)-1])
	for i, start := range starts {
		o.Set(i, start)
	}
	return o
}

// Set fills one place. Goroutines may fill different ones at once.
func (o *Offsets) Set(i, offset int) {
	if o.wide != nil {
		o.wide[i] = offset
	} else {
		o.narrow[i] = uint32(offset)
	}
}

// Append adds an offset.
func (o *Offsets) Append(offset int) {
	if o.wide == nil && uint64(offset) <= math.MaxUint32 {
		o.narrow = append(o.narrow, uint32(offset))
		return
	}
	for _, earlier := range o.narrow {
		o.wide = append(o.wide, int(earlier))
	}
	o.narrow, o.wide = nil, append(o.wide, offset)
}

func (o *Offsets) spans() int { return max(0, len(o.narrow)+len(o.wide)-1) }

// Span returns an offset and the next.
func (o *Offsets) Span(i uint32) (start, end int) {
	if o.wide != nil {
		return o.wide[i], o.wide[i+1]
	}
	return int(o.narrow[i]), int(o.narrow[i+1])
}

// Names is a list of names, end to end in one text.
type Names struct {
	Starts Offsets
	Text   string
}

// Len returns the number of names.
func (n *Names) Len() int { return n.Starts.spans() }

// At returns one name.
func (n *Names) At(i uint32) string {
	start, end := n.Starts.Span(i)
	return n.Text[start:end]
}

// Find returns the place of a name in a list that is in natural order, or where it would stand.
func (n *Names) Find(name string) (uint32, bool) {
	name = norm.NFC.String(name)
	at, found := sort.Find(n.Len(), func(i int) int { return natural.Compare(name, n.At(uint32(i))) })
	return uint32(at), found
}

// Pick returns the names at these places.
func (n *Names) Pick(places []uint32) Names {
	var picked strings.Builder
	picked.Grow(len(n.Text))
	starts := NewOffsets(len(places))
	for _, place := range places {
		picked.WriteString(n.At(place))
		starts.Append(picked.Len())
	}
	return Names{starts, picked.String()}
}

// Lists holds one ascending list for each vertex, end to end.
type Lists struct {
	Starts Offsets
	Values []uint32
}

// Len returns the number of lists.
func (l *Lists) Len() int { return l.Starts.spans() }

// At returns the list of v.
func (l *Lists) At(v uint32) []uint32 {
	start, end := l.Starts.Span(v)
	return l.Values[start:end:end]
}

// Prefetch asks for the lists of some vertices, unless there are so few that all are in the cache.
func (l *Lists) Prefetch(vertices []uint32) {
	if len(l.Starts.narrow) > prefetch.Cached {
		prefetch.Lists(l.Starts.narrow, l.Values, vertices)
	}
}

// Holders counts the vertices that hold each item.
func (in *Instance) Holders() []int {
	holders := make([]int, in.ItemNames.Len())
	for _, item := range in.Items.Values {
		holders[item]++
	}
	return holders
}

// KeepItems drops all items but these, which ascend, and numbers them anew.
func (in *Instance) KeepItems(kept []uint32) {
	number := make([]uint32, in.ItemNames.Len()) // plus one
	for i, item := range kept {
		number[item] = uint32(i + 1)
	}
	lists := Lists{NewOffsets(in.VertexNames.Len()), in.Items.Values[:0]}
	for v := range uint32(in.VertexNames.Len()) {
		for _, item := range in.Items.At(v) {
			if number[item] > 0 {
				lists.Values = append(lists.Values, number[item]-1)
			}
		}
		lists.Starts.Append(len(lists.Values))
	}
	in.ItemNames, in.Items = in.ItemNames.Pick(kept), lists
}
