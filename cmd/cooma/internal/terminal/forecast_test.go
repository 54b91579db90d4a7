package terminal

import (
	"slices"
	"testing"
)

func TestRoughFigures(t *testing.T) {
	got := []string{roughCount(51308909), roughCount(7.4), roughCount(1 << 60), roughBytes(450 << 20), roughTime(0.01), roughTime(16.4), roughTime(5400), roughTime(1e9)}
	if want := []string{"51,000,000", "7", "1.2e18", "450 MiB", "0.1 s", "16 s", "90 min", "32 years"}; !slices.Equal(got, want) {
		t.Fatal(got)
	}
}
