package generate

import (
	"context"
	"io"
	"slices"
)

const (
	peopleAtScale1 = 1_000_000
	distinctTastes = 2000
	tasteShift     = 2.0 // a taste's frequency is (rank + tasteShift)^-tasteExponent
	tasteExponent  = 1.2
	mostMeetings   = 18 // beside the host
	mostTastes     = 15
	hostsBelow     = 0.5 // a meeting is with a friend of the host,
	popularBelow   = 0.7 // else with someone popular, else with a stranger
	copiedBelow    = 0.4 // a taste is copied from a friend, else drawn by frequency
	landmarkEvery  = 32  // edges
)

// Social writes a network of friends and their tastes as it grows, each edge once. A newcomer
// befriends a host, the host's friends, the popular and strangers, and takes up some of their tastes.
func Social(ctx context.Context, seed int64, scale float64, edges, items io.Writer) error {
	people := int(peopleAtScale1 * scale)
	s := newSociety(seed, people)
	return writeArrivals(ctx, people, edges, items, func(v int, friends []uint32, tastes []uint16) ([]uint32, []uint16) {
		friends = append(friends, s.befriend(v)...)
		return friends, append(tastes, s.acquireTastes(friends)...)
	})
}

type society struct {
	rng       stream
	frequency zipf
	friends   sets[uint32] // those whom each person met on arrival; a position in values numbers an edge
	tastes    sets[uint16]
	landmarks []uint32 // the newcomer of every landmarkEvery-th edge
}

func newSociety(seed int64, people int) *society {
	// A little above the means, so that the large arrays are never copied.
	const friendsEach, tastesEach = 9, 8
	return &society{
		rng:       newStream(seed),
		frequency: newZipf(distinctTastes, tasteShift, tasteExponent),
		friends:   newSets[uint32](people, friendsEach),
		tastes:    newSets[uint16](people, tastesEach),
	}
}

func (s *society) befriend(v int) []uint32 {
	if v == 0 {
		return s.friends.seal()
	}
	anyEdges := len(s.friends.values) > 0
	meet := func(popular bool) uint32 {
		if popular && anyEdges {
			return s.drawEnd(v)
		}
		return uint32(s.rng.below(v))
	}
	host := meet(s.rng.float() < 0.5)
	s.friends.add(host)
	circle := s.friends.of(host)
	for range s.rng.below(mostMeetings + 1) {
		if draw := s.rng.float(); draw < hostsBelow && len(circle) > 0 {
			s.friends.add(circle[s.rng.below(len(circle))])
		} else {
			s.friends.add(meet(draw < popularBelow))
		}
	}
	met := s.friends.seal()
	for len(s.landmarks)*landmarkEvery < len(s.friends.values) {
		s.landmarks = append(s.landmarks, uint32(v))
	}
	return met
}

// drawEnd draws an end of an edge that is older than v, which favours the popular.
func (s *society) drawEnd(v int) uint32 {
	end := s.rng.below(2 * int(s.friends.starts[v]))
	edge := uint32(end / 2)
	if end%2 == 0 {
		return s.friends.values[edge]
	}
	newcomer := s.landmarks[edge/landmarkEvery]
	for s.friends.starts[newcomer+1] <= edge {
		newcomer++
	}
	return newcomer
}

func (s *society) acquireTastes(friends []uint32) []uint16 {
	for range 1 + s.rng.below(mostTastes) {
		if s.rng.float() < copiedBelow && len(friends) > 0 {
			theirs := s.tastes.of(friends[s.rng.below(len(friends))])
			s.tastes.add(theirs[s.rng.below(len(theirs))])
		} else {
			s.tastes.add(uint16(s.frequency.draw(s.rng)))
		}
	}
	return s.tastes.seal()
}

// sets holds a sorted set for each person, end to end.
type sets[T uint16 | uint32] struct {
	starts []uint32
	values []T
}

func newSets[T uint16 | uint32](people, each int) sets[T] {
	return sets[T]{make([]uint32, 1, people+1), make([]T, 0, people*each)}
}

func (s *sets[T]) of(v uint32) []T { return s.values[s.starts[v]:s.starts[v+1]] }

func (s *sets[T]) add(value T) { s.values = append(s.values, value) }

// seal makes the next person's set of what was added since the last, and returns it.
func (s *sets[T]) seal() []T {
	start := int(s.starts[len(s.starts)-1])
	set := s.values[start:]
	slices.Sort(set)
	set = slices.Compact(set)
	s.values = s.values[:start+len(set)]
	s.starts = append(s.starts, uint32(len(s.values)))
	return set
}
