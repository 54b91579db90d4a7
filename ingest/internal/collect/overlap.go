package collect

import (
	"slices"
	"strconv"
	"strings"

	"github.com/cooma/cooma/internal/gather"
)

// Overlap tells of the vertices that a part of a folder shares with the parts before it.
type Overlap struct {
	Vertices int
	Example  string
	// Items and Pairs count those of the part.
	Items, Pairs int
	// Restarts says that most vertices are shared, and that their names count from 0 or 1 up, as in cell_1 and cell_2.
	Restarts bool
}

// Overlap compares the file with the earlier parts of its folder.
func (r *Reading) Overlap() (o Overlap) {
	c := r.collector
	at := slices.IndexFunc(c.sources, func(s *Source) bool { return s.Origin == c.origin && s.Role == r.role })
	if at < 0 {
		return o
	}
	own, earlier := r.vertices(), c.sources[at].PairSets[0].pairs.Vertices()
	if o.Vertices = own.Shared(earlier); o.Vertices == 0 {
		return o
	}
	var shared, items gather.Set
	for key := range own.All() {
		if earlier.Has(key) {
			shared.Add(key)
		}
	}
	for _, s := range r.sinks {
		items.AddAll(s.part.Items())
		o.Pairs += s.Pairs
	}
	o.Example, o.Items = c.firstNames(shared.All(), 1)[0], items.Len()
	o.Restarts = 2*o.Vertices > min(own.Len(), earlier.Len()) && c.areCounted(own)
	return o
}

// areCounted reports whether all names end in a number, and those run from 0 or 1 up with few gaps.
func (c *Collector) areCounted(vertices *gather.Set) bool {
	var name []byte
	limit := vertices.Len() * 5 / 4
	for key := range vertices.All() {
		name = c.vertices.AppendName(name[:0], key)
		prefix := strings.TrimRight(string(name), "0123456789")
		if number, err := strconv.Atoi(string(name[len(prefix):])); err != nil || number > limit {
			return false
		}
	}
	return true
}
