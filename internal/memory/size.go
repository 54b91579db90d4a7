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

// ToMine is the peak of a run by overlay: when each edge has been copied, or when the base connectors are found.
func (s Size) ToMine() int64 {
	return max(s.ToHold()+8*s.Vertices+4*s.Edges, program+48*s.Vertices+4*s.Edges+12*s.Holdings)
}

// ToGrow is the peak of a run by growth, which keeps the graph beside edges and indexes of its own.
func (s Size) ToGrow() int64 { return s.ToHold() + 8*s.Vertices + 8*s.Edges + 4*s.Holdings }

// ToSplit is the peak of finding the parts of the whole graph: its components, or its parts under a connectivity rule.
func (s Size) ToSplit() int64 { return s.ToHold() + 40*s.Vertices + 16*s.Edges }

// ToFilter is the least that a connectivity rule adds to a run: a pruned copy of the edges, and their direction.
func (s Size) ToFilter() int64 { return 12*s.Vertices + 12*s.Edges }
