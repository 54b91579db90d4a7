package kv

import (
	"errors"
	"testing"

	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/internal/work"
)

func TestIsolatedIsCountedWhereItIsNotRecorded(t *testing.T) {
	var b graph.Builder
	b.AddEdge(b.Vertex("b"), b.Vertex("d"))
	for _, name := range []string{"a", "c", "e"} {
		b.Vertex(name)
	}
	dir := t.TempDir()
	w, err := OpenWriter(t.Context(), work.Target{Dir: dir, Create: true})
	if err != nil {
		t.Fatal(err)
	}
	if err := errors.Join(w.Create(t.Context(), flat.Of(b.Build()), work.Spec{Algorithm: work.ExtCOOMA, MinSize: 1, Shards: 1}, nil), w.Close()); err != nil {
		t.Fatal(err)
	}
	s, err := Open(t.Context(), dir)
	if err != nil {
		t.Fatal(err)
	}
	recorded, _ := s.Isolated()
	s.db.State.Format, s.db.State.Isolated = 2, 0
	counted, err := s.Isolated()
	if err := errors.Join(err, s.Close()); err != nil || recorded != 3 || counted != 3 {
		t.Errorf("recorded %d, counted %d: %v", recorded, counted, err)
	}
}
