package collect

import (
	"iter"
	"slices"

	"github.com/cooma/cooma/internal/gather"
	"github.com/cooma/cooma/internal/natural"
)

// PairSet holds the edges, or the items held, of one or more files that have been read.
type PairSet struct {
	Kind string // of identifier; empty where the files have just one
	Counts
	// Merged is that of the Reading, or of the part of a folder that has the most.
	Merged Merge

	collector *Collector
	pairs     gather.Part // whose Vertices the files give the instance
	keySets
}

func (p *PairSet) add(counts Counts, pairs *gather.Part, sets *keySets) {
	p.Pairs += counts.Pairs
	p.Loops += counts.Loops
	p.Missing += counts.Missing
	p.Unnamed += counts.Unnamed
	p.Stripped = p.Stripped || counts.Stripped
	p.pairs.Absorb(pairs)
	p.named.AddAll(pairs.Vertices())
	p.named.AddAll(&sets.named)
	p.unheld.AddAll(&sets.unheld)
	p.written.AddAll(&sets.written)
}

// Union returns the chosen pair sets of some sources as one, which shares their pairs.
func Union(sources []*Source) *PairSet {
	if len(sources) == 1 {
		return sources[0].Chosen
	}
	all := &PairSet{collector: sources[0].Chosen.collector}
	for _, s := range sources {
		all.add(s.Chosen.Counts, &s.Chosen.pairs, &s.Chosen.keySets)
	}
	return all
}

// Len counts the vertices that the files give the instance.
func (p *PairSet) Len() int { return p.pairs.Vertices().Len() }

// Gives reports whether a vertex is one of those.
func (p *PairSet) Gives(name string) bool {
	key, ok := p.collector.vertices.Find(name)
	return ok && p.pairs.Vertices().Has(key)
}

// Names reports whether the files name a vertex, be it in a row that was left out.
func (p *PairSet) Names(name string) bool {
	key, ok := p.collector.vertices.Find(name)
	return ok && p.named.Has(key)
}

// Shared counts those of its vertices that the other pair set names.
func (p *PairSet) Shared(other *PairSet) int { return p.pairs.Vertices().Shared(&other.named) }

// Unshared returns the first few of its vertices that the other pair set does not name.
func (p *PairSet) Unshared(other *PairSet, limit int) []string {
	return p.collector.firstNames(p.pairs.Vertices().Without(&other.named), limit)
}

// firstNames returns up to limit names in natural order: the same in every run, as the order of the keys is not.
func (c *Collector) firstNames(ascending iter.Seq[uint32], limit int) (names []string) {
	trim := func() {
		slices.SortFunc(names, natural.Compare)
		names = names[:min(len(names), limit)]
	}
	var spelt []byte
	last := ""
	for key := range ascending {
		if spelt = c.vertices.AppendName(spelt[:0], key); last != "" && natural.Compare(string(spelt), last) > 0 {
			continue
		}
		if names = append(names, string(spelt)); key < gather.NumberKeys && len(names) == limit {
			break // numbers are their own keys
		}
		if len(names) == 2*limit {
			trim()
			last = names[limit-1]
		}
	}
	trim()
	return names
}

// Span returns the least and the greatest vertex, if all are small whole numbers.
func (p *PairSet) Span() (least, greatest int, ok bool) {
	for key := range p.named.All() {
		if key >= gather.NumberKeys {
			return 0, 0, false
		}
		if greatest = int(key); !ok {
			least, ok = greatest, true
		}
	}
	return least, greatest, ok
}

// SharedAfter is Shared of pair sets that have a Span, with an offset added to the other's vertices.
func (p *PairSet) SharedAfter(other *PairSet, offset int) (n int) {
	for key := range p.pairs.Vertices().All() {
		if was := int(key) - offset; was >= 0 && other.named.Has(uint32(was)) {
			n++
		}
	}
	return n
}
