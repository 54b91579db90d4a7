//go:build !amd64

package bitrow

const hasVectors = false

func (s *Square) transpose() { s.transposeInGo() }

func anyHolds(shelves []*shelf, set uint64) bool { return anyHoldsInGo(shelves, set) }
