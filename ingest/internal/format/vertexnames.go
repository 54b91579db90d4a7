package format

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/cooma/cooma/ingest/internal/detect"
	"github.com/cooma/cooma/ingest/internal/syntax"
	"github.com/cooma/cooma/ingest/internal/text"
)

// byID is the --vertex-attribute that asks for the ids themselves.
const byID = "id"

// vertexNames returns each node's name: its id, or its value of the attribute that was asked for or that the item file uses.
func (d *document) vertexNames() (names []string, err error) {
	for _, n := range d.nodes {
		names = append(names, n.id)
	}
	naming := d.ofNodes.find(d.VertexAttribute)
	switch {
	case naming != nil || d.VertexAttribute == byID:
	case d.VertexAttribute != "":
		err = text.ErrorAt(0, "its nodes have no attribute %s: give --vertex-attribute one of %s", text.Excerpt(d.VertexAttribute), d.ofNodes.show())
	case d.Items == nil:
		naming, err = d.listedAttribute(names)
	default:
		d.tellOfCaptions(names)
	}
	if naming != nil {
		d.rename(names, naming)
	}
	return names, err
}

func (d *document) rename(names []string, naming *attribute) {
	d.Report.Identifier = naming.name
	seen, bare, twins := make(map[string]bool, len(names)), []string(nil), []string(nil)
	for number, name := range naming.column(len(names)) {
		if name == "" {
			bare = append(bare, names[number])
		} else {
			names[number] = name
		}
		if seen[names[number]] {
			twins = append(twins, names[number])
		}
		seen[names[number]] = true
	}
	if bare != nil {
		d.Warn(fmt.Sprintf("nodes with no %s keep their ids: %s", text.Excerpt(naming.name), text.Several(bare, 3)))
	}
	if twins != nil {
		d.Warn(fmt.Sprintf("nodes with the same %s become one vertex: %s; to keep them apart, give --vertex-attribute one that is unique", text.Excerpt(naming.name), text.Several(twins, 3)))
	}
}

// listedAttribute returns the attribute whose values the item file lists, if it lists them better than the ids.
func (d *document) listedAttribute(ids []string) (best *attribute, err error) {
	ofIDs := len(syntax.Filter(ids, d.Collector.Lists))
	most := ofIDs
	var rival *attribute
	for _, a := range d.ofNodes.all {
		listed := map[string]bool{}
		for _, v := range a.values {
			if d.Collector.Lists(v.text) {
				listed[v.text] = true
			}
		}
		switch n, isCaption := len(listed), detect.IsCaption(a.name); {
		case n > most && (n > 2*ofIDs || isCaption): // numbers such as ranks or degrees may match a few more by chance
			best, most = a, n
		case n == ofIDs && n > 0 && isCaption && a.renamed(ids) != nil:
			rival = a
		}
	}
	switch {
	case best != nil:
		d.Note(fmt.Sprintf("vertices are named by the attribute %s, since the item file names them so", text.Excerpt(best.name)))
	case rival != nil:
		return nil, text.ErrorAt(0, "the item file matches the nodes' ids as well as their %s, and %s: say --vertex-attribute %s, as for a file from NetworkX, or --vertex-attribute %s",
			text.Excerpt(rival.name), rival.renamed(ids).against(ids), text.ShellWord(rival.name), byID)
	}
	return best, nil
}

// tellOfCaptions is for ids that only count the nodes, as those that NetworkX and igraph write. Where the true names are numbers too, the ids would pass for them.
func (d *document) tellOfCaptions(ids []string) {
	for number, id := range ids {
		if id != strconv.Itoa(number) && id != "n"+strconv.Itoa(number) {
			return
		}
	}
	for _, a := range d.ofNodes.all {
		if !detect.IsCaption(a.name) || len(a.values) != len(ids) || a.renamed(ids) == nil {
			continue
		}
		tell := d.Note
		if ids[0] == "0" && !slices.ContainsFunc(a.values, func(v value) bool { return !syntax.IsNumber(v.text) }) {
			tell = d.Warn
		}
		tell(fmt.Sprintf("vertices are named by ids that only count the nodes, and %s; to name them so, say --vertex-attribute %s", a.renamed(ids).against(ids), text.ShellWord(a.name)))
		return
	}
}

// renamed returns the first value that is not its node's id, or nil.
func (a *attribute) renamed(ids []string) *value {
	if at := slices.IndexFunc(a.values, func(v value) bool { return v.text != ids[v.owner] }); at >= 0 {
		return &a.values[at]
	}
	return nil
}

func (v *value) against(ids []string) string {
	return fmt.Sprintf("the node %s is called %s", text.Excerpt(ids[v.owner]), text.Excerpt(v.text))
}
