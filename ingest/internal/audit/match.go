package audit

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/cooma/cooma/ingest/internal/collect"
	"github.com/cooma/cooma/ingest/internal/detect"
	"github.com/cooma/cooma/ingest/internal/syntax"
	"github.com/cooma/cooma/ingest/internal/text"
	"github.com/cooma/cooma/internal/sorted"
)

// checkShared refuses files that name different vertices, and warns when they share few or nearly share more.
func (c *Case) checkShared() error {
	edges, items := c.Edges, c.Items
	shared := edges.Shared(items.Pile)
	onlyInEdges, onlyInItems := edges.Len()-shared, items.Len()-items.Shared(edges.Pile)
	c.warnOfHash()
	itemFile := text.Printable(items.Name)
	switch {
	case items.IfStrangers != nil && 10*(onlyInItems+onlyInEdges) > items.Len():
		return items.IfStrangers
	case onlyInEdges == 0:
	case shared+onlyInItems == 0 && items.Filtered:
		return edges.refuse("none of its vertices appear in %s, of which --items-where leaves nothing: check the conditions", itemFile)
	case shared+onlyInItems == 0:
		return edges.refuse("none of its vertices appear in %s, which lists no vertex: check that file", itemFile)
	case shared == 0:
		return edges.refuse("none of its %d vertices appear in %s: %s", onlyInEdges, itemFile, c.explain())
	case !items.Confirmed && c.seemSwapped():
		return edges.refuse("no edge joins two vertices of %s, whose items, such as %s, are vertices: the files seem swapped. "+
			"Exchange --edges and --items, or confirm with --items-layout %s", itemFile, text.Excerpt(c.Built.ItemNames.At(0)), items.Layout)
	case shared <= onlyInEdges:
		const message = "only %d of its %d vertices appear in %s: %s"
		if !items.Confirmed && c.itemsAreVertices(4*shared) {
			return edges.refuse(message+"; if not, confirm with --items-layout %s", shared, edges.Len(), itemFile, c.explain(), items.Layout)
		}
		return c.doubt(edges, shared >= fewEdges && c.cause() != "" && !c.joinsListed(), message, shared, edges.Len(), itemFile, c.explain())
	case onlyInItems > 0:
		if cause := c.cause(); cause != "" {
			c.warn(edges, "some of its vertices nearly match those of %s: %s", itemFile, cause)
		}
	}
	return nil
}

func (c *Case) warnOfHash() {
	names := &c.Built.VertexNames
	if at, _ := names.Find("#"); c.Edges.Guessed && int(at) < names.Len() && names.At(at)[0] == '#' && c.Edges.Names(names.At(at)) {
		c.warn(c.Edges, "lines that begin with # are comments, yet %s is a vertex: quote it where it begins a line", text.Excerpt(names.At(at)))
	}
}

// seemSwapped reports whether the items are vertices, and no edge joins two vertices of the item files.
func (c *Case) seemSwapped() bool {
	items := &c.Built.ItemNames
	tried, found := min(items.Len(), 1000), 0
	for item := range uint32(tried) {
		if _, ok := c.Built.VertexNames.Find(items.At(item)); ok {
			found++
		}
	}
	return found > 1 && 2*found > tried && !syntax.IsNumber(items.At(0)) && !c.joinsListed()
}

// itemsAreVertices reports whether the items are most of the edge files' vertices and little else, and more than so many.
// Only so can numbers show it, since a few of those match by chance.
func (c *Case) itemsAreVertices(least int) bool {
	items, tried, found := &c.Built.ItemNames, 0, 0
	for item := range spread(items.Len()) {
		tried, found = tried+1, found+sorted.Bit(c.Edges.Names(items.At(item)))
	}
	return 20*found >= 19*tried && items.Len() >= 2*fewEdges && items.Len() > least && 3*items.Len() > 2*c.Edges.Len()
}

func (c *Case) listed(v uint32) bool { return c.Items.Names(c.Built.VertexNames.At(v)) }

// joinsListed reports whether some edge joins two vertices of the item files.
func (c *Case) joinsListed() bool {
	for v := range uint32(c.Built.VertexNames.Len()) {
		if neighbours := c.Built.Adjacency.At(v); len(neighbours) > 0 && c.listed(v) && slices.ContainsFunc(neighbours, c.listed) {
			return true
		}
	}
	return false
}

// cause returns why names fail to match, or "" if that cannot be told.
func (c *Case) cause() string {
	return cmp.Or(c.shift(), compare(c.Edges.Pile, c.Items.Pile, c.Edges.Spelling, c.Items.Spelling).cause())
}

// causeAmongRivals is for files that match badly under every kind of identifier, so that the choice of one meant nothing.
func (c *Case) causeAmongRivals() string {
	for i, edges := range append([]*collect.Pile{c.Edges.Pile}, c.Edges.Rivals...) {
		for j, items := range append([]*collect.Pile{c.Items.Pile}, c.Items.Rivals...) {
			if i+j > 0 {
				if cause := compare(edges, items, c.Edges.Spelling, c.Items.Spelling).affix(); cause != "" {
					return cause
				}
			}
		}
	}
	return ""
}

// Explain ends a sentence that says that one file among several shares no vertex with those of the other role.
func Explain(file, others *collect.Pile, ours, theirs collect.Spelling) string {
	u := compare(file, others, ours, theirs)
	if len(u.ours.names) == 0 {
		return "it lists none"
	}
	return cmp.Or(u.cause(), "it has "+text.Examples(u.ours.names))
}

func (c *Case) explain() string {
	if cause := cmp.Or(c.cause(), c.causeAmongRivals()); cause != "" {
		return cause
	}
	ours, theirs := c.Edges.Unshared(c.Items.Pile, sampled), c.Items.Unshared(c.Edges.Pile, sampled)
	shown := "it has " + text.Examples(ours)
	turned := c.itemsAreVertices(2 * c.Edges.Shared(c.Items.Pile))
	if len(theirs) == 0 && !turned {
		return shown + ", which have no items"
	}
	shown += ", and that file has " + cmp.Or(text.Examples(theirs), "a few numbers")
	isItem := func(name string) bool { _, ok := c.Built.ItemNames.Find(name); return ok && !syntax.IsNumber(name) }
	switch layout := detect.Layout(c.Items.Layout); {
	case !c.Items.Guessed && layout != "json":
		return shown + "; the files may be of different organisms, or use kinds of identifier that must first be mapped to each other, by a table for --aliases"
	case !turned && !slices.ContainsFunc(ours, isItem):
		return shown + "; the files may be swapped or unrelated, or need --edges-columns or --items-columns, or a table for --aliases"
	case layout == detect.Matrix:
		return shown + " with these as items; transpose the matrix, so that each row is a vertex"
	case layout == "json":
		return shown + " with these as items; invert the object, so that each key is a vertex"
	case layout == detect.Lists:
		return shown + " with these as items; if each row is an item and its vertices, say --items-layout sets, or --items-layout gmt if a description stands between"
	}
	columns := []int{1, 2}
	if c.Items.Columns != nil {
		columns = c.Items.Columns
	}
	return fmt.Sprintf("%s with these as items; if its columns are swapped, use --items-columns %d,%d", shown, columns[1], columns[0])
}
