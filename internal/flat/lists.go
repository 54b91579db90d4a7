package flat

import (
	"math"

	"github.com/cooma/cooma/internal/prefetch"
	"github.com/cooma/cooma/internal/sorted"
)

// MostNarrow is the greatest offset that takes four bytes.
const MostNarrow = math.MaxUint32

// Offsets is a rising list that takes four bytes an entry for as long as they suffice.
type Offsets struct {
	narrow []uint32
	wide   []int
}

// NewOffsets returns the list of just 0, with capacity for n more.
func NewOffsets(n int) Offsets { return Offsets{narrow: make([]uint32, 1, n+1)} }

// MakeOffsets returns 0 and n more offsets for Set to fill. The last of them decides their width.
func MakeOffsets(n, last int) Offsets {
	if uint64(last) > MostNarrow {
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
	if o.wide == nil && uint64(offset) <= MostNarrow {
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

// Lists holds many lists end to end. The zero value is empty: append to Values, and End each list.
type Lists struct {
	Starts Offsets
	Values []uint32
}

// NewLists returns no lists, but has capacity for this many lists and values.
func NewLists(lists, values int) Lists { return Lists{NewOffsets(lists), make([]uint32, 0, values)} }

// End closes the list made of the Values appended since the last End.
func (l *Lists) End() {
	if len(l.Starts.narrow) == 0 && l.Starts.wide == nil {
		l.Starts.narrow = append(l.Starts.narrow, 0)
	}
	l.Starts.Append(len(l.Values))
}

// Reset drops all lists, and keeps their memory.
func (l *Lists) Reset() { l.Values, l.Starts = l.Values[:0], Offsets{narrow: l.Starts.narrow[:0]} }

// Refill begins n lists of at most MostNarrow values in all, and returns their n+1 bounds for the caller to set.
func (l *Lists) Refill(n int) (starts []uint32) {
	starts = sorted.Resized(l.Starts.narrow, n+1)
	starts[0], l.Starts = 0, Offsets{narrow: starts}
	return starts
}

// Len returns the number of lists.
func (l *Lists) Len() int { return l.Starts.spans() }

// Start returns the place in Values at which list i begins. i may be Len.
func (l *Lists) Start(i uint32) int {
	if l.Starts.wide != nil {
		return l.Starts.wide[i]
	}
	return int(l.Starts.narrow[i])
}

// Size returns the length of list i.
func (l *Lists) Size(i uint32) int {
	start, end := l.Starts.Span(i)
	return end - start
}

// At returns list i.
func (l *Lists) At(i uint32) []uint32 {
	start, end := l.Starts.Span(i)
	return l.Values[start:end:end]
}

// Prefetch asks for some of the lists, unless there are so few that all are in the cache.
func (l *Lists) Prefetch(lists []uint32) {
	if len(l.Starts.narrow) > prefetch.Cached {
		prefetch.Lists(l.Starts.narrow, l.Values, lists)
	}
}

// Filter drops, in place, the values that keep refuses.
func (l *Lists) Filter(keep func(list, value uint32) bool) {
	n, start := 0, 0
	for i := range uint32(l.Len()) {
		end := l.Start(i + 1)
		for _, value := range l.Values[start:end] {
			l.Values[n] = value
			n += sorted.Bit(keep(i, value))
		}
		l.Starts.Set(int(i)+1, n)
		start = end
	}
	l.Values = l.Values[:n]
}

// Invert makes l say, for each value below limit, which of n given lists hold it.
// Those hold at most MostNarrow values in all.
func (l *Lists) Invert(n int, list func(uint32) []uint32, limit int) {
	starts := l.Refill(limit + 1)
	clear(starts)
	for i := range uint32(n) {
		for _, value := range list(i) {
			starts[value+2]++
		}
	}
	for value := range limit {
		starts[value+2] += starts[value+1]
	}
	// Each list's end begins at its start, and moves as it fills.
	values := sorted.Resized(l.Values, int(starts[limit+1]))
	for i := range uint32(n) {
		for _, value := range list(i) {
			values[starts[value+1]] = i
			starts[value+1]++
		}
	}
	l.Values, l.Starts.narrow = values, starts[:limit+1]
}
