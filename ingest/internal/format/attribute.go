package format

import (
	"slices"
	"strings"

	"github.com/cooma/cooma/ingest/internal/collect"
	"github.com/cooma/cooma/ingest/internal/table"
	"github.com/cooma/cooma/ingest/internal/text"
)

// attribute is a node attribute of a GraphML file.
type attribute struct {
	key, name, kind string
	fallback        string // for the nodes that give no value
	nested          bool   // its values are markup, as yEd's graphics are
	values          []nodeValue
}

type nodeValue struct {
	vertex uint32
	text   string
}

func (a *attribute) sample() []string {
	texts := []string{a.fallback}
	for _, value := range a.values[:min(len(a.values), text.SampleLines)] {
		texts = append(texts, value.text)
	}
	return texts
}

func (a *attribute) isText() bool {
	return a.kind == "" || a.kind == "string" || strings.HasPrefix(a.kind, "list")
}

func (a *attribute) isCaption() bool {
	return slices.Contains([]string{"name", "label", "id", "title", "description", "shared name"}, strings.ToLower(a.name))
}

func (a *attribute) holdsLists() bool {
	return slices.ContainsFunc(a.sample(), func(raw string) bool { return strings.ContainsAny(raw, ",;|[") })
}

// chooseAttribute takes the first test that just one attribute passes.
func chooseAttribute(all []*attribute, forced string) (*attribute, error) {
	all = table.Filter(all, func(a *attribute) bool { return !a.nested })
	tests := []func(*attribute) bool{
		func(a *attribute) bool { return strings.EqualFold(a.name, "items") },
		func(a *attribute) bool { return a.isText() && !a.isCaption() && a.holdsLists() },
		func(a *attribute) bool { return a.isText() && !a.isCaption() },
		func(a *attribute) bool { return len(all) == 1 && a.holdsLists() },
	}
	if forced != "" {
		tests = []func(*attribute) bool{
			func(a *attribute) bool { return a.name == forced },
			func(a *attribute) bool { return a.key == forced },
		}
	}
	for _, test := range tests {
		if passed := table.Filter(all, test); len(passed) == 1 {
			return passed[0], nil
		}
	}
	if len(all) == 0 {
		return nil, text.ErrorAt(0, "its nodes have no attribute to hold items: name an item file with --items")
	}
	var names []string
	for _, a := range all[:min(len(all), 20)] {
		names = append(names, text.Excerpt(a.name))
	}
	return nil, text.ErrorAt(0, "cannot tell which node attribute holds the items: pick one of %s with --attribute", strings.Join(names, ", "))
}

// give hands each node the items in its value.
func (a *attribute) give(nodes []uint32, from *table.File, forcedSeparator string, s collect.Sink) error {
	list, err := table.ChooseList(from, table.DeclaredLists(a.sample()), forcedSeparator)
	if err != nil {
		return err
	}
	from.Report.ListSeparator = text.SeparatorName(list.Separator)
	given := make([]bool, len(s.Origins))
	for _, value := range a.values {
		given[value.vertex] = true
		list.AddAll(s, value.vertex, value.text)
	}
	for _, v := range nodes {
		if !given[v] {
			list.AddAll(s, v, a.fallback)
		}
	}
	return s.Err
}
