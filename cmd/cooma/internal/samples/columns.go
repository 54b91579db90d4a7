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

// The headings of the columns of a table of samples, the likeliest first.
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

func (f *Flags) chooseColumns(headings []string, width int) (*sampleColumns, error) {
	c := &sampleColumns{item: 0, trait: 1, stratum: -1, headings: headings, titles: make([]string, width)}
	for i := range c.titles {
		if c.titles[i] = strconv.Itoa(i + 1); i < len(headings) && headings[i] != "" {
			c.titles[i] = fmt.Sprintf("%.40q", headings[i])
		}
	}
	if width < 2 {
		return nil, errors.New("the table has one column, and needs the item and the trait: add the trait, or set --samples-separator")
	}
	if width == 3 && f.trait == "" && (headings == nil || f.file.Format.Columns != nil) {
		c.stratum = 2
	}
	if f.file.Format.Columns != nil {
		return c, nil
	}
	return c, c.choose(f.trait, f.stratum)
}

// choose goes by the flags, then by the headings, and then by what is left.
func (c *sampleColumns) choose(trait, stratum string) (err error) {
	c.item = max(c.headed(itemHeadings...), 0)
	switch {
	case strings.EqualFold(stratum, noStratum):
		c.stratum = -1
	case stratum != "":
		if c.stratum, err = c.named("--stratum", stratum); err != nil {
			return err
		}
	case c.headings != nil:
		c.stratum = c.headed(stratumHeadings...)
	}
	if trait != "" {
		c.trait, err = c.named("--trait", trait)
	} else {
		err = c.guessTrait()
	}
	if err == nil && (c.item == c.trait || c.item == c.stratum || c.trait == c.stratum) {
		return errors.New("the item, the trait and the stratum need a column each: name them with --samples-columns")
	}
	return err
}

func (c *sampleColumns) guessTrait() error {
	if c.headings == nil && len(c.titles) <= 3 && c.stratum != 1 {
		return nil
	}
	if c.trait = c.headed("case"); c.trait >= 0 {
		_, err := c.named("the trait", "case")
		return err
	}
	left := slices.DeleteFunc(c.unused(), func(i int) bool { return i == c.headed(stratumHeadings...) })
	switch len(left) {
	case 0:
		return errors.New(`no column is left for the trait: add one with the heading "case"`)
	case 1:
		c.trait = left[0]
		return nil
	}
	return fmt.Errorf(`no column has the heading "case": pick the trait with --trait, among the columns %s`, c.list(left))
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
