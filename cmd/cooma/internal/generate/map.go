package generate

import (
	"context"
	"io"
	"math"
)

const (
	placesAtScale1 = 1_000_000
	discs          = 20
)

// Map writes a square grid of places, each edge once. A place holds item 0 and the discs that cover it, so most
// neighbours hold the same.
func Map(ctx context.Context, seed int64, scale float64, edges, items io.Writer) error {
	side, rng := int(math.Sqrt(math.Floor(placesAtScale1*scale))), newStream(seed)
	var all [discs]struct{ x, y, radius int }
	for i := range all {
		all[i].x, all[i].y, all[i].radius = rng.below(side), rng.below(side), side/4+rng.below(side)/2
	}
	return writeArrivals(ctx, side*side, edges, items, func(v int, earlier []uint32, held []uint16) ([]uint32, []uint16) {
		x, y := v%side, v/side
		if y > 0 {
			earlier = append(earlier, uint32(v-side))
		}
		if x > 0 {
			earlier = append(earlier, uint32(v-1))
		}
		held = append(held, 0)
		for i, disc := range all {
			if dx, dy := x-disc.x, y-disc.y; dx*dx+dy*dy <= disc.radius*disc.radius {
				held = append(held, uint16(i+1))
			}
		}
		return earlier, held
	})
}
