package collect

import (
	"cmp"
	"iter"
	"slices"
	"strings"

	"github.com/cooma/cooma/ingest/internal/syntax"
	"github.com/cooma/cooma/ingest/internal/text"
	"github.com/cooma/cooma/internal/gather"
)

// Aliases is a table whose rows give several names of one vertex. It is kept whole, since
// which of its columns join the files is known only once those are read.
type Aliases struct {
	collector *Collector
	strips    []Spelling
	columns   [][]alias
	rows      uint32
	// evidence holds the names that detection may take for vertices.
	evidence gather.Set
}

// alias is a name in a cell. A loose one is a part of the cell, or that without a taxon or after a strip,
// and counts only if the whole does not.
type alias struct {
	row, key uint32
	loose    bool
}

// longestAlias keeps descriptions out of memory.
const longestAlias = 256

// Aliases begins the table, which must be whole before a file is read. The spellings are those of the files.
func (c *Collector) Aliases(spellings ...Spelling) *Aliases {
	c.aliases = &Aliases{collector: c}
	for _, s := range spellings {
		if s.Strip != nil {
			c.aliases.strips = append(c.aliases.strips, Spelling{Strip: s.Strip})
		}
	}
	return c.aliases
}

// Add adds a row.
func (a *Aliases) Add(cells []string) {
	for column, cell := range cells {
		if column == len(a.columns) {
			a.columns = append(a.columns, nil)
		}
		add := func(name string) {
			if name == "" || name == "-" || len(name) > longestAlias {
				return
			}
			key := a.collector.vertices.Key(name)
			a.columns[column] = append(a.columns[column], alias{a.rows, key, name != cell})
			// In a wide table, numbers are as often sizes or dates, which would match a file's weights.
			if key >= gather.NumberKeys || len(cells) == 2 {
				a.evidence.Add(key)
			}
		}
		add(cell)
		for part := range strings.FieldsFuncSeq(cell, func(r rune) bool { return r == '|' || r == ';' }) {
			if part = text.Trim(part); part != cell {
				add(part)
			}
			// A network that was made from STRING's links often lacks the taxon.
			if name, found := syntax.CutTaxon(part); found {
				add(name)
			}
			for _, strip := range a.strips {
				if name := strip.Apply(part); name != part {
					add(name)
				}
			}
		}
	}
	a.rows++
}

// Has reports whether the table gives reason to take a name for a vertex.
func (a *Aliases) Has(name string) bool {
	key, ok := a.collector.vertices.Find(name)
	return ok && a.evidence.Has(key)
}

// Counts reports whether a column only counts the rows.
func (a *Aliases) Counts(column int) bool {
	var first alias
	numbers := 0
	for _, n := range a.columns[column] {
		if n.key >= gather.NumberKeys {
			continue
		}
		if numbers++; numbers == 1 {
			first = n
		} else if n.key-n.row != first.key-first.row {
			return false
		}
	}
	return numbers > 1 && numbers+1 >= int(a.rows)
}

// Join is a way through the table, from a column that names vertices of the item files to one that names those of
// the edges.
type Join struct {
	From, To int
	Reached  int // vertices of the edge files

	from, to []alias
}

// Joins returns those that reach a vertex, the best first.
func (a *Aliases) Joins(edges, items *PairSet) (joins []Join) {
	targets := a.matching(edges.pairs.Vertices())
	for _, from := range a.matching(&items.named) {
		for _, to := range targets {
			if from.at == to.at {
				continue
			}
			j := Join{From: from.at, To: to.at, from: from.names, to: to.names}
			var reached gather.Set
			for _, target := range j.pairs() {
				reached.Add(target)
			}
			if j.Reached = reached.Len(); j.Reached > 0 {
				joins = append(joins, j)
			}
		}
	}
	slices.SortStableFunc(joins, func(a, b Join) int { return cmp.Compare(b.Reached, a.Reached) })
	return joins
}

// matchingColumn is the names in a column that one side of the files has.
type matchingColumn struct {
	at, distinct int
	names        []alias
}

// mostMatchingColumns are tried for each end of a join, so that the time grows no faster than the table.
const mostMatchingColumns = 16

// matching returns the columns that have the most known names, from left to right.
func (a *Aliases) matching(known *gather.Set) (best []matchingColumn) {
	for at, column := range a.columns {
		names, distinct := among(column, known), map[uint32]bool{}
		for _, n := range names {
			if len(a.columns) > mostMatchingColumns {
				distinct[n.key] = true
			}
		}
		if names != nil {
			best = append(best, matchingColumn{at, len(distinct), names})
		}
	}
	slices.SortStableFunc(best, func(a, b matchingColumn) int { return cmp.Compare(b.distinct, a.distinct) })
	best = syntax.First(best, mostMatchingColumns)
	slices.SortFunc(best, func(a, b matchingColumn) int { return cmp.Compare(a.at, b.at) })
	return best
}

func among(column []alias, known *gather.Set) (found []alias) {
	whole := -1 // the last row whose whole cell is known
	for _, n := range column {
		if known.Has(n.key) && int(n.row) != whole {
			if found = append(found, n); !n.loose {
				whole = int(n.row)
			}
		}
	}
	return found
}

// pairs yields names with the vertices that they lead to. The first name in a row comes with all of that row's
// vertices. The others come with at most two, which is enough to show that they are ambiguous.
func (j Join) pairs() iter.Seq2[uint32, uint32] {
	return func(yield func(name, target uint32) bool) {
		to := j.to
		var targets []alias
		for i, name := range j.from {
			if i == 0 || name.row != j.from[i-1].row {
				targets, to = cutRow(to, name.row)
			} else if len(targets) > 2 {
				other := slices.IndexFunc(targets, func(t alias) bool { return t.key != targets[0].key })
				targets = []alias{targets[0], targets[max(other, 0)]}
			}
			for _, target := range targets {
				if !yield(name.key, target.key) {
					return
				}
			}
		}
	}
}

// cutRow returns the names of one row, and those of the rows below it.
func cutRow(names []alias, row uint32) (inRow, below []alias) {
	for len(names) > 0 && names[0].row < row {
		names = names[1:]
	}
	end := 0
	for end < len(names) && names[end].row == row {
		end++
	}
	return names[:end], names[end:]
}

// MergedByRenaming tells which of a pair set's vertices a renaming would make one.
func (p *PairSet) MergedByRenaming(r Renaming) Merge {
	return p.collector.findMerges(&p.collector.vertices, p.pairs.Vertices(), r.of)
}
