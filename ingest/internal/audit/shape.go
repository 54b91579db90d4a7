package audit

import (
	"fmt"
	"slices"

	"github.com/cooma/cooma/ingest/internal/detect"
	"github.com/cooma/cooma/ingest/internal/text"
	"github.com/cooma/cooma/internal/diagnostic"
)

// fewEdges is too few for their shape to be evidence.
const fewEdges = 4

// checkEnds looks for edges whose one end is not a vertex at all, but a tag, a type or a weight.
func (c *Case) checkEnds() error {
	edges := len(c.Built.Adjacency.Values) / 2
	if edges < fewEdges {
		return nil
	}
	hub, degree := uint32(0), 0
	for v := range uint32(c.Built.VertexNames.Len()) {
		if n := len(c.Built.Adjacency.At(v)); n > degree {
			hub, degree = v, n
		}
	}
	name, itemFile := text.Excerpt(c.Built.VertexNames.At(hub)), diagnostic.Printable(c.Items.Name)
	remedy := diagnostic.Textf("if that is a tag or a value and no vertex, name the two ends with %s, "+
		"and choose rows with %s", edgesColumns, edgesWhere)
	switch {
	case c.joinsListed():
		// A true star lists each edge once or both ways. A constant column repeats it as often as the other end recurs.
		rows := c.Edges.Pairs - c.Edges.Loops
		if degree == edges && rows != edges && rows != 2*edges &&
			c.Edges.Columns != nil && c.Edges.Guessed && !c.Edges.Confirmed {
			c.warn(c.Edges, "constant-end", "one end of every edge is %s; %s", name, remedy)
		}
	case 2*degree > edges && !c.listed(hub):
		return c.doubt(c.Edges, true, "constant-end",
			"one end of %d of its %d edges is %s, and no edge joins two vertices of %s; "+
				"%s", degree, edges, name, itemFile, remedy)
	default:
		c.warn(c.Edges, "no-edge-joins", "no edge joins two vertices of %s, so no connector has two vertices: "+
			"check that the columns read are the two ends", itemFile)
	}
	return nil
}

// checkCrossed looks for a matrix that was melted into a row for each vertex and item,
// whose ignored column tells which are held.
func (c *Case) checkCrossed() error {
	n := c.Items.Len()
	if c.Items.Columns == nil || c.Items.Filtered || len(c.Holders) < 2 || n < 2*fewEdges || slices.Min(c.Holders) < n {
		return nil
	}
	return c.doubt(c.Items, true, "melted-matrix", "each of its %d vertices has a row for each of its %d items: "+
		"if a further column tells which are held, choose those rows, as with %s",
		n, len(c.Holders), itemsWhere.With(fmt.Sprint(slices.Max(c.Items.Columns)+1, ">0")))
}

// checkUnshared refuses a table in which no two vertices share an item, if its cells could be read in another way.
// They are then most likely ids, such as a sample's locus tags. Otherwise CheckYield warns of it.
func (c *Case) checkUnshared() error {
	items := c.Items
	hasOtherReading := items.Columns != nil || items.Layout == string(detect.Lists) && 2*items.Pairs > 3*items.Len()
	if !items.Guessed || items.Confirmed || items.Filtered || !hasOtherReading || items.Len() < 2*fewEdges ||
		len(c.Holders) < items.Len()/2 || slices.Max(c.Holders) > 1 {
		return nil
	}
	return c.doubt(items, true, "no-shared-items",
		"no two vertices share an item, such as %s, so no connector has two "+
			"vertices: pick other columns with %s, or, if the headings are the items and any text means yes, say %s",
		text.Excerpt(c.Built.ItemNames.At(0)), itemsColumns, itemsLayout.With(detect.Matrix))
}

// shift tells when the files number their vertices from starts that are one apart, or returns nil.
func (c *Case) shift() diagnostic.Text {
	least, greatest, numbered := c.Edges.Span()
	theirLeast, theirGreatest, alike := c.Items.Span()
	if !numbered || !alike || c.Items.ByIndex {
		return nil
	}
	shared := c.Edges.Shared(c.Items.PairSet)
	for _, offset := range []int{1, -1} {
		// Where both files have gaps a shift gains or loses by chance, so their ends must speak for it too.
		sameEnds := least-theirLeast == offset && greatest-theirGreatest == offset
		fromZeroAndOne := least-theirLeast == offset && least+theirLeast == 1
		after := c.Edges.SharedAfter(c.Items.PairSet, offset)
		fits := sameEnds || after == c.Edges.Len() || fromZeroAndOne && after == c.Items.Len()
		if after > shared && fits || sameEnds && fromZeroAndOne {
			return diagnostic.Textf("they run from %d to %d here, and from %d to %d there; "+
				"if the files count from different starts, say %s", least, greatest, theirLeast, theirGreatest,
				itemsOption.Of("offset").With(c.Items.Spelling.Offset+offset))
		}
	}
	return nil
}
