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
)

func TestVerifyNoticesWrongTotalsAndIndexes(t *testing.T) {
	var b graph.Builder
	b.AddItem(b.Vertex("v"), b.Item("i"))
	state, bucket := []byte{database.SpaceState}, []byte{0, 1, 0}
	for name, spoil := range map[string]func(database.State) (key, value []byte){
		"totals":        func(s database.State) (_, _ []byte) { s.EdgeSum++; return state, asJSON(t, s) },
		"wrong bucket":  func(database.State) (_, _ []byte) { return database.IndexKey(0, 1), bucket },
		"extra bucket":  func(database.State) (_, _ []byte) { return database.IndexKey(0, 2), bucket },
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
		if err := errors.Join(store.Verify(ctx, nil), store.Close()); errors.Is(err, kv.ErrDamaged) == (name == "nothing wrong") {
			t.Errorf("%s: %v", name, err)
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
