package kv_test

import (
	"encoding/json"
	"errors"
	"testing"

	"github.com/cockroachdb/pebble/v2"

	"github.com/cooma/cooma/checkpoint"
	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/internal/work"
	"github.com/cooma/cooma/kv"
	"github.com/cooma/cooma/kv/internal/database"
	"github.com/cooma/cooma/kv/internal/instance"
)

func TestVerifyNoticesWhatChecksumsCannot(t *testing.T) {
	var b graph.Builder
	b.AddItem(b.Vertex("v"), b.Item("i"))
	state, bucket := []byte{database.SpaceState}, []byte{0, 1, 0}
	name := database.PieceKey(instance.VertexNames, 0)
	for fault, spoil := range map[string]func(database.State) (key, value []byte){
		"totals":        func(s database.State) (_, _ []byte) { s.EdgeSum++; return state, asJSON(t, s) },
		"wrong bucket":  func(database.State) (_, _ []byte) { return database.IndexKey(0, 1), bucket },
		"extra bucket":  func(database.State) (_, _ []byte) { return database.IndexKey(0, 2), bucket },
		"another name":  func(database.State) (_, _ []byte) { return name, []byte{1, 0, 1, 1, 'w'} },
		"short piece":   func(database.State) (_, _ []byte) { return name, []byte{1, 0, 1, 1} },
		"wrong form":    func(s database.State) (_, _ []byte) { s.BitmapsFrom = 1; return state, asJSON(t, s) },
		"wrong counts":  func(s database.State) (_, _ []byte) { s.Edges++; return state, asJSON(t, s) },
		"the same name": func(database.State) (_, _ []byte) { return name, []byte{1, 0, 1, 1, 'v'} },
		"nothing wrong": func(s database.State) (_, _ []byte) { return state, asJSON(t, s) },
	} {
		ctx := tiny()
		if err := mined(ctx, t, b.Build(), checkpoint.Options{}).Close(); err != nil {
			t.Fatal(err)
		}
		db, _ := database.Claim(ctx, work.Target{Dir: dir})
		if err := errors.Join(db.ClosePebble(), db.Reopen()); err != nil {
			t.Fatal(err)
		}
		key, value := spoil(db.State)
		if err := errors.Join(db.Pebble.Set(key, value, pebble.NoSync), db.Pebble.Flush(), db.Close()); err != nil {
			t.Fatal(err)
		}
		store, _ := kv.Open(ctx, dir)
		if err := errors.Join(store.Verify(ctx, nil), store.Close()); errors.Is(err, kv.ErrDamaged) == (fault == "nothing wrong" || fault == "the same name") {
			t.Errorf("%s: %v", fault, err)
		}
	}
}

func asJSON(t *testing.T, s database.State) []byte {
	data, err := json.Marshal(s)
	if err != nil {
		t.Fatal(err)
	}
	return data
}
