//go:build !amd64

package bitrow

const hasVectors = false

func (s *Square) transpose() { s.transposeInGo() }
