package audit

import (
	"cmp"
	"slices"

	"github.com/cooma/cooma/ingest/internal/collect"
	"github.com/cooma/cooma/ingest/internal/detect"
	"github.com/cooma/cooma/ingest/internal/syntax"
	"github.com/cooma/cooma/ingest/internal/text"
	"github.com/cooma/cooma/internal/diagnostic"
	"github.com/cooma/cooma/internal/sorted"
)

// checkShared refuses files that name different vertices, and warns when they share few or nearly share more.
func (c *Case) checkShared() error {
	const noJoin, poorJoin = "no-shared-vertices", "few-shared-vertices"
	edges, items := c.Edges, c.Items
	shared := edges.Shared(items.PairSet)
	onlyInEdges, onlyInItems := edges.Len()-shared, items.Len()-items.Shared(edges.PairSet)
	c.warnOfHash()
	itemFile, confirmation := diagnostic.Printable(items.Name), itemsLayout.With(items.Layout)
	switch {
	case onlyInEdges == 0:
	case shared+onlyInItems == 0 && items.Filtered:
		return edges.refuse(noJoin, "none of its vertices appear in %s, of which %s leaves nothing: "+
			"check the conditions",
			itemFile, itemsWhere)
	case shared+onlyInItems == 0:
		return edges.refuse(noJoin, "none of its vertices appear in %s, which lists no vertex: check that file",
			itemFile)
	case shared == 0:
		return edges.refuse(noJoin, "none of its %d vertices appear in %s: %s", onlyInEdges, itemFile, c.explain())
	case !items.Confirmed && c.seemSwapped():
		return edges.refuse("files-swapped",
			"no edge joins two vertices of %s, whose items, such as %s, are vertices: "+
				"the files seem swapped. Exchange %s and %s, or confirm with %s",
			itemFile, text.Excerpt(c.Built.ItemNames.At(0)), edgesOption, itemsOption, confirmation)
	case shared <= onlyInEdges:
		few := diagnostic.Textf("only %d of its %d vertices appear in %s: %s", shared, edges.Len(), itemFile,
			c.explain())
		if !items.Confirmed && c.itemsAreVertices(4*shared) {
			return edges.refuse(poorJoin, "%s; if not, confirm with %s", few, confirmation)
		}
		return c.doubt(edges, shared >= fewEdges && c.cause() != nil && !c.joinsListed(), poorJoin, "%s", few)
	case onlyInItems > 0:
		if cause := c.cause(); cause != nil {
			c.warn(edges, "near-matches", "some of its vertices nearly match those of %s: %s", itemFile, cause)
		}
	}
	return nil
}

func (c *Case) warnOfHash() {
	names := &c.Built.VertexNames
	at, _ := names.Find("#")
	if c.Edges.HasComments && int(at) < names.Len() && names.At(at)[0] == '#' && c.Edges.Names(names.At(at)) {
		c.warn(c.Edges, "vertex-like-comment", "lines that begin with # are comments, yet %s is a vertex: "+
			"quote it where it begins a line", text.Excerpt(names.At(at)))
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

// itemsAreVertices reports whether the items are most of the edge files' vertices and little else,
// and more than so many.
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
		neighbours := c.Built.Adjacency.At(v)
		if len(neighbours) > 0 && c.listed(v) && slices.ContainsFunc(neighbours, c.listed) {
			return true
		}
	}
	return false
}

// cause returns why names fail to match, or nil if that cannot be told.
func (c *Case) cause() diagnostic.Text {
	if shift := c.shift(); shift != nil {
		return shift
	}
	u := c.compare(c.Edges.PairSet, c.Items.PairSet)
	cause, areTwins := u.cause()
	c.explainedTwins = c.explainedTwins || areTwins
	return cause
}

func (c *Case) compare(edges, items *collect.PairSet) unmatched {
	u := compare(edges, items, c.Edges.Spelling, c.Items.Spelling)
	u.byIndex = c.Items.ByIndex
	return u
}

// causeAmongRivals is for files that match badly under every kind of identifier, so that the one chosen means nothing.
func (c *Case) causeAmongRivals() diagnostic.Text {
	for i, edges := range append([]*collect.PairSet{c.Edges.PairSet}, c.Edges.Rivals...) {
		for j, items := range append([]*collect.PairSet{c.Items.PairSet}, c.Items.Rivals...) {
			if i+j == 0 {
				continue
			}
			if cause := c.compare(edges, items).affix(); cause != nil {
				return cause
			}
		}
	}
	return nil
}

// Explain ends a sentence that says that one file among several shares no vertex with those of the other role.
func Explain(file, others *collect.PairSet, ours, theirs collect.Spelling) diagnostic.Text {
	u := compare(file, others, ours, theirs)
	if len(u.ours.names) == 0 {
		return diagnostic.Plain("it lists none")
	}
	cause, _ := u.cause()
	return firstOf(cause, diagnostic.Textf("it has %s", text.Examples(u.ours.names)))
}

// firstOf returns the first text that is not nil.
func firstOf(texts ...diagnostic.Text) diagnostic.Text {
	for _, t := range texts {
		if t != nil {
			return t
		}
	}
	return nil
}

// explain ends a sentence that says that the files share few vertices.
func (c *Case) explain() diagnostic.Text {
	if cause := firstOf(c.cause(), c.causeAmongRivals()); cause != nil {
		return cause
	}
	ours, theirs := c.Edges.Unshared(c.Items.PairSet, sampled), c.Items.Unshared(c.Edges.PairSet, sampled)
	turned := c.itemsAreVertices(2 * c.Edges.Shared(c.Items.PairSet))
	if len(theirs) == 0 && !turned {
		return diagnostic.Textf("it has %s, which have no items", text.Examples(ours))
	}
	shown := "it has " + text.Examples(ours) + ", and that file has " + cmp.Or(text.Examples(theirs), "a few numbers")
	isItem := func(name string) bool { _, ok := c.Built.ItemNames.Find(name); return ok && !syntax.IsNumber(name) }
	switch {
	case c.Items.Exact:
		return diagnostic.Plain(shown)
	case !c.Items.Guessed && c.Items.Layout != "json":
		return diagnostic.Textf("%s; the files may be of different organisms, "+
			"or use kinds of identifier "+
			"that must first be mapped to each other, by a table for %s", shown, aliasesOption)
	case turned || slices.ContainsFunc(ours, isItem):
		return diagnostic.Textf("%s with these as items; %s", shown, c.Items.howToTurn())
	case c.Items.ByIndex:
		return diagnostic.Textf("%s, which only number its rows: name its columns with %s, or give a table for %s",
			shown, itemsColumns, aliasesOption)
	}
	return diagnostic.Textf("%s; the files may be swapped or unrelated, or need %s or %s, or a table for %s",
		shown, edgesColumns, itemsColumns, aliasesOption)
}

// howToTurn is the remedy for an item file whose vertices were read as its items.
func (s Side) howToTurn() diagnostic.Text {
	switch detect.Layout(s.Layout) {
	case detect.Matrix:
		return diagnostic.Plain("transpose the matrix, so that each row is a vertex")
	case "json":
		return diagnostic.Plain("invert the object, so that each key is a vertex")
	case detect.Lists:
		return diagnostic.Textf("if each row is an item and its vertices, say %s, "+
			"or %s if a description stands between",
			itemsLayout.With(detect.Sets), itemsLayout.With(detect.GMT))
	}
	first, second := s.twoColumns()
	return diagnostic.Textf("if its columns are swapped, use %s", itemsColumns.With(second, first))
}

// twoColumns returns the numbers of those that were read.
func (s Side) twoColumns() (first, second int) {
	if s.Columns == nil {
		return 1, 2
	}
	return s.Columns[0], s.Columns[1]
}
