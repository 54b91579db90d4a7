package explorer

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/cooma/cooma/kv"
)

// stockPatience is how long a page may ask the store which of its links lead somewhere. An unfinished one has no index.
const stockPatience = 3 * time.Second

// stock says which connectors of the graph the store has, so that no link leads to one that it lacks.
type stock struct {
	visit
	deadline     time.Time
	withVertices []uint32
	whole        bool // it has every connector within its least size and items

	gaveUp bool
	err    error
}

func (v visit) newStock() *stock {
	in := &v.info
	s := &stock{visit: v, deadline: time.Now().Add(stockPatience)}
	s.whole = in.Complete && in.Shards <= 1 && in.MinDegree+in.MaxSize+len(in.WithVertices)+len(in.WithItems) == 0
	for _, name := range in.WithVertices {
		number, _ := v.view.Vertices.Find(name)
		s.withVertices = append(s.withVertices, number)
	}
	slices.Sort(s.withVertices)
	return s
}

// has reports whether a stored connector has the seed's vertex and shares just its items. The caller knows bounds on its size.
func (s *stock) has(c seed, least, most int) bool {
	switch {
	case len(c.items) < s.info.MinItems || most < s.info.MinSize || s.gaveUp:
		return false
	case s.whole && least >= s.info.MinSize:
		return true
	}
	ctx, cancel := context.WithDeadline(s.r.Context(), s.deadline)
	defer cancel()
	// Any other connector that has this vertex and these items lies inside that one, and so comes after it.
	filter := kv.Filter{Vertices: []string{s.view.Vertices.Name(c.vertex)}, Items: namesOf(&s.view.Items, c.items), MinSize: least, MaxSize: most, Limit: 1, MaxNames: 1}
	for first, err := range s.store.Query(ctx, filter) {
		if s.gaveUp = err != nil; !errors.Is(err, context.DeadlineExceeded) {
			s.err = err
		}
		return err == nil && len(first.Items) == len(c.items)
	}
	return false
}
