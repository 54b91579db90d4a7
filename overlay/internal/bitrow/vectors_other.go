//go:build !amd64

package bitrow

const hasVectors, hasWideVectors = false, false

func (s *Square) transpose() { s.transposeInGo() }

// Without vectors these are never called.
var (
	dropHeldAVX2 func([]*shelf, []Piece) int
	markAVX2     func(*shelf, uint64, *[4]uint64)
	componentBMI func(*Graph, uint64) uint64
	listBMI      func(*Graph, uint64) int
	takeAVX512   func(*Component, Set, []uint64) int
	listAVX512   func(*Component, []uint32, []uint64) int
)
