package text

import (
	"strings"
	"testing"
)

func FuzzCells(f *testing.F) {
	f.Add(`a "b"`, "c, d")
	f.Add(`\`, `""`)
	f.Fuzz(func(t *testing.T, first, second string) {
		quote := func(name string) string { return `"` + strings.ReplaceAll(name, `"`, `""`) + `"` }
		for _, separator := range []byte("\t;, |") {
			c := Cells{Rest: quote(first) + string(rune(separator)) + quote(second), Separator: separator}
			got := append(c.Take(3), "", "")
			if got[0] != Trim(first) || got[1] != Trim(second) || len(got) > 4 {
				t.Errorf("separator %q gives %q", separator, got)
			}
		}
	})
}
