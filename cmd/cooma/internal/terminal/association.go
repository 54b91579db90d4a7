package terminal

import (
	"fmt"
	"math"
	"strconv"

	"github.com/cooma/cooma/kv"
)

// SummariseAssociation says what was tested, with what outcome, and how little need be mined for it.
func SummariseAssociation(info kv.Info, result *kv.Association, alpha float64) []string {
	var mined []string
	if info.MinSize > 1 {
		mined = append(mined, "--min-size", strconv.Itoa(info.MinSize))
	}
	mined = append(mined, Conditions(info)...)
	tested := fmt.Sprintf("tested: %s, those stored, mined with %s", Count(int(info.Connectors), "connector", "connectors"),
		ShellWords(append([]string{"--min-items", strconv.Itoa(info.MinItems)}, mined...)))
	if mined != nil {
		tested += "; the graph may have others, and the results say nothing of them"
	}
	lines := []string{
		tested,
		fmt.Sprintf("correction: k = %d, threshold p <= %s (alpha %v over k)", result.K, Scientific(math.Log10(alpha)-math.Log10(float64(result.K)), 4), alpha),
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
