package kv

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/kv/internal/pages"
)

// counterparts returns, for each row of this store, its counterpart in the other store or nil.
// Most rows are among those listed there, and only the rest need a scan.
func (s *side) counterparts(ctx context.Context, rows, listedThere []Row, progress func(float64)) ([]*Row, error) {
	key := func(vertices []uint32) string { return string(flat.AppendList(nil, vertices)) }
	listed := map[string]*Row{}
	for i := range listedThere {
		listed[key(listedThere[i].VertexIDs)] = &listedThere[i]
	}
	found := make([]*Row, len(rows))
	var targets []target
	for i, row := range rows {
		there := appendTranslated(nil, row.VertexIDs, s.vertices)
		if len(there) == row.Size() {
			found[i] = listed[key(there)]
		}
		if found[i] == nil && 2*len(there) >= row.Size() {
			targets = append(targets, target{row: i, size: row.Size(), vertices: there})
		}
	}
	if len(targets) == 0 {
		return found, nil
	}
	best, err := s.other.store.mostSimilar(ctx, targets, progress)
	if err != nil {
		return nil, err
	}
	score, err := s.other.store.newRowScorer(&matcher{Filter: Filter{Scores: true}})
	if err != nil {
		return nil, err
	}
	n := namer{View: s.other.view}
	for i, c := range best {
		if c.common > 0 {
			row := n.row(c.vertices, c.edges, c.items)
			score(&row.Connector, row.VertexIDs, row.ItemIDs)
			found[targets[i].row] = new(s.other.withLabels(row))
		}
	}
	return found, cmp.Or(s.view.Err(), s.other.view.Err())
}

// target is a row whose counterpart is sought in a store.
type target struct {
	row      int
	size     int      // counts the vertices that the store lacks too
	vertices []uint32 // those that it has, by its numbers
}

// candidate is a connector whose Jaccard index with a target is common/union. The zero value is none.
type candidate struct {
	vertices      []uint32
	edges, items  int
	common, union int
}

func (c *candidate) beats(other *candidate) bool {
	if c.common == 0 || other.common == 0 {
		return c.common > 0
	}
	return cmp.Or(
		cmp.Compare(int64(c.common)*int64(other.union), int64(other.common)*int64(c.union)),
		cmp.Compare(len(c.vertices), len(other.vertices)),
		slices.Compare(other.vertices, c.vertices)) > 0
}

// keyVertices returns some of a target's vertices, of which its counterpart must hold one, as that holds at least half
// of them all. It takes those with the fewest neighbours, which are in the fewest connectors.
func (t target) keyVertices(stats *graphStats) []uint32 {
	byDegree := func(a, b uint32) int { return cmp.Compare(stats.counts[a].neighbours, stats.counts[b].neighbours) }
	return slices.SortedFunc(slices.Values(t.vertices), byDegree)[:len(t.vertices)-(t.size+1)/2+1]
}

// mostSimilar finds the counterpart of every target in one scan, of the pages that hold a key vertex of some target.
func (s *Store) mostSimilar(ctx context.Context, targets []target, progress func(float64)) ([]candidate, error) {
	stats, err := s.stats()
	if err != nil {
		return nil, err
	}
	f, keys := Filter{MinSize: math.MaxInt, Progress: progress}, make([][]uint32, len(targets))
	for i, t := range targets {
		f.MinSize, f.MaxSize = min(f.MinSize, (t.size+1)/2), max(f.MaxSize, 2*t.size)
		keys[i] = t.keyVertices(stats)
	}
	m, err := s.newMatcher(f)
	if err != nil {
		return nil, err
	}
	m.requireAnyTerm(slices.Compact(slices.Sorted(slices.Values(slices.Concat(keys...)))))
	var targetsOf flat.Lists
	targetsOf.Invert(len(targets), func(i uint32) []uint32 { return keys[i] }, s.db.State.Vertices)

	var searches []*similarSearch
	err = s.scanOnAllCores(ctx, m, nil, func(own *matcher) worker {
		search := &similarSearch{
			matcher: own, targets: targets, targetsOf: &targetsOf,
			best: make([]candidate, len(targets)), lastRecord: make([]int64, len(targets)),
			inRecord: make([]uint8, s.db.State.Vertices),
		}
		searches = append(searches, search)
		return worker{visit: search.visit}
	})
	if err != nil {
		return nil, s.outcome(err)
	}
	best := searches[0].best
	for _, search := range searches[1:] {
		for i := range best {
			if search.best[i].beats(&best[i]) {
				best[i] = search.best[i]
			}
		}
	}
	return best, nil
}

// similarSearch is one goroutine's part in mostSimilar.
type similarSearch struct {
	matcher   *matcher
	targets   []target
	targetsOf *flat.Lists // by key vertex
	best      []candidate // by target

	records    int64
	lastRecord []int64 // by target: the last record that it was compared with
	inRecord   []uint8 // by vertex: 1 while the record in hand has it
}

func (s *similarSearch) visit(r *pages.Record) error {
	vertices, err := s.matcher.decode(r)
	s.records++
	for _, v := range vertices {
		s.inRecord[v] = 1
	}
	for _, v := range vertices {
		for _, i := range s.targetsOf.At(v) {
			if s.lastRecord[i] != s.records {
				s.lastRecord[i] = s.records
				s.consider(&s.targets[i], &s.best[i], vertices, r)
			}
		}
	}
	for _, v := range vertices {
		s.inRecord[v] = 0
	}
	return err
}

// consider replaces a target's best candidate by the record in hand, if that is better.
func (s *similarSearch) consider(t *target, best *candidate, vertices []uint32, r *pages.Record) {
	if t.size > 2*len(vertices) || len(vertices) > 2*t.size {
		return
	}
	common := 0
	for _, v := range t.vertices {
		common += int(s.inRecord[v])
	}
	if union := len(vertices) + t.size - common; 2*common >= union {
		if c := (candidate{vertices, r.Edges, r.Items, common, union}); c.beats(best) {
			c.vertices = best.vertices[:0]
			c.vertices = append(c.vertices, vertices...)
			*best = c
		}
	}
}
