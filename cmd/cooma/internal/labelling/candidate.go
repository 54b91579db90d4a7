package labelling

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// labelHeadings are how the heading of a column of labels ends, the surest first.
var labelHeadings = []string{"label", "symbol", "name", "title", "description"}

var (
	word        = regexp.MustCompile(`\p{Lu}+\p{Ll}*|\p{Ll}+`)
	idWords     = []string{"id", "accession", "identifier", "stable"}
	measureWord = regexp.MustCompile(`score|weight|count|degree|size|rank|value|length|freq`)
	noValue     = []string{"", "NA", "N/A", "-", "null", "NULL", "None"}
)

// candidate is a column that may hold the labels, as the first rows show it beside the names.
type candidate struct {
	column  int
	heading string // in lower case
	rank    int    // of the heading, from 0 for the surest
	// topical says that the heading tells what it is a label of, as "gene name" does, and kin that the heading of the names tells the same.
	topical, kin bool

	numeric, fractions bool
	varies             bool // for one name, so it is of something else in the row
	groups             bool // many names share a value, as they do a category
}

func (c candidate) isHeaded() bool { return c.rank < 2*len(labelHeadings) }

// mayBeIDs tells numbers such as Entrez ids from a measure.
func (c candidate) mayBeIDs() bool {
	return !c.fractions && !c.groups && !measureWord.MatchString(c.heading)
}

func (r *reader) study(name, column int) candidate {
	c := candidate{column: column, heading: strings.ToLower(r.headings.cell(column)), rank: 2 * len(labelHeadings)}
	if at := slices.IndexFunc(labelHeadings, func(end string) bool { return strings.HasSuffix(c.heading, end) }); at >= 0 {
		c.rank = 2*at + count(c.heading != labelHeadings[at])
	}
	topic := topicOf(r.headings.cell(column))
	c.topical = len(topic) > 0
	c.kin = slices.ContainsFunc(topicOf(r.headings.cell(name)), func(w string) bool { return slices.Contains(topic, w) })

	labels, values := map[string]string{}, map[string]bool{}
	var filled, numbers, repeats, changes int
	for _, row := range r.sample {
		key, cell := row.cell(name), row.cell(column)
		if key == "" || slices.Contains(noValue, cell) {
			continue
		}
		if filled++; isNumber(cell) {
			numbers, c.fractions = numbers+1, c.fractions || strings.Trim(cell, "0123456789") != ""
		}
		if first, seen := labels[key]; seen {
			repeats, changes = repeats+1, changes+count(cell != first)
		} else {
			labels[key], values[cell] = cell, true
		}
	}
	c.numeric = 10*numbers > 9*filled
	c.varies = changes > 1 && 2*changes > repeats && 20*changes > filled
	c.groups = 2*len(values) <= len(labels)
	return c
}

// topicOf returns the words of a heading that say what it is about.
func topicOf(heading string) (words []string) {
	for _, w := range word.FindAllString(heading, -1) {
		if w = strings.ToLower(w); !slices.Contains(labelHeadings, w) && !slices.Contains(idWords, w) {
			words = append(words, w)
		}
	}
	return words
}

func isNumber(cell string) bool {
	_, err := strconv.ParseFloat(strings.TrimSuffix(strings.Replace(cell, ",", ".", 1), "%"), 64)
	return err == nil
}
