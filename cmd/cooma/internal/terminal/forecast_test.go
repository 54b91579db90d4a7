package terminal

import (
	"math"
	"slices"
	"testing"
)

func TestRoughFigures(t *testing.T) {
	got := []string{roughCount(51308909), roughCount(7.4), roughCount(1 << 60), roughBytes(450 << 20), roughTime(0.01), roughTime(16.4), roughTime(5400), roughTime(1e9)}
	if want := []string{"51,000,000", "7", "1.2e18", "450 MiB", "0.1 s", "16 s", "90 min", "32 years"}; !slices.Equal(got, want) {
		t.Fatal(got)
	}
}

func TestScientificCarries(t *testing.T) {
	for x, want := range map[float64]string{0.05: "5.0e-02", 0.001: "1.0e-03", 0.0999: "1.0e-01", 9.94e-300: "9.9e-300"} {
		if got := Scientific(math.Log10(x), 2); got != want {
			t.Errorf("%v is written %s", x, got)
		}
	}
}
