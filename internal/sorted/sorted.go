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
	if len(a) > len(b) {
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
	for i, j := 0, 0; i < len(a) && j < len(b); {
		switch x, y := a[i], b[j]; {
		case x < y:
			i++
		case x > y:
			j++
		default:
			dst = append(dst, x)
			i++
			j++
		}
	}
	return dst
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
