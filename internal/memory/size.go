package memory

// Size is what a graph's memory depends on. While files are read, it counts repeats too.
type Size struct{ Vertices, Edges, Holdings, NameBytes int64 }

// program is what the code, the runtime and the least buffers take.
const program = 64 << 20

// ToHold is what a process takes that holds the graph.
func (s Size) ToHold() int64 {
	return program + 12*s.Vertices + 8*s.Edges + 4*s.Holdings + s.NameBytes
}

// ToRead is the peak of building the graph from its pairs: the items first, and then the edges.
func (s Size) ToRead() int64 {
	return s.ToHold() + 8*s.Vertices + max(6*s.Edges, 5*s.Holdings-4*s.Edges)
}

// ToMine is the peak of a run: when each edge has been copied, or when the base connectors are found.
func (s Size) ToMine() int64 {
	return max(s.ToHold()+8*s.Vertices+4*s.Edges, program+48*s.Vertices+4*s.Edges+12*s.Holdings)
}
