package format

import (
	"cmp"
	"slices"
	"strings"

	"github.com/cooma/cooma/ingest/internal/syntax"
	"github.com/cooma/cooma/ingest/internal/table"
	"github.com/cooma/cooma/ingest/internal/text"
)

// attribute is one that the nodes or the edges of a document have.
type attribute struct {
	name     string
	kind     string // as GraphML and GEXF declare it
	fallback string // for those that give no value
	nested   bool   // its values are markup, as yEd's graphics are
	listed   bool   // the format has lists of its own, and each value is one name in such a list
	values   []value
}

type value struct {
	owner uint32 // the number of a node or an edge
	text  string
}

// attributes are all that the nodes have, or the edges.
type attributes struct {
	all    []*attribute
	byKey  map[string]*attribute
	byName map[string]*attribute  // those that are declared
	wanted func(name string) bool // nil to keep the values of all
	held   int64                  // bytes, roughly
}

func newAttributes() attributes {
	return attributes{byKey: map[string]*attribute{}, byName: map[string]*attribute{}}
}

func (as *attributes) of(key string) *attribute {
	if as.byKey[key] == nil {
		as.byKey[key] = &attribute{name: key}
		as.all, as.held = append(as.all, as.byKey[key]), as.held+attributeBytes+int64(len(key))
	}
	return as.byKey[key]
}

// declare gives a key its name and kind.
// Keys of one name are one attribute, since NetworkX writes one for each kind of value.
func (as *attributes) declare(key, name, kind string) *attribute {
	as.held += attributeBytes + int64(len(key)+len(name)+len(kind))
	if a := as.byName[name]; a != nil && as.byKey[key] == nil {
		if as.byKey[key] = a; !a.isText() {
			a.kind = kind
		}
		return a
	}
	a := as.of(key)
	if a.kind = kind; name != "" {
		a.name, as.byName[name] = name, a
	}
	return a
}

func (as *attributes) set(a *attribute, owner uint32, cell string) {
	if as.wanted == nil || as.wanted(a.name) {
		a.values, as.held = append(a.values, value{owner, cell}), as.held+valueBytes+int64(len(cell))
	}
}

// find returns nil if no attribute has this name, or failing that this key.
func (as *attributes) find(name string) *attribute {
	for _, matches := range []func(*attribute) bool{
		func(a *attribute) bool { return a.name == name },
		func(a *attribute) bool { return a == as.byKey[name] },
		func(a *attribute) bool { return strings.EqualFold(a.name, name) },
	} {
		if at := slices.IndexFunc(as.all, matches); at >= 0 && name != "" {
			return as.all[at]
		}
	}
	return nil
}

// show lists the attributes for a message, each with a few values.
func (as *attributes) show() string {
	var shown []string
	for _, a := range syntax.Filter(as.all, func(a *attribute) bool { return !a.nested }) {
		one := text.Excerpt(a.name)
		if sample := slices.Compact(a.sample()); len(sample) > 0 {
			one += " (" + text.Several(sample, 2) + ")"
		}
		shown = append(shown, one)
	}
	return cmp.Or(strings.Join(shown[:min(len(shown), 20)], ", "), "none")
}

// filter calls keep for each of the count nodes or edges that the file's conditions admit. line locates one.
func (as *attributes) filter(f *table.File, unit string, count int, line func(int) int, keep func(owner int)) error {
	var columns [][]string
	filter, err := table.NewRowFilter(f, func(name string) (int, error) {
		a := as.find(name)
		if a == nil {
			return 0, text.Errorf(0, "no-such-attribute", "its %ss have no attribute %s: give %s one of %s",
				unit, text.Excerpt(name), f.Role.Of("where"), as.show())
		}
		columns = append(columns, a.column(count))
		return len(columns) - 1, nil
	})
	if err != nil {
		return err
	}
	cells := make([]string, len(columns))
	for owner := range count {
		for i, column := range columns {
			cells[i] = column[owner]
		}
		admitted, err := filter.Admits(cells)
		if err != nil {
			return text.Locate(err, "", line(owner))
		}
		if admitted {
			keep(owner)
		}
	}
	filter.Report(unit)
	return nil
}

// column returns the value of each of the first count owners.
func (a *attribute) column(count int) []string {
	column := slices.Repeat([]string{a.fallback}, count)
	for _, v := range a.values {
		column[v.owner] = v.text
	}
	return column
}

// sample returns some values that are not empty.
func (a *attribute) sample() (cells []string) {
	for _, v := range append(slices.Clip(a.values[:min(len(a.values), text.SampleLines)]), value{text: a.fallback}) {
		if v.text != "" {
			cells = append(cells, v.text)
		}
	}
	return cells
}
