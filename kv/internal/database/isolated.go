package database

import "github.com/cooma/cooma/internal/flat"

// CountIsolated returns what Summary.Isolated holds.
func CountIsolated(neighbours *flat.Offsets, vertices int) (isolated int) {
	for v := range uint32(vertices) {
		if start, end := neighbours.Span(v); start == end {
			isolated++
		}
	}
	return isolated
}

// CountsIsolated reports whether the store's format has Summary.Isolated.
func (s Summary) CountsIsolated() bool { return s.Format > formatPieces }
