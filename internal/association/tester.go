package association

import "math/bits"

// keptPrefixes bounds the memory that a wide connector takes.
const keptPrefixes = 256

// Tester tests a series of connectors, for one goroutine. Call OfItems or OfVertices, and then Score or Best.
type Tester struct {
	study *Study

	margins []int32 // of the connector; strata that share no sample may be left out
	sum     term
	cases   int32
	tails   tails

	shared  []int32 // by stratum; all 0 between tests
	touched []int32

	vertices []uint32 // the start of the last connector, since sorted connectors mostly begin alike
	common   []uint64 // a row for each prefix of vertices, from the empty one on, and one for the whole
	before   []int32  // by word: the bits that are set in those before it
}

// NewTester returns a tester of the study's trait.
func (s *Study) NewTester() *Tester {
	t := &Tester{
		study: s, margins: make([]int32, len(s.strata)), shared: make([]int32, len(s.strata)),
		common: make([]uint64, (keptPrefixes+2)*s.words), before: make([]int32, s.words),
	}
	for i := range s.words {
		t.common[i] = ^uint64(0)
	}
	return t
}

// OfItems takes the connector that shares these items.
func (t *Tester) OfItems(items []uint32) {
	cases, touched := 0, t.touched[:0]
	for _, item := range items {
		role := t.study.roles[item]
		if !role.sample || role.stratum < 0 {
			continue
		}
		if t.shared[role.stratum]++; t.shared[role.stratum] == 1 {
			touched = append(touched, role.stratum)
		}
		if role.isCase {
			cases++
		}
	}
	t.margins, t.sum, t.cases, t.touched = t.margins[:0], term{}, int32(cases), touched
	for _, i := range touched {
		margin := t.study.strata[i].first + t.shared[i]
		t.sum.add(&t.study.terms[margin])
		t.margins, t.shared[i] = append(t.margins, margin), 0
	}
}

// HasRows reports whether OfVertices can test a connector that shares this many items. It is then the faster.
func (t *Tester) HasRows(items int) bool { return items >= t.study.words }

// OfVertices takes the connector of these vertices.
func (t *Tester) OfVertices(vertices []uint32) {
	s, row := t.study, t.intersect(vertices)
	cases, all := 0, 0
	for i, word := range row {
		t.before[i] = int32(all)
		all += bits.OnesCount64(word)
		cases += bits.OnesCount64(word & s.cases[i])
	}
	var sum term
	margins := t.margins[:len(s.ends)]
	passed := 0 // the shared samples of the strata so far
	for i, end := range s.ends {
		upToEnd := int(t.before[end/64]) + bits.OnesCount64(row[end/64]&(1<<(end%64)-1))
		margins[i] = s.strata[i].first + int32(upToEnd-passed)
		sum.add(&s.terms[margins[i]])
		passed = upToEnd
	}
	t.margins, t.sum, t.cases = margins, sum, int32(cases)
}

// intersect returns the row of the samples that all the vertices hold.
func (t *Tester) intersect(vertices []uint32) []uint64 {
	depth, words := 0, t.study.words
	for depth < min(len(vertices), len(t.vertices)) && vertices[depth] == t.vertices[depth] {
		depth++
	}
	t.vertices = append(t.vertices[:depth], vertices[depth:min(len(vertices), keptPrefixes)]...)
	row := t.common[depth*words:][:words]
	for _, v := range vertices[depth:] {
		depth = min(depth, keptPrefixes) + 1
		next, own := t.common[depth*words:][:len(row)], t.study.row(v)[:len(row)]
		for i, word := range row {
			next[i] = word & own[i]
		}
		row = next
	}
	return row
}
