package collect

import (
	"cmp"
	"iter"
	"regexp"
	"slices"
	"strings"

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

// alias is a name in a cell. A loose one is a part of the cell, or that without a taxon or after a strip, and counts only if the whole does not.
type alias struct {
	row, key uint32
	loose    bool
}

// taxon begins the ids in STRING's tables. A network that was made from its links often lacks it.
var taxon = regexp.MustCompile(`^\d{3,}\.`)

// longestAlias keeps descriptions out of memory.
const longestAlias = 256

// Aliases begins the table, which must be whole before a file is read. The spellings are those of the files.
func (c *Collector) Aliases(spellings ...Spelling) *Aliases {
	c.aliases = &Aliases{collector: c, strips: []Spelling{{Strip: taxon}}}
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
	numbers := slices.DeleteFunc(slices.Clone(a.columns[column]), func(n alias) bool { return n.key >= gather.NumberKeys })
	return len(numbers) > 1 && len(numbers)+1 >= int(a.rows) &&
		!slices.ContainsFunc(numbers, func(n alias) bool { return n.key-n.row != numbers[0].key-numbers[0].row })
}

// Join is a way through the table, from a column that names vertices of the item files to one that names those of the edges.
type Join struct {
	From, To int
	Reached  int // vertices of the edge files

	from, to []alias
}

// Joins returns those that reach a vertex, the best first.
func (a *Aliases) Joins(edges, items *Pile) (joins []Join) {
	targets := make([][]alias, len(a.columns))
	for to, column := range a.columns {
		targets[to] = among(column, edges.pairs.Vertices())
	}
	for from, column := range a.columns {
		names := among(column, &items.named)
		for to := range targets {
			j := Join{From: from, To: to, from: names, to: targets[to]}
			if from == to {
				continue
			}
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

// pairs yields each name with each vertex that it leads to.
func (j Join) pairs() iter.Seq2[uint32, uint32] {
	return func(yield func(name, target uint32) bool) {
		to := j.to
		for _, name := range j.from {
			for len(to) > 0 && to[0].row < name.row {
				to = to[1:]
			}
			for i := 0; i < len(to) && to[i].row == name.row; i++ {
				if !yield(name.key, to[i].key) {
					return
				}
			}
		}
	}
}
