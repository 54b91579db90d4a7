// Package prefetch asks for memory before it is needed. In a huge graph each vertex costs several
// cache misses, one after the other. Asked for by the batch, they overlap. Nothing here changes a result.
package prefetch

import "unsafe"

const (
	// Batch is how many vertices are best asked for at once.
	Batch = 64
	// Cached is about the most vertices for which asking does not pay.
	Cached = 1 << 15
	// CachedBits is the same for a table with a bit or two for each vertex.
	CachedBits = 1 << 22
)

// Next returns the batch of a list that begins at a place, which may be its end.
func Next(list []uint32, from int) []uint32 { return list[from:min(from+Batch, len(list))] }

// One asks for one value. It suits a loop that has other work between two requests.
func One[E any](value *E) { one(unsafe.Pointer(value)) }

// At asks for values[i>>shift] for each index i.
func At[S ~[]E, E any](values S, indices []uint32, shift uint) {
	var value E
	at(unsafe.Pointer(unsafe.SliceData(values)), uintptr(len(values)), unsafe.Sizeof(value), indices, shift)
}

// Rows asks for the first word of some rows of a matrix.
func Rows(words []uint64, height int, rows []uint32) {
	at(unsafe.Pointer(unsafe.SliceData(words)), uintptr(len(words)/max(height, 1)), uintptr(8*height), rows, 0)
}

// Lists asks for both ends of some lists, of which list i begins at values[starts[i]].
// A short one counts as 16 values long.
func Lists(starts, values, lists []uint32) {
	if len(starts) > 0 {
		At(starts, lists, 0)
		ends(starts, values, lists)
	}
}
