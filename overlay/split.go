package overlay

import (
	"slices"

	"github.com/cooma/cooma/internal/sorted"
)

// splitter finds the components of vertex sets that are made of whole classes.
type splitter struct {
	*contracted
	state                    []visit
	classes, reached, member []uint32
	near, nearParallel       []uint32
	region                   region
}

type visit uint8

const (
	outside visit = 0
	unseen  visit = 1
	seen    visit = 3 // what state | state<<1 makes of unseen, leaving outside as it is
)

// hubRatio is how much longer than a set a list of neighbours must be before
// searching the list for each member beats reading it.
const hubRatio = 16

// split calls found with each component of the ascending set that has at least
// minSize vertices. found must not call split.
func (s *splitter) split(set []uint32, minSize int, found func(vertices []uint32, edges int)) {
	s.classes = s.classes[:0]
	for _, v := range set {
		if class := s.classOf[v]; s.state[class] == outside {
			s.state[class] = unseen
			s.classes = append(s.classes, class)
		}
	}
	for _, start := range s.classes {
		if s.state[start] != unseen {
			continue
		}
		edges, size := s.reach(start), 0
		for _, class := range s.reached {
			size += len(s.members.At(class))
		}
		if size >= minSize {
			found(s.expand(set, size), edges)
		}
		for _, class := range s.reached {
			s.state[class] = outside
		}
	}
}

// expand returns the size vertices of the classes just reached, ascending.
func (s *splitter) expand(set []uint32, size int) []uint32 {
	if size == len(set) {
		return set
	}
	if size*hubRatio < len(set) {
		s.member = s.member[:0]
		for _, class := range s.reached {
			s.member = append(s.member, s.members.At(class)...)
		}
		slices.Sort(s.member)
		return s.member
	}
	member, n := resized(s.member, size+1), 0
	for _, v := range set {
		member[n] = v
		n += sorted.Bit(s.state[s.classOf[v]] == seen)
	}
	s.member = member
	return member[:size]
}

// reach leaves the component of start in s.reached and returns its edges.
func (s *splitter) reach(start uint32) int {
	state, reached := s.state, resized(s.reached, len(s.classes)+1)
	reached[0], state[start] = start, seen
	n, ends := 1, 0
	for next := 0; next < n; next++ {
		from := reached[next]
		ends += s.inner[from]
		list, parallel := s.neighbours.At(from), s.parallel[s.neighbours.Start(from):]
		if len(list) > fewNeighbours && s.region.vertices != nil {
			list, parallel = s.region.narrow(from, list, parallel)
		}
		if len(list) > hubRatio*len(s.classes) {
			list, parallel = s.neighboursInSet(list, parallel)
		}
		for i, class := range list {
			was := state[class]
			state[class] = (was | was<<1) & seen
			reached[n] = class
			n += sorted.Bit(was == unseen)
			ends += int(parallel[i]) * int(was&unseen)
		}
	}
	s.reached = reached[:n]
	return ends / 2
}

func (s *splitter) neighboursInSet(list, parallel []uint32) (_, _ []uint32) {
	s.near, s.nearParallel = s.near[:0], s.nearParallel[:0]
	for _, class := range s.classes {
		if i, adjacent := slices.BinarySearch(list, class); adjacent {
			s.near, s.nearParallel = append(s.near, class), append(s.nearParallel, parallel[i])
		}
	}
	return s.near, s.nearParallel
}
