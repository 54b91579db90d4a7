package terminal

import (
	"fmt"
	"math"
	"strconv"

	"github.com/cooma/cooma/kv"
)

var testNames = map[kv.Test]string{
	kv.TestChi2:  "chi2, the Cochran-Mantel-Haenszel statistic with one degree of freedom",
	kv.TestExact: "exact, the true tail of the Cochran-Mantel-Haenszel statistic",
}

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
	lines := []string{tested}
	if info.ItemsAbsent {
		lines = append(lines, "counted: the cases and controls that carry any of a connector's vertices; its items are the samples that carry none")
	}
	lines = append(lines, "test: "+testNames[result.Test],
		fmt.Sprintf("correction: k = %d, threshold p <= %s (alpha %v over k)", result.K, Scientific(math.Log10(alpha)-math.Log10(float64(result.K)), 4), alpha),
		fmt.Sprintf("found: %d testable, %d significant", result.Testable, result.Significant))
	if result.TooBold {
		lines = append(lines, "warning: a class is under a third of a stratum, so chi2 is too bold, and false findings may be far likelier than alpha; use --test exact")
	}
	switch safe := result.SafeMinItems; {
	case safe == 0:
		return append(lines, "warning: with so few cases and controls in the same strata, no connector could be significant at any --min-items")
	case info.MinItems > safe:
		return append(lines, fmt.Sprintf("warning: the store was mined with too many items required, so it may lack testable connectors, and k may be too low; "+
			"mine again with --min-items %d, which is sure to hide none", safe))
	default:
		return append(lines, fmt.Sprintf("mining: for this trait and alpha, up to --min-items %d hides no testable connector, and gives the same results", safe))
	}
}
