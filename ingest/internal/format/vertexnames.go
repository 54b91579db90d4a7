package format

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/cooma/cooma/ingest/internal/columns"
	"github.com/cooma/cooma/ingest/internal/syntax"
	"github.com/cooma/cooma/ingest/internal/text"
	"github.com/cooma/cooma/internal/diagnostic"
)

// namingOption picks the attribute that names the vertices. Its value byID asks for the ids themselves.
const (
	namingOption = diagnostic.Option("vertex-attribute")
	byID         = "id"
)

// FirstNodes returns the first nodes, each as its id and the values that could name it. They are evidence about the
// columns of an item file. A nil Document has none.
func (d *Document) FirstNodes() (nodes [][]string) {
	if d == nil {
		return nil
	}
	for _, n := range syntax.First(d.nodes, 16*text.SampleLines) {
		nodes = append(nodes, []string{n.id})
	}
	chosen := d.ofNodes.find(d.VertexAttribute)
	for _, a := range d.ofNodes.all {
		if a != chosen && (d.VertexAttribute != "" || !a.couldName()) {
			continue
		}
		for _, v := range a.values {
			if int(v.owner) < len(nodes) {
				nodes[v.owner] = append(nodes[v.owner], v.text)
			}
		}
	}
	for _, names := range nodes {
		if chosen != nil && len(names) > 1 {
			names[0] = names[1]
		}
		for i, name := range names {
			if d.Forced.Spell != nil {
				names[i] = d.Forced.Spell(name)
			}
		}
	}
	return nodes
}

// couldName is true of labels, and of other text in which nearly all nodes differ.
func (a *attribute) couldName() bool {
	sample := a.sample()
	return !a.nested && (columns.IsCaption(a.name) ||
		!syntax.Most(sample, syntax.IsMeasure) && 10*len(syntax.SetOf(sample)) >= 9*len(sample))
}

// vertexNames returns each node's id, or its value of the attribute that was asked for or that the item file uses.
func (d *Document) vertexNames() (names []string, err error) {
	for _, n := range d.nodes {
		names = append(names, n.id)
	}
	naming := d.ofNodes.find(d.VertexAttribute)
	switch {
	case naming != nil || d.VertexAttribute == byID:
	case d.VertexAttribute != "":
		err = text.Errorf(0, "no-such-attribute", "its nodes have no attribute %s: give %s one of %s",
			text.Excerpt(d.VertexAttribute), namingOption, d.ofNodes.show())
	case d.Items == nil:
		naming, err = d.listedAttribute(names)
	default:
		d.tellOfLabels(names)
	}
	if naming != nil {
		d.rename(names, naming)
	}
	return names, err
}

func (d *Document) rename(names []string, naming *attribute) {
	d.Report.Identifier = naming.name
	var bare []string
	for number, name := range naming.column(len(names)) {
		if name == "" {
			bare = append(bare, names[number])
		} else {
			names[number] = name
		}
	}
	if bare != nil {
		d.Warnf("nodes-unnamed", "nodes with no %s keep their ids: %s", text.Excerpt(naming.name),
			text.Several(bare, 3))
	}
	if shared, uses := columns.Repeated(names); shared != nil {
		d.Warnf("namesakes-merged", "nodes with the same %s become one vertex: %s (%d nodes in all); "+
			"to keep them apart, give %s one that is unique", text.Excerpt(naming.name), text.Several(shared, 3),
			uses+len(shared),
			namingOption)
	}
}

// listedAttribute returns the attribute whose values the item file lists, if it lists them better than the ids.
func (d *Document) listedAttribute(ids []string) (*attribute, error) {
	idHits := syntax.Count(ids, d.Collector.Lists)
	var candidates []*columns.Column
	for at, a := range d.ofNodes.all {
		listed := map[string]bool{}
		for _, v := range a.values {
			if d.Collector.Lists(v.text) {
				listed[v.text] = true
			}
		}
		candidates = append(candidates, &columns.Column{At: at, Heading: a.name, Hits: len(listed)})
	}
	if best := columns.Naming(candidates, idHits); best != nil {
		d.Notef("identifier-chosen", "vertices are named by the attribute %s, since the item file names them so",
			text.Excerpt(best.Heading))
		return d.ofNodes.all[best.At], nil
	}
	for at, a := range d.ofNodes.all {
		if idHits > 0 && candidates[at].Hits == idHits && columns.IsCaption(a.name) && a.showRenamed(ids) != "" {
			return nil, text.Errorf(0, "vertex-attribute-unclear",
				"the item file matches the nodes' ids as well as their %s, "+
					"and %s: say %s, as for a file from NetworkX, or %s",
				text.Excerpt(a.name), a.showRenamed(ids), namingOption.With(a.name), namingOption.With(byID))
		}
	}
	return nil, nil
}

// tellOfLabels is for ids that only count the nodes, as those of NetworkX and igraph do. It warns if the true names are
// numbers too, since the ids would pass for them.
func (d *Document) tellOfLabels(ids []string) {
	for number, id := range ids {
		if id != strconv.Itoa(number) && id != "n"+strconv.Itoa(number) {
			return
		}
	}
	for _, a := range d.ofNodes.all {
		if !columns.IsCaption(a.name) || len(a.values) != len(ids) || a.showRenamed(ids) == "" {
			continue
		}
		tell := d.Notef
		if ids[0] == "0" && syntax.Every(a.values, func(v value) bool { return syntax.IsNumber(v.text) }) {
			tell = d.Warnf
		}
		tell("counted-nodes", "vertices are named by ids that only count the nodes, and %s; to name them so, say %s",
			a.showRenamed(ids), namingOption.With(a.name))
		return
	}
}

// showRenamed describes the first node whose value is not its id, or returns "".
func (a *attribute) showRenamed(ids []string) string {
	at := slices.IndexFunc(a.values, func(v value) bool { return v.text != ids[v.owner] })
	if at < 0 {
		return ""
	}
	v := a.values[at]
	return fmt.Sprintf("the node %s is called %s", text.Excerpt(ids[v.owner]), text.Excerpt(v.text))
}
