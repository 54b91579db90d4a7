package format

import (
	"slices"
	"strings"

	"github.com/cooma/cooma/ingest/internal/detect"
	"github.com/cooma/cooma/ingest/internal/syntax"
	"github.com/cooma/cooma/ingest/internal/table"
	"github.com/cooma/cooma/ingest/internal/text"
)

// deliverItems gives each node the items in its attributes. With several attributes they are spelt attribute=value.
func (d *document) deliverItems(names []string) error {
	chosen, err := d.chooseAttributes()
	if err != nil {
		return err
	}
	admitted := make([]bool, len(names))
	line := func(node int) int { return d.nodes[node].line }
	if err := d.ofNodes.sift(d.Items, "node", len(names), line, func(node int) { admitted[node] = true }); err != nil {
		return err
	}
	s := d.Collector.Reading(text.ItemRole, "").Sink()
	var used []string
	for _, a := range chosen {
		list, err := a.listStyle(d.Items, len(chosen) > 1)
		if err != nil {
			return err
		}
		prefix := ""
		if used = append(used, a.name); len(chosen) > 1 {
			prefix = a.name + "="
		} else {
			d.Report.ListSeparator = text.SeparatorName(list.Separator)
		}
		for _, v := range append(a.defaults(d.nodes), a.values...) {
			if admitted[v.owner] {
				list.Each(v.text, func(name string) { s.AddTrait(s.Head(names[v.owner]), prefix, name) })
			}
			if s.Err != nil {
				return text.Locate(s.Err, "", line(int(v.owner)))
			}
		}
	}
	d.Report.Attribute = strings.Join(used, ",")
	return nil
}

// defaults returns the fallback as the value of each declared node that gives none.
func (a *attribute) defaults(nodes []node) (values []value) {
	given := make([]bool, len(nodes))
	for _, v := range a.values {
		given[v.owner] = true
	}
	for number, n := range nodes {
		if !given[number] && n.line > 0 && a.fallback != "" {
			values = append(values, value{uint32(number), a.fallback})
		}
	}
	return values
}

func (a *attribute) listStyle(f *table.File, oneOfSeveral bool) (syntax.List, error) {
	switch {
	case a.listed && f.Forced.ListSeparator == "":
		return syntax.List{}, nil
	case oneOfSeveral:
		return f.ChooseList(detect.Lister{Cells: a.sample(), Heading: a.name, OneOfSeveral: true})
	}
	return f.ChooseList(detect.Lister{Cells: a.sample(), Declared: true})
}

func (a *attribute) isText() bool {
	return a.listed || a.kind == "" || a.kind == "string" || strings.HasPrefix(a.kind, "list")
}

func (a *attribute) holdsLists() bool {
	return a.listed || slices.ContainsFunc(a.sample(), func(cell string) bool { return strings.ContainsAny(cell, ",;|[") })
}

// chooseAttributes returns those that were asked for, or else the one that alone passes the first test that any passes.
func (d *document) chooseAttributes() (chosen []*attribute, err error) {
	for _, name := range d.Attributes {
		a := d.ofNodes.find(name)
		if a == nil || a.nested {
			return nil, text.ErrorAt(0, "its nodes have no attribute %s: give --attribute one of %s", text.Excerpt(name), d.ofNodes.show())
		}
		if !slices.Contains(chosen, a) {
			chosen = append(chosen, a)
		}
	}
	if chosen != nil {
		return chosen, nil
	}
	candidates := syntax.Filter(d.ofNodes.all, func(a *attribute) bool {
		return !a.nested && a.name != d.Report.Identifier && !detect.IsCaption(a.name) && !slices.ContainsFunc(a.sample(), syntax.IsURL)
	})
	for _, test := range []func(*attribute) bool{
		func(a *attribute) bool { return strings.EqualFold(a.name, "items") },
		func(a *attribute) bool { return a.isText() && a.holdsLists() },
		(*attribute).isText,
	} {
		if passed := syntax.Filter(candidates, test); len(passed) == 1 {
			return passed, nil
		}
	}
	if !slices.ContainsFunc(d.ofNodes.all, func(a *attribute) bool { return !a.nested }) {
		return nil, text.ErrorAt(0, "its nodes have no attribute to hold items: name an item file with --items")
	}
	remedy := "name an item file with --items, or pick one with --attribute"
	if texts := syntax.Filter(candidates, (*attribute).isText); len(texts) > 0 {
		remedy = "pick one, or several for items attribute=value, as in"
		for _, a := range texts[:min(len(texts), 3)] {
			remedy += " --attribute " + text.ShellWord(a.name)
		}
	}
	return nil, text.ErrorAt(0, "cannot tell which node attribute holds the items, of %s: %s", d.ofNodes.show(), remedy)
}
