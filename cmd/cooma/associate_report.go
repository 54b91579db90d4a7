package main

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/cooma/cooma/cmd/cooma/internal/export"
	"github.com/cooma/cooma/kv"
)

// summariseAssociation says what was tested, with what outcome, and how little need be mined for it.
func summariseAssociation(info kv.Info, result *kv.Association, alpha float64) []string {
	var mined []string
	if info.MinSize > 1 {
		mined = append(mined, "--min-size", strconv.Itoa(info.MinSize))
	}
	mined = append(mined, conditions(info)...)
	tested := fmt.Sprintf("tested: %s, those stored, mined with %s", inputCount{int(info.Connectors), "connector", "connectors"},
		shellWords(append([]string{"--min-items", strconv.Itoa(info.MinItems)}, mined...)))
	if mined != nil {
		tested += "; the graph may have others, and the results say nothing of them"
	}
	lines := []string{
		tested,
		fmt.Sprintf("correction: k = %d, threshold p <= %s (alpha %v over k)", result.K, scientific(math.Log10(alpha)-math.Log10(float64(result.K)), 4), alpha),
		fmt.Sprintf("found: %d testable, %d significant", result.Testable, result.Significant),
	}
	switch safe := result.SafeMinItems; {
	case safe == 0:
		return append(lines, "warning: with so few cases and controls in the same strata, no connector could be significant at any --min-items")
	case info.MinItems > safe:
		return append(lines, fmt.Sprintf("warning: the store was mined with too many items required, so it may lack testable connectors, and k may be too low; "+
			"mine again with --min-items %d, the largest that is sure to hide none", safe))
	default:
		return append(lines, fmt.Sprintf("mining: for this trait and alpha, up to --min-items %d hides no testable connector, and gives the same results", safe))
	}
}

// findingTable turns findings into rows.
type findingTable struct {
	columns []export.Column
	withLog bool
	last    export.Row
}

// newFindingTable adds the logarithm of p for programs, which read a p below about 1e-308 as 0.
func newFindingTable(format export.Format) *findingTable {
	t := &findingTable{withLog: format != export.Table && format != export.SVG && format != export.DOT}
	t.columns = []export.Column{
		{Name: "p", Like: export.Numeral("1", "1")},
		{Name: "cases", Like: export.Int(0)}, {Name: "controls", Like: export.Int(0)}, {Name: "direction", Like: export.Text("")},
	}
	if t.withLog {
		t.columns = append(t.columns, export.Column{Name: "log10_p", Like: export.Float(0)})
	}
	return t
}

// row lasts until the next.
func (t *findingTable) row(found kv.Finding) *export.Row {
	direction := "controls"
	if found.InCases {
		direction = "cases"
	}
	p := export.Numeral(scientific(found.Log10P, 12), scientific(found.Log10P, 2))
	t.last.Connector = found.Connector
	t.last.Extra = append(t.last.Extra[:0], p, export.Int(found.Cases), export.Int(found.Controls), export.Text(direction))
	if t.withLog {
		t.last.Extra = append(t.last.Extra, export.Float(found.Log10P))
	}
	return &t.last
}

// scientific writes the number with this common logarithm, however small, to so many digits.
func scientific(log10 float64, digits int) string {
	exponent := math.Floor(log10)
	mantissa, carry, _ := strings.Cut(strconv.FormatFloat(math.Pow(10, log10-exponent), 'e', digits-1, 64), "e")
	if carry == "+01" {
		exponent++
	}
	return fmt.Sprintf("%se%+03d", mantissa, int(exponent))
}
