package labelling

import (
	"fmt"
	"strings"

	"github.com/dustin/go-humanize"
)

// conclude takes the reading that labels most. They stand likeliest first, so a later one must do a tenth better.
func (r *reader) conclude(warnings []string) (Table, error) {
	best := r.readings[0]
	for _, other := range r.readings {
		if other.labelled > best.labelled+best.labelled/10 {
			best = other
		}
	}
	remedy := "choose the columns with " + r.File.Flag + "-columns NAME,LABEL"
	if r.catalogue != nil {
		remedy = r.catalogue.serves + ", or else " + remedy
	}
	switch {
	case best.labels == nil:
		return Table{}, r.errorf("no row labels any %s: %s has %s, and the store's names look like %s; %s",
			r.One, r.describe(best.name), best.unmatched.examples(), r.firstNames(), remedy)
	case best.labelled == 0:
		return Table{}, r.errorf("%s holds no label; %s", r.describe(best.label), remedy)
	}
	lines := []string{fmt.Sprintf("Labelled %s of %s %s, with names from %s and labels from %s.",
		humanize.Comma(int64(best.labelled)), humanize.Comma(int64(r.Count)), r.Many, r.describe(best.name), r.describe(best.label))}
	for _, warning := range append(warnings, r.doubts(best)...) {
		lines = append(lines, "warning: "+warning)
	}
	return Table{best.labels, lines}, nil
}

func (r *reader) doubts(best *reading) (doubts []string) {
	for _, other := range r.readings {
		if r.catalogue == nil && other != best && other.labelled >= best.labelled && other.name != best.label {
			doubts = append(doubts, fmt.Sprintf("%s holds the store's names as well; %s-columns NAME,LABEL chooses it", r.describe(other.name), r.File.Flag))
		}
	}
	if best.guessed {
		doubts = append(doubts, fmt.Sprintf("no heading says which column holds the labels; %s-columns NAME,LABEL chooses another", r.File.Flag))
	}
	// A row that matches nothing may be a misspelling only while some name lacks its label.
	if best.unmatched.count > 0 && best.labelled < r.Count && r.catalogue == nil {
		doubts = append(doubts, fmt.Sprintf("%s matched no %s: %s", best.unmatched.rows(), r.One, best.unmatched.examples()))
	}
	if best.conflict.count > 0 {
		doubts = append(doubts, fmt.Sprintf("%s gave a second label, and the first was kept: %s", best.conflict.rows(), best.conflict.examples()))
	}
	return doubts
}

func (r *reader) describe(column int) string {
	switch {
	case r.headings.cell(column) != "":
		return fmt.Sprintf("column %.40q", r.headings.cell(column))
	case r.File.Format.Columns != nil:
		return "column " + r.File.Format.Columns[column]
	default:
		return fmt.Sprint("column ", column+1)
	}
}

const mostExamples = 3

func (r *reader) firstNames() string {
	var quoted []string
	for number := range uint32(min(r.Count, mostExamples)) {
		quoted = append(quoted, fmt.Sprintf("%.60q", r.Name(number)))
	}
	return strings.Join(quoted, ", ")
}

// tally counts rows of some kind, and remembers the first few.
type tally struct {
	count int64
	first []string
}

func (t *tally) add(name string, line int) {
	if t.count++; t.count <= mostExamples {
		t.first = append(t.first, fmt.Sprintf("%.60q (line %d)", name, line))
	}
}

func (t *tally) rows() string {
	if t.count == 1 {
		return "1 row"
	}
	return humanize.Comma(t.count) + " rows"
}

func (t *tally) examples() string {
	if t.count > mostExamples {
		return strings.Join(t.first, ", ") + " and more"
	}
	return strings.Join(t.first, ", ")
}
