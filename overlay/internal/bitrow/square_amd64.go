package bitrow

import "golang.org/x/sys/cpu"

var hasVectors = cpu.X86.HasAVX512F

func (s *Square) transpose() {
	if hasVectors {
		transposeAVX512(s)
	} else {
		s.transposeInGo()
	}
}

//go:noescape
func transposeAVX512(s *Square)
