package table

import "slices"

// Filter returns the values to keep.
func Filter[T any](all []T, keep func(T) bool) []T {
	var kept []T
	for _, value := range all {
		if keep(value) {
			kept = append(kept, value)
		}
	}
	return kept
}

func count[T any](all []T, test func(T) bool) int {
	n := 0
	for _, value := range all {
		if test(value) {
			n++
		}
	}
	return n
}

// every is false of no values, since it is asked for evidence.
func every[T any](all []T, test func(T) bool) bool {
	return len(all) > 0 && !slices.ContainsFunc(all, func(value T) bool { return !test(value) })
}

func most[T any](all []T, test func(T) bool) bool { return 2*count(all, test) > len(all) }
