package encode

import (
	"math"
	"testing"
)

func TestScientificCarries(t *testing.T) {
	for x, want := range map[float64]string{0.05: "5.0e-02", 0.001: "1.0e-03", 0.0999: "1.0e-01", 9.94e-300: "9.9e-300"} {
		if got := Scientific(math.Log10(x), 2); got != want {
			t.Errorf("%v is written %s", x, got)
		}
	}
}
