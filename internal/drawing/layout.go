package drawing

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/graph/layout"
	"gonum.org/v1/gonum/graph/path"
	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/spatial/r2"
)

const relaxRounds = 150

// place gives each vertex a point, so that distances in the plane come close to
// distances in the subgraph. The same subgraph always gets the same points.
func place(s Subgraph) []r2.Vec {
	g := newOrderedGraph(s)
	points := make([]r2.Vec, len(s.Vertices))
	if len(points) > 2 {
		isomap := layout.NewOptimizerR2(g, layout.IsomapR2{}.Update)
		isomap.Update()
		for i := range points {
			points[i] = isomap.Coord2(int64(i))
		}
	}
	// Isomap puts vertices with the same neighbours on one spot: nudge each its own way.
	const goldenAngle = 2.399963
	for i := range points {
		sin, cos := math.Sincos(goldenAngle * float64(i))
		points[i] = r2.Add(points[i], r2.Vec{X: cos / 10, Y: sin / 10})
	}
	hops := hopCounts(g, len(points))
	for range relaxRounds {
		relax(points, hops)
	}
	level(points)
	return points
}

func hopCounts(g orderedGraph, n int) [][]float64 {
	hops := make([][]float64, n)
	for i := range hops {
		shortest := path.DijkstraFrom(simple.Node(i), g)
		hops[i] = make([]float64, n)
		for j := range n {
			hops[i][j] = min(shortest.WeightTo(int64(j)), float64(n))
		}
	}
	return hops
}

// relax is one round of stress majorization: each point moves to the mean of
// where the others would have it, the nearer in the graph counting for more.
func relax(points []r2.Vec, hops [][]float64) {
	for i, p := range points {
		var sum r2.Vec
		var total float64
		for j, q := range points {
			away := r2.Sub(p, q)
			if distance := math.Sqrt(r2.Norm2(away)); distance > 0 {
				weight := 1 / (hops[i][j] * hops[i][j])
				sum = r2.Add(sum, r2.Scale(weight, r2.Add(q, r2.Scale(hops[i][j]/distance, away))))
				total += weight
			}
		}
		if total > 0 {
			points[i] = r2.Scale(1/total, sum)
		}
	}
}

// level turns the points so that their long axis runs across the page.
func level(points []r2.Vec) {
	var centre r2.Vec
	for _, p := range points {
		centre = r2.Add(centre, r2.Scale(1/float64(len(points)), p))
	}
	var xx, xy, yy float64
	for _, p := range points {
		d := r2.Sub(p, centre)
		xx, xy, yy = xx+d.X*d.X, xy+d.X*d.Y, yy+d.Y*d.Y
	}
	turn := r2.NewRotation(-math.Atan2(2*xy, xx-yy)/2, centre)
	for i, p := range points {
		points[i] = turn.Rotate(p)
	}
}

// fit returns the points scaled and centred on the canvas, with their long axis along its longer side.
func (c Canvas) fit(points []r2.Vec, margin r2.Vec) []r2.Vec {
	points = slices.Clone(points)
	if c.size.Y > c.size.X {
		for i, p := range points {
			points[i] = r2.Vec{X: p.Y, Y: p.X}
		}
	}
	low, high := points[0], points[0]
	for _, p := range points {
		low = r2.Vec{X: min(low.X, p.X), Y: min(low.Y, p.Y)}
		high = r2.Vec{X: max(high.X, p.X), Y: max(high.Y, p.Y)}
	}
	const longestEdge, greatestStretch = 220, 1.5
	span, middle := r2.Sub(high, low), r2.Scale(0.5, r2.Add(low, high))
	across := min((c.size.X-2*margin.X)/span.X, longestEdge)
	down := min((c.size.Y-2*margin.Y)/span.Y, longestEdge)
	across, down = min(across, down*greatestStretch), min(down, across*greatestStretch)
	for i, p := range points {
		points[i] = r2.Vec{X: c.size.X/2 + (p.X-middle.X)*across, Y: c.size.Y/2 + (p.Y-middle.Y)*down}
	}
	return points
}
