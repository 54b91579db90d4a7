package format

import (
	"cmp"
	"encoding/json"
	"slices"
	"strings"

	"github.com/cooma/cooma/ingest/internal/collect"
	"github.com/cooma/cooma/ingest/internal/columns"
	"github.com/cooma/cooma/ingest/internal/detect"
	"github.com/cooma/cooma/ingest/internal/syntax"
	"github.com/cooma/cooma/ingest/internal/table"
	"github.com/cooma/cooma/ingest/internal/text"
	"github.com/cooma/cooma/internal/diagnostic"
	"github.com/cooma/cooma/internal/encode"
)

// deliverItems gives each node the items in its attributes. With several attributes they are spelt attribute=value.
func (d *Document) deliverItems(names []string) error {
	admitted := make([]bool, len(names))
	line := func(node int) int { return d.nodes[node].line }
	admit := func(node int) { admitted[node] = true }
	if err := d.ofNodes.filter(d.Items, "node", len(names), line, admit); err != nil {
		return err
	}
	s := d.Collector.Reading(text.ItemRole, "").Sink()
	if d.Traits.Exact && (len(d.Attributes) == 0 || slices.Equal(d.Attributes, []string{encode.DumpItemsKey})) {
		return d.deliverDumpedItems(s, names, admitted)
	}
	*d.Traits = Traits{Direction: d.Traits.Direction} // the rest is about a dump's own items
	chosen, err := d.chooseAttributes()
	if err != nil {
		return err
	}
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

// deliverDumpedItems reads the JSON lists of a dump, whose names are just as they are meant.
func (d *Document) deliverDumpedItems(s *collect.Sink, names []string, admitted []bool) error {
	s.Verbatim, d.Report.Attribute = true, encode.DumpItemsKey
	each := func(list string, add func(item string)) error {
		var items []string
		if json.Unmarshal([]byte(list), &items) != nil {
			return text.Errorf(0, "malformed", "%s is no JSON list of items: dump the store again", text.Excerpt(list))
		}
		for _, item := range items {
			add(item)
		}
		return s.Err
	}
	for _, v := range cmp.Or(d.ofNodes.find(encode.DumpItemsKey), new(attribute)).values {
		if admitted[v.owner] {
			if err := each(v.text, func(item string) { s.Add(s.Head(names[v.owner]), item) }); err != nil {
				return text.Locate(err, "", d.nodes[v.owner].line)
			}
		}
	}
	if d.unheld == nil || len(d.unheld.values) == 0 {
		return nil
	}
	return each(d.unheld.values[0].text, func(item string) { s.ItemKey(item) })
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
	return a.listed || syntax.Some(a.sample(), func(cell string) bool { return strings.ContainsAny(cell, ",;|[") })
}

// chooseAttributes returns those that were asked for, or else the only one that could hold items.
func (d *Document) chooseAttributes() (chosen []*attribute, err error) {
	for _, name := range d.Attributes {
		a := d.ofNodes.find(name)
		if a == nil || a.nested {
			return nil, text.Errorf(0, "no-such-attribute", "its nodes have no attribute %s: give %s one of %s",
				text.Excerpt(name), attributeOption, d.ofNodes.show())
		}
		if !slices.Contains(chosen, a) {
			chosen = append(chosen, a)
		}
	}
	if chosen != nil {
		return chosen, nil
	}
	candidates := syntax.Filter(d.ofNodes.all, func(a *attribute) bool {
		return !a.nested && a.name != d.Report.Identifier && !columns.IsCaption(a.name) &&
			!syntax.Some(a.sample(), syntax.IsURL)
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
		return nil, text.Errorf(0, "no-items", "its nodes have no attribute to hold items: name an item file with %s",
			itemsOption)
	}
	remedy := diagnostic.Textf("name an item file with %s, or pick one with %s", itemsOption, attributeOption)
	if texts := syntax.Filter(candidates, (*attribute).isText); len(texts) > 0 {
		remedy = diagnostic.Plain("pick one, or several for items attribute=value, as in")
		for _, a := range texts[:min(len(texts), 3)] {
			remedy = diagnostic.Textf("%s %s", remedy, attributeOption.With(a.name))
		}
	}
	return nil, text.Errorf(0, "unclear-attribute", "cannot tell which node attribute holds the items, of %s: %s",
		d.ofNodes.show(), remedy)
}
