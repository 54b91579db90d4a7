package columns

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/cooma/cooma/ingest/internal/syntax"
	"github.com/cooma/cooma/internal/diagnostic"
)

// NoStratum is the stratum that a user names to pool all samples.
const NoStratum = "none"

// The options that name the columns of a table of samples.
const (
	TraitOption   diagnostic.Option = "trait"
	StratumOption diagnostic.Option = "stratum"
)

// The usual headings of a table of samples.
var (
	SampleHeadings  = []string{"item", "sample", "sample_id", "iid"}
	StratumHeadings = []string{"stratum", "strata"}
)

// SampleColumns says which column of a table of samples is which. Stratum may be nil.
type SampleColumns struct{ Item, Trait, Stratum *Column }

// Unused returns the table's other columns.
func (c SampleColumns) Unused(t *Table) []*Column {
	return syntax.Without(t.All, c.Item, c.Trait, c.Stratum)
}

// Samples chooses the columns of a table of samples. The user may have named the trait and the stratum.
func (t *Table) Samples(trait, stratum string) (c SampleColumns, err error) {
	usualStratum := t.firstHeaded(StratumHeadings)
	if stratum == "" {
		c.Stratum = usualStratum
	} else if !strings.EqualFold(stratum, NoStratum) {
		if c.Stratum, err = t.named(StratumOption, stratum); err != nil {
			return c, err
		}
	}
	if trait != "" {
		c.Trait, err = t.named(TraitOption, trait)
	} else if t.Headed("case") != nil {
		c.Trait, err = t.named(TraitOption, "case")
	}
	if err != nil {
		return c, err
	}
	// If no column joins, the first that is free stands in, so that the refusal can show its names.
	joined := syntax.Without(t.Joined(t.All), c.Trait, c.Stratum)
	items := slices.Concat(joined, c.Unused(t))
	if items == nil || c.Trait != nil && c.Trait == c.Stratum {
		return c, t.Refuse("sample-columns-unclear",
			"the item, the trait and the stratum need a column each: name them with %s", t.Role.Of("columns"))
	}
	if c.Item = items[0]; c.Trait == nil {
		err = t.traitByPlace(&c, syntax.Without(c.Unused(t), usualStratum), stratum == "")
	}
	if err == nil && len(joined) > 1 {
		err = t.askForSamples(c, joined)
	}
	return c, err
}

// traitByPlace takes the one column that is left. Without a header, a second may be the stratum.
func (t *Table) traitByPlace(c *SampleColumns, left []*Column, withStratum bool) error {
	switch {
	case left == nil:
		return t.Refuse("no-trait-column", `no column is left for the trait: add one with the heading "case"`)
	case len(left) > 1 && (t.Header.Cells != nil || len(t.All) > 3):
		return t.Refuse("no-trait-column",
			`no column has the heading "case": pick the trait with %s, among the columns %s`,
			TraitOption, t.Titles(left))
	case len(left) > 1 && withStratum:
		c.Stratum = left[1]
	}
	c.Trait = left[0]
	return nil
}

func (t *Table) askForSamples(c SampleColumns, joined []*Column) error {
	remedy := func(item *Column) diagnostic.Text {
		var numbers []string
		for _, column := range syntax.Without([]*Column{item, c.Trait, c.Stratum}, nil) {
			numbers = append(numbers, strconv.Itoa(t.Margin+column.At+1))
		}
		return t.Role.Of("columns").With(numbers)
	}
	return t.Refuse("sample-columns-unclear", "the columns %s all hold names of the store's items: "+
		"say which are the samples with %s or %s, in place of any %s and %s",
		t.Titles(joined), remedy(joined[0]), remedy(joined[1]), TraitOption, StratumOption)
}

func (t *Table) firstHeaded(headings []string) *Column {
	for _, heading := range headings {
		if places := t.Headed(heading); places != nil {
			return t.Column(places[0])
		}
	}
	return nil
}

// named is Find for a trait or a stratum. Their headings may be numbers, such as years, and must be unique.
func (t *Table) named(givenTo diagnostic.Option, name string) (*Column, error) {
	switch places := t.Headed(name); {
	case len(places) > 1:
		return nil, t.Refuse("repeated-heading",
			"%s is %q, and several columns have that heading: rename one, or give its number", givenTo, name)
	case places != nil:
		return t.Column(places[0]), nil
	}
	at, err := t.Find(name, givenTo)
	if err != nil {
		return nil, t.Refuse("no-such-column", "%s is %q, which is no column: the table has %s",
			givenTo, name, t.Titles(t.All))
	}
	return t.Column(at), nil
}

// Titles lists the first dozen of some columns.
func (t *Table) Titles(columns []*Column) string {
	var titles []string
	for _, c := range syntax.First(columns, 12) {
		titles = append(titles, t.Title(c.At))
	}
	if more := len(columns) - len(titles); more > 0 {
		return fmt.Sprintf("%s and %d more", strings.Join(titles, ", "), more)
	}
	return strings.Join(titles, ", ")
}
