// Package flat is an instance as plain arrays, which a decoder can fill on all
// cores and a graph can then take over, and the encoding of its lists.
package flat

// Instance is the makings of a graph.Graph.
type Instance struct {
	VertexNames, ItemNames Names
	Neighbours, Items      Lists
}

// Names holds names end to end. Starts has one more entry than there are names.
type Names struct {
	Starts []int
	Text   string
}

// At returns name i.
func (n *Names) At(i uint32) string { return n.Text[n.Starts[i]:n.Starts[i+1]] }

// Lists holds ascending lists end to end. Starts has one more entry than there are lists.
type Lists struct {
	Starts []int
	Values []uint32
}
