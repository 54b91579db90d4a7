package kv

import (
	"cmp"
	"slices"

	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/internal/natural"
	"github.com/cooma/cooma/kv/internal/instance"
)

// comparison is two stores whose vertices and items are matched by name.
type comparison struct{ older, newer side }

// side is one store of a comparison.
type side struct {
	store           *Store
	view            *View
	other           *side
	vertices, items []place // where each stands in the other store
}

// place is where a name stands among those of another store: twice the number of that store's names
// that come before it, plus one if that store has the name too. So places sort as the names do.
type place uint32

// placeOf returns the place of a store's own name.
func placeOf(number uint32) place { return place(2*number + 1) }

// number returns the name's number in the other store, if it is there.
func (p place) number() (uint32, bool) { return uint32(p / 2), p%2 == 1 }

// compare calls use with the comparison of two stores, which stay open until it returns.
func compare(older, newer *Store, use func(*comparison) error) error {
	c := &comparison{side{store: older}, side{store: newer}}
	c.older.other, c.newer.other = &c.newer, &c.older
	var names [2]*flat.Graph
	for i, s := range []*side{&c.older, &c.newer} {
		err := s.store.acquire()
		if err != nil {
			return err
		}
		defer s.store.release()
		if s.view, err = s.store.View(); err != nil {
			return err
		}
		defer s.view.Close()
		if names[i], err = s.store.instance.Load(instance.VertexNames, instance.ItemNames); err != nil {
			return err
		}
	}
	c.older.vertices, c.newer.vertices = matchNames(&names[0].VertexNames, &names[1].VertexNames)
	c.older.items, c.newer.items = matchNames(&names[0].ItemNames, &names[1].ItemNames)
	return use(c)
}

// matchNames merges two lists in natural order, and returns the places of each one's names in the other.
func matchNames(a, b *flat.Names) (ofA, ofB []place) {
	ofA, ofB = make([]place, 0, a.Len()), make([]place, 0, b.Len())
	for len(ofA) < a.Len() || len(ofB) < b.Len() {
		i, j, order := uint32(len(ofA)), uint32(len(ofB)), 0
		switch {
		case len(ofA) == a.Len():
			order = 1
		case len(ofB) == b.Len():
			order = -1
		case a.At(i) != b.At(j):
			order = natural.Compare(a.At(i), b.At(j))
		}
		switch {
		case order < 0:
			ofA = append(ofA, placeOf(j)-1)
		case order > 0:
			ofB = append(ofB, placeOf(i)-1)
		default:
			ofA, ofB = append(ofA, placeOf(j)), append(ofB, placeOf(i))
		}
	}
	return ofA, ofB
}

// appendTranslated appends the numbers that some names have in the other store, and skips those that it lacks.
func appendTranslated(to, numbers []uint32, places []place) []uint32 {
	for _, own := range numbers {
		if number, ok := places[own].number(); ok {
			to = append(to, number)
		}
	}
	return to
}

// withNames returns the filter with names in place of its labels, which only one of the stores may have.
func (c *comparison) withNames(f Filter) (_ Filter, err error) {
	older, newer := c.older.view, c.newer.view
	if f.Vertices, err = requiredNames(f.Vertices, &older.Vertices, &newer.Vertices); err != nil {
		return f, err
	}
	if f.Items, err = requiredNames(f.Items, &older.Items, &newer.Items); err != nil {
		return f, err
	}
	f.AnyVertices = optionalNames(f.AnyVertices, &older.Vertices, &newer.Vertices)
	f.AnyItems = optionalNames(f.AnyItems, &older.Items, &newer.Items)
	f.WithoutItems = optionalNames(f.WithoutItems, &older.Items, &newer.Items)
	return f, cmp.Or(older.Err(), newer.Err())
}

func requiredNames(texts []string, older, newer *Names) (names []string, err error) {
	for _, text := range texts {
		from := newer
		_, named := older.Find(text)
		if named || (len(newer.Lookup(text)) == 0 && len(older.Lookup(text)) > 0) {
			from = older
		}
		number, err := from.Resolve(text)
		if err != nil {
			return nil, err
		}
		names = append(names, from.Name(number))
	}
	return names, nil
}

// optionalNames keeps the texts that neither store knows, as an empty list would ask nothing.
func optionalNames(texts []string, older, newer *Names) []string {
	names := slices.Clone(texts)
	for _, from := range []*Names{older, newer} {
		numbers, _ := from.resolveKnown(texts)
		for _, number := range numbers {
			names = append(names, from.Name(number))
		}
	}
	return names
}

// newMatcher is [Store.newMatcher], but a required name that only the other store has matches nothing.
func (s *side) newMatcher(f Filter) (*matcher, error) {
	lacks := func(kind *Names, names []string) bool {
		return slices.ContainsFunc(names, func(name string) bool { _, found := kind.Find(name); return !found })
	}
	if !lacks(&s.view.Vertices, f.Vertices) && !lacks(&s.view.Items, f.Items) {
		return s.store.newMatcher(f)
	}
	f.Vertices, f.Items = nil, nil
	m, err := s.store.newMatcher(f)
	if err == nil {
		m.rejectAll()
	}
	return m, cmp.Or(err, s.view.Err())
}

// withLabels gives a row the other store's labels, of each kind of which its own store has none.
func (s *side) withLabels(row Row) Row {
	if other := &s.other.view.Vertices; row.VertexLabels == nil && other.Labelled() {
		row.VertexLabels = labelsIn(other, row.Vertices, row.VertexIDs, s.vertices)
	}
	if other := &s.other.view.Items; row.ItemLabels == nil && other.Labelled() {
		row.ItemLabels = labelsIn(other, row.Items, row.ItemIDs, s.items)
	}
	return row
}

func labelsIn(other *Names, names []string, numbers []uint32, places []place) []string {
	labels := slices.Clone(names)
	for i := range labels {
		if number, ok := places[numbers[i]].number(); ok {
			labels[i] = other.Label(number)
		}
	}
	return labels
}
