//go:build !amd64

package overlay

const hasVectors = false

func (s *square) transpose() { s.transposeInGo() }
