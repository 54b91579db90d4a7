package work

// BitsHost is a Host that also takes a connector as bit v%64 of word v/64 for each of its size vertices.
// That costs its words, where Emit costs its vertices.
type BitsHost interface {
	EmitBits(words []uint64, size, edges, items int)
}
