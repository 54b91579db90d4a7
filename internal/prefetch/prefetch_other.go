//go:build !amd64

package prefetch

import "unsafe"

// Go has no prefetch, so these load. A sum that is returned from a call keeps the loads from being compiled away.

//go:noinline
func at(base unsafe.Pointer, length, size uintptr, indices []uint32, shift uint) (sum byte) {
	for _, i := range indices {
		if place := uintptr(i >> shift); place < length {
			sum += *(*byte)(unsafe.Add(base, place*size))
		}
	}
	return sum
}

//go:noinline
func ends(starts, values, lists []uint32) (sum uint32) {
	last := len(values) - 1
	for _, i := range lists {
		if last >= 0 && int(i)+1 < len(starts) {
			sum += values[min(int(starts[i]), last)] + values[min(max(int(starts[i+1])-1, 0), last)]
		}
	}
	return sum
}

// A single load would only make its caller wait.
func one(unsafe.Pointer) {}
