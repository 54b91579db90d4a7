//go:build !amd64

package bitrow

const hasVectors = false

func (s *Square) transpose() { s.transposeInGo() }

func dropHeld(shelves []*shelf, pieces []Piece) int { return dropHeldInGo(shelves, pieces) }
