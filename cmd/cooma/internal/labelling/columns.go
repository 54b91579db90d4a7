package labelling

import (
	"cmp"
	"slices"
	"strings"
)

// catalogue is a published format that names all the terms or genes there are, so that most of its rows match nothing.
type catalogue struct {
	names  []string // the headings of its kinds of identifier, the surest first
	label  string
	serves string
}

const synonyms = "DB_Object_Synonym"

var catalogues = []catalogue{
	{[]string{"term_id"}, "term_name", "an ontology labels its own terms: check that it is the right one"},
	{[]string{"DB_Object_Symbol", "DB_Object_ID", synonyms}, "DB_Object_Symbol", "a GAF labels genes: give terms their OBO file"},
	{[]string{"string_protein_id", "preferred_name"}, "preferred_name", "check that it is of the same organism"},
	{[]string{"protein_external_id", "preferred_name"}, "preferred_name", "check that it is of the same organism"},
}

// mostReadings bounds the columns that are tried for names when the top of the table has none of the store's.
const mostReadings = 8

// chooseColumns returns the ways to read the table, the likeliest first.
func (r *reader) chooseColumns() (readings []*reading, err error) {
	width := 0
	for _, row := range r.sample {
		width = max(width, len(row.cells))
	}
	switch {
	case width == 0:
		return nil, r.errorf("it has no rows; give a table of a name and a label in each")
	case width == 1:
		return nil, r.errorf("it has one column, and needs one of names and one of labels; if it has both, set %s-separator", r.File.Flag)
	case r.File.Format.Columns != nil:
		return []*reading{{name: 0, label: 1}}, nil
	}
	if readings = r.readCatalogue(); readings != nil {
		return readings, nil
	}
	names := r.joined
	for column := 0; len(r.joined) == 0 && column < width; column++ {
		names = append(names, column)
	}
	for _, name := range names[:min(len(names), mostReadings)] {
		if reading := r.withLabels(name, width); reading != nil {
			readings = append(readings, reading)
		} else if len(r.joined) > 0 && readings == nil {
			break
		}
	}
	if readings == nil {
		return nil, r.errorf("beside the names in %s it has only numbers; if some are the labels, choose the columns with %s-columns NAME,LABEL", r.describe(names[0]), r.File.Flag)
	}
	return readings, nil
}

// readCatalogue returns nil for another table, even one that has a catalogue's columns beside the store's names.
func (r *reader) readCatalogue() (readings []*reading) {
	place := func(heading string) int {
		return slices.IndexFunc(r.headings.cells, func(cell string) bool { return strings.TrimPrefix(cell, "#") == heading })
	}
	for i, c := range catalogues {
		if place(c.label) < 0 || place(c.names[0]) < 0 || len(r.joined) > 0 && place(synonyms) < 0 && r.joined[0] != place(c.names[0]) && r.joined[0] != place(c.label) {
			continue
		}
		for _, heading := range c.names {
			if place(heading) >= 0 {
				readings = append(readings, &reading{name: place(heading), label: place(c.label), firstOfList: heading == synonyms})
			}
		}
		r.catalogue = &catalogues[i]
		break
	}
	return readings
}

// withLabels finds the labels that go with a column of names, or returns nil.
func (r *reader) withLabels(name, width int) *reading {
	var all []candidate
	for column := range width {
		if c := r.study(name, column); column != name && (!c.numeric || width == 2 && c.mayBeIDs()) {
			all = append(all, c)
		}
	}
	if all == nil {
		return nil
	}
	hasKin := slices.ContainsFunc(all, func(c candidate) bool { return c.kin && c.isHeaded() })
	flaws := func(c candidate) []int {
		return []int{count(c.varies), count(hasKin && c.topical && !c.kin), count(c.groups && c.rank > 0), c.rank}
	}
	best := slices.MinFunc(all, func(a, b candidate) int { return cmp.Or(slices.Compare(flaws(a), flaws(b)), a.column-b.column) })
	return &reading{name: name, label: best.column, guessed: !best.isHeaded() && (width > 2 || best.numeric)}
}

func count(flaw bool) int {
	if flaw {
		return 1
	}
	return 0
}
