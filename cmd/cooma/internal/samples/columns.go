package samples

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// noStratum is the value of --stratum that pools all samples.
const noStratum = "none"

// These mark a first row as the header. Those of the item also break a tie in the join.
var (
	itemHeadings    = []string{"item", "sample", "sample_id", "iid"}
	stratumHeadings = []string{"stratum", "strata"}
)

// sampleColumns says which column of a table of samples is which.
type sampleColumns struct {
	item, trait, stratum int // -1 for none
	headings             []string
	titles               []string // for messages
}

// chooseColumns is given the columns that hold the store's items, as [ingest.TableOptions.Joined] is.
func (f *Flags) chooseColumns(headings []string, width int, joined []int) (*sampleColumns, error) {
	c := &sampleColumns{item: -1, trait: -1, stratum: -1, headings: headings, titles: make([]string, width)}
	for i := range c.titles {
		if c.titles[i] = strconv.Itoa(i + 1); i < len(headings) && headings[i] != "" {
			c.titles[i] = fmt.Sprintf("%.40q", headings[i])
		}
	}
	if width < 2 {
		return nil, errors.New("the table has one column, and needs the item and the trait: add the trait, or set --samples-separator")
	}
	if f.file.Format.Columns != nil {
		if c.item, c.trait = 0, 1; width == 3 {
			c.stratum = 2
		}
		return c, nil
	}
	if err := c.chooseNamed(f.trait, f.stratum); err != nil {
		return nil, err
	}
	joined = slices.DeleteFunc(slices.Clone(joined), func(i int) bool { return i == c.trait || i == c.stratum })
	// If no column joins, the first that is free stands in, so that the refusal can show its names.
	candidates := slices.Concat(joined, c.unused())
	if len(candidates) == 0 || (c.trait >= 0 && c.trait == c.stratum) {
		return nil, errors.New("the item, the trait and the stratum need a column each: name them with --samples-columns")
	}
	c.item = candidates[0]
	if err := c.chooseTraitAmongTheRest(f.stratum); err != nil || len(joined) < 2 {
		return c, err
	}
	return nil, fmt.Errorf("the columns %s all hold names of the store's items: say which are the samples with %s or %s, in place of any --trait and --stratum",
		c.list(joined), c.flagFor(joined[0]), c.flagFor(joined[1]))
}

// chooseNamed finds the trait and the stratum by the flags, and then by their usual headings.
func (c *sampleColumns) chooseNamed(trait, stratum string) (err error) {
	switch {
	case stratum == "":
		c.stratum = c.headed(stratumHeadings...)
	case !strings.EqualFold(stratum, noStratum):
		if c.stratum, err = c.named("--stratum", stratum); err != nil {
			return err
		}
	}
	switch {
	case trait != "":
		c.trait, err = c.named("--trait", trait)
	case c.headed("case") >= 0:
		c.trait, err = c.named("the trait", "case")
	}
	return err
}

func (c *sampleColumns) chooseTraitAmongTheRest(stratum string) error {
	left := slices.DeleteFunc(c.unused(), func(i int) bool { return i == c.headed(stratumHeadings...) })
	switch {
	case c.trait >= 0:
	case len(left) == 0:
		return errors.New(`no column is left for the trait: add one with the heading "case"`)
	case len(left) == 1:
		c.trait = left[0]
	case c.headings != nil || len(c.titles) > 3:
		return fmt.Errorf(`no column has the heading "case": pick the trait with --trait, among the columns %s`, c.list(left))
	case stratum == "":
		c.trait, c.stratum = left[0], left[1]
	default:
		c.trait = left[0]
	}
	return nil
}

// flagFor returns the flag that takes this column for the item.
func (c *sampleColumns) flagFor(item int) string {
	flag := fmt.Sprintf("--samples-columns %d,%d", item+1, c.trait+1)
	if c.stratum >= 0 {
		flag += fmt.Sprintf(",%d", c.stratum+1)
	}
	return flag
}

// headed returns the column with the first of these headings that the table has, or -1.
func (c *sampleColumns) headed(wanted ...string) int {
	for _, name := range wanted {
		if i := slices.IndexFunc(c.headings, sameHeadingAs(name)); i >= 0 {
			return i
		}
	}
	return -1
}

func sameHeadingAs(name string) func(string) bool {
	return func(heading string) bool {
		return strings.EqualFold(strings.TrimLeft(heading, "#"), strings.TrimLeft(name, "#"))
	}
}

// named returns the column that has this heading, in just this case if there are several, or else this number.
func (c *sampleColumns) named(what, name string) (int, error) {
	for _, matches := range []func(string) bool{func(heading string) bool { return heading == name }, sameHeadingAs(name)} {
		if i := slices.IndexFunc(c.headings, matches); i >= 0 {
			if slices.ContainsFunc(c.headings[i+1:], matches) {
				return 0, fmt.Errorf("%s is %q, and several columns have that heading: rename one, or give its number", what, name)
			}
			return i, nil
		}
	}
	if number, err := strconv.Atoi(name); err == nil && number >= 1 && number <= len(c.titles) {
		return number - 1, nil
	}
	return 0, fmt.Errorf("%s is %q, which is no column: the table has %s", what, name, listSome(c.titles, mostColumns))
}

func (c *sampleColumns) unused() (columns []int) {
	for i := range c.titles {
		if i != c.item && i != c.trait && i != c.stratum {
			columns = append(columns, i)
		}
	}
	return columns
}

// mostColumns is how many a message lists.
const mostColumns = 12

func (c *sampleColumns) list(columns []int) string {
	titles := make([]string, len(columns))
	for i, column := range columns {
		titles[i] = c.titles[column]
	}
	return listSome(titles, mostColumns)
}

func listSome(words []string, most int) string {
	if len(words) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(words[:most], ", "), len(words)-most)
	}
	return strings.Join(words, ", ")
}
