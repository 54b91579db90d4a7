package report

import (
	"context"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/cooma/cooma/internal/encode"
	"github.com/cooma/cooma/kv"
)

// countedFindings is the most significant connectors that a report reads in order to count its list.
const countedFindings = 100_000

// Findings reports the connectors that go with a trait.
func Findings(
	ctx context.Context, w io.Writer, store Store, a *kv.Association, f kv.Filter, opts Options,
) (Outcome, error) {
	return write(w, store, opts, func(d *document) error { return d.addFindings(ctx, a, f) })
}

func (d *document) addFindings(ctx context.Context, a *kv.Association, f kv.Filter) error {
	d.Title = "Connectors that go with the trait"
	d.describeAssociation(a)
	limit, counting := rowLimit(f.Limit), a.Significant <= countedFindings
	if f.Limit, f.MaxNames = limit+1, 1; counting {
		f.Limit = 0
	}
	var last float64 // the log10 p of the last row that is shown
	var seen, tied int64
	for found, err := range a.Findings(ctx, f) {
		if err != nil {
			return err
		}
		if seen++; len(d.Sections) < limit {
			d.Sections, last = append(d.Sections, d.findingSection(a, found)), found.Log10P
		} else if found.Log10P == last {
			tied++
		}
	}
	d.Outcome.More = seen > int64(limit)
	others := "more connectors"
	if counting {
		d.Outcome.Total, others = seen, Counted(tied, "more connector", "more connectors")
	}
	if tied > 0 {
		d.Notices = append(d.Notices, fmt.Sprintf("The list is cut inside a tie. It leaves out %s with the same p as "+
			"its last row, %s, for which the evidence is just as strong.", others, encode.Scientific(last, 2)))
	}
	if d.Empty = "No connector of this store is significant."; a.Significant > 0 {
		d.Empty = "No significant connector matches this filter."
	}
	return nil
}

func (d *document) describeAssociation(a *kv.Association) {
	counts := "A sample counts for a connector if it is among the shared items: every vertex has it."
	if d.Info.ItemsAbsent {
		counts = "A sample counts for a connector if it carries at least one of the vertices."
	}
	promise := "That keeps"
	if a.Test == kv.TestChi2 {
		d.Warnings = append(d.Warnings, "These p-values come from the χ² approximation, and can be far too small for "+
			"rare connectors or classes. A false finding may be far likelier than stated. Use the exact test.")
	}
	if a.SafeMinItems == 0 {
		d.Warnings = append(d.Warnings, "With so few cases and controls in the same strata, no connector could be "+
			"significant. An empty list says nothing about the trait.")
	} else if d.Info.MinItems > a.SafeMinItems {
		d.Warnings = append(d.Warnings, fmt.Sprintf("The store was mined for at least %d shared items, so it may lack "+
			"connectors that the correction must count. A false finding may be likelier than stated. "+
			"Mine again for at least %d.", d.Info.MinItems, a.SafeMinItems))
	}
	if d.Warnings != nil {
		promise = "But for the warning above, that would keep"
	}
	d.Lead = []string{
		fmt.Sprintf("Every stored connector was tested against %s and %s. %s",
			Counted(a.Cases, "case", "cases"), Counted(a.Controls, "control", "controls"), counts),
		fmt.Sprintf("A connector is significant if its p is at most %s, a threshold that allows for the number "+
			"of tests (Tarone’s correction). %s the chance of even one false finding within %.3g%%.",
			encode.Scientific(math.Log10(a.Threshold), 2), promise, 100*a.Threshold*float64(a.K)),
	}
}

func (d *document) findingSection(a *kv.Association, found kv.Finding) section {
	sec := d.newSection(found.Row(), "", len(d.Sections)+1)
	p, direction := encode.Scientific(found.Log10P, 2), "controls"
	if found.InCases {
		direction = "cases"
	}
	cases := grouped(found.Cases) + " of " + grouped(a.Cases)
	controls := grouped(found.Controls) + " of " + grouped(a.Controls)
	sec.Headline, sec.Card.Items, sec.Card.Score = nil, Names{}, "p = "+p
	sec.Card.Verdict = "Goes with " + direction
	sec.Card.Details = []string{cases + " cases", controls + " controls"}
	sec.Facts = slices.Concat(
		[]fact{{"p", p}, {"goes with", direction}, {"cases", cases}, {"controls", controls}}, sec.Facts)
	samples, members := sec.Lists[0], sec.Lists[1]
	if samples.Heading, samples.Order = "Samples that have all its vertices", ""; d.Info.ItemsAbsent {
		samples.Heading = "Samples that carry none of its vertices"
	}
	sec.Lists = []list{members, samples}
	return sec
}
