package bitrow

import "golang.org/x/sys/cpu"

var hasVectors = cpu.X86.HasAVX2 && cpu.X86.HasBMI1

func (s *Square) transpose() {
	switch {
	case cpu.X86.HasAVX512F:
		transposeAVX512(s)
	case hasVectors:
		transposeAVX2(s)
	default:
		s.transposeInGo()
	}
}

//go:noescape
func transposeAVX512(s *Square)

//go:noescape
func transposeAVX2(s *Square)

func dropHeld(shelves []*shelf, pieces []Piece) int {
	if hasVectors {
		return dropHeldAVX2(shelves, pieces)
	}
	return dropHeldInGo(shelves, pieces)
}

//go:noescape
func dropHeldAVX2(shelves []*shelf, pieces []Piece) (kept int)
