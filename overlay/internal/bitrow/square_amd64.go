package bitrow

import "golang.org/x/sys/cpu"

var hasVectors = cpu.X86.HasAVX2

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
