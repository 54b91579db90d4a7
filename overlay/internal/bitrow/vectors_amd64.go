package bitrow

import "golang.org/x/sys/cpu"

var (
	hasVectors     = cpu.X86.HasAVX2 && cpu.X86.HasBMI1 && cpu.X86.HasPOPCNT
	hasWideVectors = hasVectors && cpu.X86.HasBMI2 &&
		cpu.X86.HasAVX512F && cpu.X86.HasAVX512BW && cpu.X86.HasAVX512DQ && cpu.X86.HasAVX512VPOPCNTDQ
)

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

//go:noescape
func dropHeldAVX2(shelves []*shelf, pieces []Piece) (kept int)

//go:noescape
func markAVX2(s *shelf, set uint64, bit *[4]uint64)

//go:noescape
func componentBMI(graph *Graph, set uint64) uint64

//go:noescape
func listBMI(graph *Graph, set uint64) (edges int)

//go:noescape
func takeAVX512(c *Component, rest Set, adjacency []uint64) (size int)

//go:noescape
func listAVX512(c *Component, idOf []uint32, adjacency []uint64) (edges int)
