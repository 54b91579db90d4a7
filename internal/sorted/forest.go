package sorted

// Forest is a union-find structure in which a set's root is its least member.
type Forest []uint32

// NewForest returns n sets of one member each.
func NewForest(n int) Forest {
	f := make(Forest, n)
	for i := range f {
		f[i] = uint32(i)
	}
	return f
}

// Root returns the least member of x's set.
func (f Forest) Root(x uint32) uint32 {
	for f[x] != x {
		f[x] = f[f[x]]
		x = f[x]
	}
	return x
}

// Join unites the sets of x and y.
func (f Forest) Join(x, y uint32) {
	x, y = f.Root(x), f.Root(y)
	f[max(x, y)] = min(x, y)
}

// Number numbers the sets in the order of their roots. It returns each member's
// set and how many sets there are, and uses the forest up.
func (f Forest) Number() (set []uint32, sets int) {
	for x, parent := range f {
		// Which members are roots is too random to branch on. A root reads what it has just been given.
		f[x] = uint32(sets)
		f[x], sets = f[parent], sets+Bit(int(parent) == x)
	}
	return f, sets
}
