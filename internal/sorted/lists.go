package sorted

// Lists holds many lists end to end. Fill it with Values and End.
type Lists struct {
	Values []uint32
	ends   []int
}

// Sized returns zeroed lists of the given lengths.
func Sized(lengths []uint32) Lists {
	ends, total := make([]int, len(lengths)), 0
	for i, length := range lengths {
		total += int(length)
		ends[i] = total
	}
	return Lists{make([]uint32, total), ends}
}

// WithRoom returns no lists, but room for this many lists and values.
func WithRoom(lists, values int) Lists {
	return Lists{make([]uint32, 0, values), make([]int, 0, lists)}
}

// End closes the list made of the Values appended since the last End.
func (l *Lists) End() { l.ends = append(l.ends, len(l.Values)) }

// Reset drops all lists, and keeps their memory.
func (l *Lists) Reset() { l.Values, l.ends = l.Values[:0], l.ends[:0] }

// Len returns the number of lists.
func (l *Lists) Len() int { return len(l.ends) }

// Start returns the place in Values at which list i begins.
func (l *Lists) Start(i uint32) int {
	if i == 0 {
		return 0
	}
	return l.ends[i-1]
}

// At returns list i.
func (l *Lists) At(i uint32) []uint32 { return l.Values[l.Start(i):l.ends[i]:l.ends[i]] }

// Invert returns, for each value below limit, the lists that hold it.
func (l *Lists) Invert(limit int) Lists {
	lengths := make([]uint32, limit)
	for _, value := range l.Values {
		lengths[value]++
	}
	inverse := Sized(lengths)
	// Each end starts at its list's start, and moves as the list fills.
	for value, length := range lengths {
		inverse.ends[value] -= int(length)
	}
	for i := range uint32(l.Len()) {
		for _, value := range l.At(i) {
			inverse.Values[inverse.ends[value]] = i
			inverse.ends[value]++
		}
	}
	return inverse
}
