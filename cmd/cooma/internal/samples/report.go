package samples

import (
	"errors"
	"fmt"
	"slices"

	"github.com/cooma/cooma/cmd/cooma/internal/terminal"
	"github.com/cooma/cooma/graph"
)

// check refuses a table that allows no test.
func (t *sampleTable) check(g *graph.Graph) error {
	if t.columns == nil {
		return errors.New("it has no samples: give a row for each, with the columns item and case")
	}
	cases, trait := t.cases(), t.traitTitle()
	switch {
	case len(t.lines) == len(t.traitless):
		return fmt.Errorf("column %s is empty for every sample: pick another trait with --trait", trait)
	case len(t.lines) == len(t.traitless)+len(t.unknown):
		return fmt.Errorf("its names match no item of the store: column %s has %s, and the store's items are %s; "+
			"use the names of the file that was mined, or pick the columns with --samples-columns",
			t.columns.titles[t.columns.item], someNames(t.unknown), someNames(itemsWhere(g, func(string) bool { return true })))
	case cases == 0 || cases == len(t.samples):
		return fmt.Errorf("the trait in column %s has only one class, with %s: a test needs both", trait, t.classSizes())
	}
	return nil
}

// describe says what was read, and what will not count.
func (t *sampleTable) describe(g *graph.Graph) []string {
	strata, lopsided := t.strata()
	read := fmt.Sprintf("samples: %s by column %s, in ", t.classSizes(), t.traitTitle())
	if t.columns.stratum >= 0 {
		read += fmt.Sprintf("%s by column %s", terminal.Count(strata, "stratum", "strata"), t.columns.titles[t.columns.stratum])
	} else if read += "one stratum"; t.columns.unused() != nil {
		read += "; --stratum takes strata from another column: " + t.columns.list(t.columns.unused())
	}
	lines := []string{read}
	note := func(label string, names []string, one, many string) {
		if len(names) > 0 {
			lines = append(lines, fmt.Sprintf("%s: %s: %s", label, terminal.Count(len(names), one, many), someNames(names)))
		}
	}
	note("left out", itemsWhere(g, func(name string) bool { _, ok := t.lines[name]; return !ok }), "item with no row", "items with no row")
	note("left out", t.traitless, "sample with an empty trait", "samples with an empty trait")
	if t.itemsAbsent {
		note("left out", t.unknown, "sample that the item file does not name", "samples that the item file does not name")
	} else {
		note("still counted", t.unknown, "sample that no vertex holds", "samples that no vertex holds")
	}
	note("no evidence", lopsided, "stratum with only one class", "strata with only one class")
	return lines
}

func (t *sampleTable) cases() (cases int) {
	for _, sample := range t.samples {
		if sample.Case {
			cases++
		}
	}
	return cases
}

func (t *sampleTable) classSizes() string {
	return fmt.Sprintf("%s and %s", terminal.Count(t.cases(), "case", "cases"), terminal.Count(len(t.samples)-t.cases(), "control", "controls"))
}

// strata counts them, and names those that lack cases or controls.
func (t *sampleTable) strata() (count int, lopsided []string) {
	firstIsCase, mixed := map[string]bool{}, map[string]bool{}
	for _, sample := range t.samples {
		if isCase, seen := firstIsCase[sample.Stratum]; !seen {
			firstIsCase[sample.Stratum], lopsided = sample.Case, append(lopsided, sample.Stratum)
		} else if isCase != sample.Case {
			mixed[sample.Stratum] = true
		}
	}
	return len(firstIsCase), slices.DeleteFunc(lopsided, func(name string) bool { return mixed[name] })
}

func itemsWhere(g *graph.Graph, wanted func(name string) bool) (names []string) {
	for item := range uint32(g.NumItems()) {
		if name := g.ItemName(item); wanted(name) {
			names = append(names, name)
		}
	}
	return names
}

func someNames(names []string) string {
	const most = 3
	if len(names) == 0 {
		return "none"
	}
	quoted := slices.Clone(names)
	for i, name := range names[:min(len(names), most)] {
		quoted[i] = fmt.Sprintf("%.40q", name)
	}
	return listSome(quoted, most)
}
