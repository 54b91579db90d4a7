package gather

// Absorb adds the pairs of a part that is complete. It shares them, and copies none.
func (p *Part) Absorb(other *Part) {
	other.Seal(other.order)
	p.chunks = append(p.chunks, other.chunks...)
	p.vertices.AddAll(other.Vertices())
	p.items.AddAll(&other.items)
}

// RenameHolders gives the items of each vertex to another, in place.
func (p *Part) RenameHolders(to func(key uint32) uint32) {
	p.Seal(p.order)
	for _, c := range p.chunks {
		for i, word := range c.words {
			if word&runMark != 0 {
				c.words[i] = to(word&^runMark) | runMark
			}
		}
	}
	p.vertices = p.Vertices().Renamed(to)
}

// Renamed returns the set of what each key becomes.
func (s *Set) Renamed(to func(key uint32) uint32) (renamed Set) {
	for key := range s.All() {
		renamed.Add(to(key))
	}
	return renamed
}
