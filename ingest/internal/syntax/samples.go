package syntax

import "slices"

// These test all the values of a sample, so that a rule of detection can be written as one sentence.

// Filter returns the values that pass a test, or nil.
func Filter[T any](all []T, test func(T) bool) []T {
	var kept []T
	for _, value := range all {
		if test(value) {
			kept = append(kept, value)
		}
	}
	return kept
}

// Without returns the values that are not among the unwanted ones.
func Without[T comparable](all []T, unwanted ...T) []T {
	return Filter(all, func(value T) bool { return !slices.Contains(unwanted, value) })
}

// First returns up to n values from the start.
func First[S ~[]T, T any](all S, n int) S { return all[:min(len(all), n)] }

// Count counts the values that pass a test.
func Count[T any](all []T, test func(T) bool) int {
	n := 0
	for _, value := range all {
		if test(value) {
			n++
		}
	}
	return n
}

// Some reports whether a value passes a test.
func Some[T any](all []T, test func(T) bool) bool { return slices.ContainsFunc(all, test) }

// Most reports whether more than half of the values do.
func Most[T any](all []T, test func(T) bool) bool {
	passed := 0
	for i, value := range all {
		if test(value) {
			passed++
		}
		if failed := i + 1 - passed; 2*passed > len(all) || 2*failed >= len(all) {
			break
		}
	}
	return 2*passed > len(all)
}

// Every reports whether all do. It is false of an empty slice, which is no evidence.
func Every[T any](all []T, test func(T) bool) bool { return len(all) > 0 && !Some(all, Not(test)) }

// Not inverts a test.
func Not[T any](test func(T) bool) func(T) bool { return func(value T) bool { return !test(value) } }
