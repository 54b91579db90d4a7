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

func anyHolds(shelves []*shelf, set uint64) bool {
	if hasVectors {
		return anyHoldsAVX2(shelves, set)
	}
	return anyHoldsInGo(shelves, set)
}

//go:noescape
func anyHoldsAVX2(shelves []*shelf, set uint64) bool
