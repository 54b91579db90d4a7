package sorted

// Peel finds the k-core of a graph, given its degrees. It removes vertices with fewer than k
// neighbours until none is left, and leaves degrees at least k for just the others.
// It returns the removed vertices, in scratch.
func Peel(degrees []uint32, k int, scratch []uint32, neighbours func(uint32) []uint32) []uint32 {
	removed := scratch[:0]
	for v, degree := range degrees {
		if int(degree) < k {
			removed = append(removed, uint32(v))
		}
	}
	for next := 0; next < len(removed); next++ {
		for _, u := range neighbours(removed[next]) {
			if degrees[u]--; int(degrees[u]) == k-1 {
				removed = append(removed, u)
			}
		}
	}
	return removed
}
