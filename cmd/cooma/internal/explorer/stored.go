package explorer

import (
	"context"
	"errors"
	"time"

	"github.com/cooma/cooma/kv"
)

// storedCheck says which connectors of the graph the store has, so that no link leads to one that it lacks.
type storedCheck struct {
	visit
	deadline time.Time // an unfinished store has no index, and may be slow to answer
	whole    bool      // it has every plain connector within its least size and items

	gaveUp bool
	err    error
}

func (v visit) newStoredCheck() *storedCheck {
	in := &v.Info
	narrowed := in.MinDegree+in.MaxSize+len(in.WithVertices)+len(in.WithItems) > 0 || in.Connected != ""
	whole := in.Complete && in.Shards <= 1 && !narrowed
	return &storedCheck{visit: v, deadline: time.Now().Add(usualTimeout), whole: whole}
}

// has reports whether a stored connector has the seed's vertices and shares just its items.
// The caller knows bounds on its size.
func (s *storedCheck) has(c seed, least, most int) bool {
	switch {
	case len(c.items) < s.Info.MinItems || most < s.Info.MinSize || s.gaveUp:
		return false
	case s.whole && least >= s.Info.MinSize:
		return true
	}
	ctx, cancel := context.WithDeadline(s.r.Context(), s.deadline)
	defer cancel()
	// Any other connector that has these vertices and items lies inside that one, and so comes after it.
	filter := kv.Filter{
		Vertices: idsOf(&s.View.Vertices, c.vertices), Items: idsOf(&s.View.Items, c.items),
		MinSize: least, MaxSize: most, Limit: 1, MaxNames: 1,
	}
	for first, err := range s.queries.Rows(ctx, filter) {
		if s.gaveUp = err != nil; !errors.Is(err, context.DeadlineExceeded) {
			s.err = err
		}
		return err == nil && len(first.ItemIDs) == len(c.items)
	}
	return false
}
