package columns

import (
	"slices"
	"strings"

	"github.com/cooma/cooma/ingest/internal/syntax"
)

// LabelColumns is one way to read a table of names and labels.
type LabelColumns struct {
	Names, Labels int
	FirstOfList   bool // the name is the first of several, separated by |
	Guessed       bool // the labels might be in another column
	// Serves, for a published catalogue, says what that can label. Most of a catalogue's rows match nothing.
	Serves string
}

const synonyms = "DB_Object_Synonym"

// catalogues are the published formats that name all the terms or genes there are.
var catalogues = []struct {
	names          []string // the headings of its kinds of identifier, the surest first
	labels, serves string
}{
	{[]string{"term_id"}, "term_name", "an ontology labels its own terms: check that it is the right one"},
	{
		[]string{"DB_Object_Symbol", "DB_Object_ID", synonyms}, "DB_Object_Symbol",
		"a GAF labels genes: give terms their OBO file",
	},
	{[]string{"string_protein_id", "preferred_name"}, "preferred_name", "check that it is of the same organism"},
	{[]string{"protein_external_id", "preferred_name"}, "preferred_name", "check that it is of the same organism"},
}

// Labels returns the ways to read a table of labels, the likeliest first. There are several where the top of the table
// leaves the column of names in doubt, and the whole file must decide.
func (t *Table) Labels() (ways []LabelColumns, err error) {
	joined := t.Joined(t.All)
	if ways = t.catalogueLabels(joined); ways != nil {
		return ways, nil
	}
	could := joined
	if could == nil {
		could = t.All
	}
	for _, names := range syntax.First(could, Enough) {
		if way, ok := t.labelsOf(names); ok {
			ways = append(ways, way)
		} else if joined != nil && ways == nil {
			break
		}
	}
	if ways == nil {
		return nil, t.Refuse("no-label-column",
			"beside the names in column %s it has only numbers; if some are the labels, choose the columns with %s",
			t.Title(could[0].At), t.Role.Of("columns").With("NAME", "LABEL"))
	}
	return ways, nil
}

// catalogueLabels returns nil for another table, even one that has a catalogue's columns beside the known names.
func (t *Table) catalogueLabels(joined []*Column) (ways []LabelColumns) {
	place := func(heading string) int {
		return slices.IndexFunc(t.Header.Cells, func(cell string) bool {
			return strings.TrimPrefix(cell, "#") == heading
		})
	}
	for _, c := range catalogues {
		ids, labels := place(c.names[0]), place(c.labels)
		if ids < 0 || labels < 0 || joined != nil && place(synonyms) < 0 && joined[0].At != ids &&
			joined[0].At != labels {
			continue
		}
		for _, heading := range c.names {
			if at := place(heading); at >= 0 {
				way := LabelColumns{Names: at, Labels: labels, FirstOfList: heading == synonyms, Serves: c.serves}
				ways = append(ways, way)
			}
		}
		break
	}
	return ways
}

// labelCandidate is a column that may hold the labels, as it stands beside the names.
type labelCandidate struct {
	*Column
	rank  int      // of the heading, from 0 for the surest
	topic []string // what the heading says that it is a label of

	numeric bool
	varies  bool // for one name, so it is about something else in the row
	groups  bool // many names share a value, as they do a category
}

func (c labelCandidate) isHeaded() bool { return c.rank < 2*len(LabelHeadings) }

// mayBeIDs tells numbers such as Entrez ids from a measure.
func (c labelCandidate) mayBeIDs() bool {
	return !c.groups && !sizeWords.Mentions(c.Heading) && !syntax.Some(c.Given, func(cell string) bool {
		return isQuantity(cell) && !syntax.IsInteger(cell)
	})
}

func isQuantity(cell string) bool { return syntax.IsNumber(strings.TrimSuffix(cell, "%")) }

// labelsOf finds the labels that go with a column of names.
func (t *Table) labelsOf(names *Column) (way LabelColumns, ok bool) {
	var all []labelCandidate
	for _, column := range syntax.Without(t.All, names) {
		if c := t.besideNames(column, names); !c.numeric || len(t.All) == 2 && c.mayBeIDs() {
			all = append(all, c)
		}
	}
	if all == nil {
		return way, false
	}
	// Beside "GO term accession", "GO term name" beats "Gene name".
	sameTopic := func(c labelCandidate) bool { return syntax.Some(topicOf(names.Heading), syntax.SetOf(c.topic).Has) }
	hasTopic := syntax.Some(all, func(c labelCandidate) bool { return sameTopic(c) && c.isHeaded() })
	all = Narrow(all,
		func(c labelCandidate) bool { return !c.varies },
		func(c labelCandidate) bool { return !hasTopic || c.topic == nil || sameTopic(c) },
		func(c labelCandidate) bool { return !c.groups || c.rank == 0 },
	)
	best := slices.MinFunc(all, func(a, b labelCandidate) int { return a.rank - b.rank })
	guessed := !best.isHeaded() && (len(t.All) > 2 || best.numeric)
	return LabelColumns{Names: names.At, Labels: best.At, Guessed: guessed}, true
}

func (t *Table) besideNames(column, names *Column) labelCandidate {
	heading := strings.ToLower(column.Heading)
	c := labelCandidate{Column: column, rank: 2 * len(LabelHeadings)}
	c.topic = syntax.Filter(topicOf(c.Heading), syntax.Not(syntax.IsInteger))
	if at := slices.IndexFunc(LabelHeadings,
		func(end string) bool { return strings.HasSuffix(heading, end) }); at >= 0 {
		if c.rank = 2 * at; heading != LabelHeadings[at] {
			c.rank++
		}
	}
	first, values := map[string]string{}, map[string]bool{}
	var repeats, changes int
	for _, r := range t.Rows {
		name, cell := r.Cell(names.At), r.Cell(c.At)
		switch label, seen := first[name]; {
		case name == "" || cell == "" || syntax.LooksMissing(cell):
		case !seen:
			first[name], values[cell] = cell, true
		case cell != label:
			repeats, changes = repeats+1, changes+1
		default:
			repeats++
		}
	}
	c.numeric = 10*syntax.Count(c.Given, isQuantity) > 9*len(c.Given)
	c.varies = changes > 1 && 2*changes > repeats && 20*changes > len(first)+repeats
	c.groups = 2*len(values) <= len(first)
	return c
}
