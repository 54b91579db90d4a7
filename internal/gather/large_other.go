//go:build !linux

package gather

func large[T uint16 | uint32](n int) []T { return make([]T, n) }
