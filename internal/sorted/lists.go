package sorted

import (
	"math"

	"github.com/cooma/cooma/internal/prefetch"
)

// MostValues bounds the values of all the lists together, whose starts then take half the cache.
const MostValues = math.MaxUint32

// Lists holds many lists end to end. Fill it with Values and End.
type Lists struct {
	Values []uint32
	starts []uint32 // of each list, and of the one to come; may be empty while there is no list
}

// WithRoom returns no lists, but room for this many lists and values.
func WithRoom(lists, values int) Lists {
	return Lists{make([]uint32, 0, values), make([]uint32, 1, lists+1)}
}

// End closes the list made of the Values appended since the last End.
func (l *Lists) End() {
	if len(l.starts) == 0 {
		l.starts = append(l.starts, 0)
	}
	if uint64(len(l.Values)) > MostValues {
		panic("sorted: too many values in one set of lists")
	}
	l.starts = append(l.starts, uint32(len(l.Values)))
}

// Reset drops all lists, and keeps their memory.
func (l *Lists) Reset() { l.Values, l.starts = l.Values[:0], l.starts[:0] }

// Refill makes room for n lists, and returns their n+1 bounds in Values for the caller to set.
func (l *Lists) Refill(n int) (starts []uint32) {
	l.starts = Grow(l.starts[:0], n+1)[:n+1]
	l.starts[0] = 0
	return l.starts
}

// Len returns the number of lists.
func (l *Lists) Len() int { return max(len(l.starts)-1, 0) }

// Start returns the place in Values at which list i begins.
func (l *Lists) Start(i uint32) int { return int(l.starts[i]) }

// Size returns the length of list i.
func (l *Lists) Size(i uint32) int { return int(l.starts[i+1] - l.starts[i]) }

// At returns list i.
func (l *Lists) At(i uint32) []uint32 { return l.Values[l.starts[i]:l.starts[i+1]] }

// Prefetch asks for some of the lists, unless there are so few that all are in the cache.
func (l *Lists) Prefetch(lists []uint32) {
	if len(l.starts) > prefetch.Cached {
		prefetch.Lists(l.starts, l.Values, lists)
	}
}

// Filter drops, in place, the values that keep refuses.
func (l *Lists) Filter(keep func(list, value uint32) bool) {
	n, start := 0, uint32(0)
	for i := range l.Len() {
		end := l.starts[i+1]
		for _, value := range l.Values[start:end] {
			l.Values[n] = value
			n += Bit(keep(uint32(i), value))
		}
		start, l.starts[i+1] = end, uint32(n)
	}
	l.Values = l.Values[:n]
}

// Invert makes l say, for each value below limit, which of n given lists hold it.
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
	values := Resized(l.Values, int(starts[limit+1]))
	for i := range uint32(n) {
		for _, value := range list(i) {
			values[starts[value+1]] = i
			starts[value+1]++
		}
	}
	l.Values, l.starts = values, starts[:limit+1]
}
