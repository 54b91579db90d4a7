package audit

import (
	"fmt"
	"slices"

	"github.com/cooma/cooma/ingest/internal/text"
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
	const remedy = "if that is a tag or a value and no vertex, name the two ends with --edges-columns, and choose rows with --edges-where"
	switch name := text.Excerpt(c.Built.VertexNames.At(hub)); {
	case c.joinsListed():
		// A star is a graph like any other, but it gives each edge once or both ways, and a constant column as often as the other end recurs.
		if rows := c.Edges.Pairs - c.Edges.Loops; degree == edges && rows != edges && rows != 2*edges && c.Edges.Columns != nil && c.Edges.Guessed && !c.Edges.Confirmed {
			c.warn(c.Edges, "one end of every edge is %s; %s", name, remedy)
		}
	case 2*degree > edges && !c.listed(hub):
		return c.doubt(c.Edges, true, "one end of %d of its %d edges is %s, and no edge joins two vertices of %s; %s", degree, edges, name, text.Printable(c.Items.Name), remedy)
	default:
		c.warn(c.Edges, "no edge joins two vertices of %s, so no connector has two vertices: check that the columns read are the two ends", text.Printable(c.Items.Name))
	}
	return nil
}

// checkCrossed looks for a matrix that was melted into a row for each vertex and item, whose ignored column tells which are held.
func (c *Case) checkCrossed() error {
	n := c.Items.Len()
	if c.Items.Columns == nil || c.Items.Filtered || len(c.Holders) < 2 || n < 2*fewEdges || slices.Min(c.Holders) < n {
		return nil
	}
	return c.doubt(c.Items, true, "each of its %d vertices has a row for each of its %d items: if a further column tells which are held, choose those rows, as with --items-where '%d>0'",
		n, len(c.Holders), slices.Max(c.Items.Columns)+1)
}

// shift tells when the files number their vertices from starts that are one apart, or returns "".
func (c *Case) shift() string {
	least, greatest, numbered := c.Edges.Span()
	theirLeast, theirGreatest, alike := c.Items.Span()
	if !numbered || !alike {
		return ""
	}
	shared := c.Edges.Shared(c.Items.Pile)
	for _, offset := range []int{1, -1} {
		// Where both files have gaps a shift gains or loses by chance, so their ends must speak for it too.
		sameEnds := least-theirLeast == offset && greatest-theirGreatest == offset
		fromZeroAndOne := least-theirLeast == offset && least+theirLeast == 1
		after := c.Edges.SharedAfter(c.Items.Pile, offset)
		if after > shared && (sameEnds || after == c.Edges.Len() || fromZeroAndOne && after == c.Items.Len()) || sameEnds && fromZeroAndOne {
			return fmt.Sprintf("they run from %d to %d here, and from %d to %d there; if the files count from different starts, say --items-offset %d",
				least, greatest, theirLeast, theirGreatest, c.Items.Spelling.Offset+offset)
		}
	}
	return ""
}
