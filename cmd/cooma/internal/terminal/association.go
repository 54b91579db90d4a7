package terminal

import (
	"math"
	"slices"

	"github.com/cooma/cooma/internal/diagnostic"
	"github.com/cooma/cooma/internal/encode"
	"github.com/cooma/cooma/kv"
)

var testNames = map[kv.Test]string{
	kv.TestChi2:  "chi2, the Cochran-Mantel-Haenszel statistic with one degree of freedom",
	kv.TestExact: "exact, the true tail of the Cochran-Mantel-Haenszel statistic",
}

// SummariseAssociation says what was tested, with what outcome, and how little need be mined for it.
func SummariseAssociation(info kv.Info, result *kv.Association, alpha float64) []*diagnostic.Diagnostic {
	lines := []*diagnostic.Diagnostic{describeTested(info)}
	if info.ItemsAbsent {
		lines = append(lines, diagnostic.Notef("counted",
			"counted: the cases and controls that carry any of a connector's vertices; "+
				"its items are the samples that carry none"))
	}
	threshold := encode.Scientific(math.Log10(alpha)-math.Log10(float64(result.K)), 4)
	lines = append(lines,
		diagnostic.Notef("test", "test: %s", testNames[result.Test]),
		diagnostic.Notef("correction", "correction: k = %d, threshold p <= %s (alpha %v over k)", result.K, threshold, alpha),
		diagnostic.Notef("found", "found: %d testable, %d significant", result.Testable, result.Significant))
	if result.TooBold {
		lines = append(lines, diagnostic.Warningf("chi2-unbounded",
			"chi2 does not keep the bound on false findings, which may be far likelier than alpha "+
				"where a class or a connector is rare; use %s", diagnostic.Option("test").With(kv.TestExact)))
	}
	return append(lines, adviseMinItems(info, result.SafeMinItems))
}

func describeTested(info kv.Info) *diagnostic.Diagnostic {
	narrowed := conditions(info)
	if info.MinSize > 1 {
		narrowed = slices.Insert(narrowed, 0, minSize.With(info.MinSize))
	}
	caveat := ""
	if narrowed != nil {
		caveat = "; the graph may have others, and the results say nothing of them"
	}
	return diagnostic.Notef("tested", "tested: %s, those stored, mined with %s%s",
		Count(int(info.Connectors), "connector", "connectors"),
		diagnostic.Join(slices.Insert(narrowed, 0, minItems.With(info.MinItems)), " "), caveat)
}

func adviseMinItems(info kv.Info, safe int) *diagnostic.Diagnostic {
	switch {
	case safe == 0:
		return diagnostic.Warningf("too-few-samples",
			"with so few cases and controls in the same strata, no connector could be significant at any %s", minItems)
	case info.MinItems > safe:
		return diagnostic.Warningf("min-items-too-high",
			"the store was mined with too many items required, so it may lack testable connectors, and k may be too low; "+
				"mine again with %s, which is sure to hide none", minItems.With(safe))
	}
	return diagnostic.Notef("safe-min-items",
		"mining: for this trait and alpha, up to %s hides no testable connector, and gives the same results",
		minItems.With(safe))
}
