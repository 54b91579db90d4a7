// Package sorted treats ascending lists of numbers as sets.
package sorted

import "slices"

// lopsided is the ratio of lengths past which searching beats merging.
const lopsided = 8

// Has reports whether list holds value.
func Has(list []uint32, value uint32) bool {
	_, found := slices.BinarySearch(list, value)
	return found
}

// Intersect appends the values common to a and b to dst, which may be a[:0].
func Intersect(dst, a, b []uint32) []uint32 {
	if len(b)*lopsided < len(a) {
		a, b = b, a
	}
	if len(a)*lopsided < len(b) {
		for _, value := range a {
			at, found := slices.BinarySearch(b, value)
			if found {
				dst = append(dst, value)
				at++
			}
			b = b[at:]
		}
		return dst
	}
	// Writing before the test avoids a branch that would be mispredicted half the time. Only
	// a's own value lands on a place of a that is yet to be read.
	n := len(dst)
	dst = Grow(dst, len(a))[:n+len(a)]
	for i, j := 0, 0; i < len(a) && j < len(b); {
		x, y := a[i], b[j]
		dst[n] = x
		n += Bit(x == y)
		i += Bit(x <= y)
		j += Bit(x >= y)
	}
	return dst[:n]
}

// Bit is 1 if the condition holds. It compiles to no branch.
func Bit(condition bool) int {
	if condition {
		return 1
	}
	return 0
}

// Grow is slices.Grow, but at least doubles: append's small steps touch several times the memory.
func Grow[S ~[]E, E any](s S, n int) S {
	if cap(s)-len(s) >= n {
		return s
	}
	return append(make(S, 0, max(2*cap(s), len(s)+n)), s...)
}

// Subset reports whether b holds every value of a.
func Subset(a, b []uint32) bool {
	if len(a) > len(b) {
		return false
	}
	for _, value := range a {
		at, found := slices.BinarySearch(b, value)
		if !found {
			return false
		}
		b = b[at+1:]
	}
	return true
}

// Resized returns s with length n and any contents.
func Resized[S ~[]E, E any](s S, n int) S { return Grow(s[:0], n)[:n] }

// Zeroed returns s with length n and all zeros.
func Zeroed[S ~[]E, E any](s S, n int) S {
	s = Resized(s, n)
	clear(s)
	return s
}

// Tail returns the values of an ascending list that are at least from.
func Tail(list []uint32, from uint32) []uint32 {
	if from == 0 {
		return list
	}
	if len(list) == 0 || list[len(list)-1] < from {
		return nil
	}
	if list[0] >= from {
		return list
	}
	at, _ := slices.BinarySearch(list, from)
	return list[at:]
}

// HubRatio is how much longer than a set a list must be before
// searching the list for each member beats reading it.
const HubRatio = 16
