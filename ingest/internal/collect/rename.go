package collect

import (
	"math"

	"github.com/cooma/cooma/ingest/internal/text"
	"github.com/cooma/cooma/internal/gather"
)

// Renaming gives the vertex that each name leads to, or several.
type Renaming map[uint32]uint32

const several = math.MaxUint32

// Renaming follows the join.
func (j Join) Renaming() Renaming {
	r := Renaming{}
	for name, target := range j.pairs() {
		if earlier, ok := r[name]; ok && earlier != target {
			target = several
		}
		r[name] = target
	}
	return r
}

func (r Renaming) of(name uint32) uint32 {
	if target, ok := r[name]; ok && target != several {
		return target
	}
	return name
}

// Outcome counts the vertices of the item files by what a renaming did. It shows a few of those that it left.
type Outcome struct {
	Renamed, Unknown, Ambiguous int
	SomeUnknown, SomeAmbiguous  []string
}

// Rename applies a renaming to the chosen pair sets of the item files.
func (c *Collector) Rename(r Renaming) (o Outcome) {
	sources := c.Sources(text.ItemRole)
	var unknown, ambiguous gather.Set
	for name := range Union(sources).pairs.Vertices().All() {
		switch target, ok := r[name]; {
		case !ok:
			unknown.Add(name)
		case target == several:
			ambiguous.Add(name)
		default:
			o.Renamed++
		}
	}
	o.Unknown, o.SomeUnknown = unknown.Len(), c.firstNames(unknown.All(), 3)
	o.Ambiguous, o.SomeAmbiguous = ambiguous.Len(), c.firstNames(ambiguous.All(), 3)
	for _, s := range sources {
		s.Chosen.pairs.RenameHolders(r.of)
		s.Chosen.named = s.Chosen.named.Renamed(r.of)
	}
	return o
}
