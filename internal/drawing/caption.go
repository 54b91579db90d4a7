package drawing

import (
	"cmp"
	"slices"

	"github.com/mattn/go-runewidth"
	"gonum.org/v1/gonum/spatial/r2"
)

const longestLabel = 18 // in characters

// caption puts each name where it covers no vertex and no other name. Vertices with
// a tone choose first, and then the larger.
func (c Canvas) caption(marks []mark, fontSize float64) {
	var taken []r2.Box
	var order []*mark
	for i, m := range marks {
		taken = append(taken, boxAround(m.centre, r2.Vec{X: m.radius, Y: m.radius}))
		order = append(order, &marks[i])
	}
	slices.SortStableFunc(order, func(a, b *mark) int {
		return cmp.Or(cmp.Compare(b.tone, a.tone), cmp.Compare(b.radius, a.radius))
	})
	for _, m := range order {
		text := runewidth.Truncate(m.Text, longestLabel, "…")
		half := r2.Vec{X: 0.33 * fontSize * float64(runewidth.StringWidth(text)), Y: 0.55 * fontSize}
		for _, at := range m.captionSpots(half) {
			box := boxAround(at, half)
			covers := func(other r2.Box) bool { return overlap(other, box) }
			if box.Min.X >= 0 && box.Max.X <= c.size.X && !slices.ContainsFunc(taken, covers) {
				m.caption, m.at = text, at
				taken = append(taken, box)
				break
			}
		}
	}
}

// captionSpots returns the four sides of a vertex, the clearest of its edges first.
func (m mark) captionSpots(half r2.Vec) []r2.Vec {
	const gap = 3
	sides := []r2.Vec{{Y: 1}, {Y: -1}, {X: 1}, {X: -1}}
	slices.SortStableFunc(sides, func(a, b r2.Vec) int { return cmp.Compare(m.crowding(a), m.crowding(b)) })
	spots := make([]r2.Vec, len(sides))
	for i, side := range sides {
		spots[i] = r2.Add(m.centre,
			r2.Vec{X: side.X * (m.radius + gap + half.X), Y: side.Y * (m.radius + gap + half.Y)})
	}
	return spots
}

// crowding is the cosine between a side and its nearest edge, or 0 if none leans that way.
func (m mark) crowding(side r2.Vec) (cosine float64) {
	for _, edge := range m.edges {
		cosine = max(cosine, r2.Dot(side, edge))
	}
	return cosine
}

func boxAround(centre, half r2.Vec) r2.Box {
	return r2.Box{Min: r2.Sub(centre, half), Max: r2.Add(centre, half)}
}

func overlap(a, b r2.Box) bool {
	return a.Min.X < b.Max.X && b.Min.X < a.Max.X && a.Min.Y < b.Max.Y && b.Min.Y < a.Max.Y
}
