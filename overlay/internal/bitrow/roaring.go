package bitrow

import (
	"github.com/RoaringBitmap/roaring/v2"

	"github.com/cooma/cooma/internal/sorted"
)

// Roaring makes a bitmap of ascending vertices, by whole words where they are dense enough.
func Roaring(vertices []uint32) *roaring.Bitmap {
	words := WordsFor(int(vertices[len(vertices)-1]) + 1)
	if words > 4*len(vertices) {
		return roaring.BitmapOf(vertices...)
	}
	dense := make(Set, words)
	for _, v := range vertices {
		dense.Set(int(v))
	}
	return roaring.FromDense(dense, true)
}

// List returns, in scratch, the members of a bitmap.
func List(scratch []uint32, bitmap *roaring.Bitmap) []uint32 {
	scratch = sorted.Resized(scratch, int(bitmap.GetCardinality()))
	return *bitmap.ToExistingArray(&scratch)
}
