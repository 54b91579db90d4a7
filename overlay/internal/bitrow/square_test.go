package bitrow

import (
	"math/rand/v2"
	"testing"
)

func TestBothTransposesMirrorASquare(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 50 {
		var s, want Square
		for i := range s {
			s[i] = rng.Uint64()
			for j := range want {
				want[j] |= s[i] >> j & 1 << i
			}
		}
		twin := s
		s.transpose()
		if twin.transposeInGo(); s != want || twin != want {
			t.Fatalf("with vectors (%v): %v; in Go: %v", hasVectors, s == want, twin == want)
		}
	}
}

func BenchmarkTranspose(b *testing.B) {
	var s Square
	for name, transpose := range map[string]func(){"best": s.transpose, "go": s.transposeInGo} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				transpose()
			}
		})
	}
}
