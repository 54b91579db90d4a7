package kv_test

import (
	"context"
	"errors"
	"slices"
	"sync"
	"testing"

	"github.com/cooma/cooma/checkpoint"
	"github.com/cooma/cooma/internal/testkit/oracle"
	"github.com/cooma/cooma/kv"
)

// callsOn returns every way to read a store of oracle.Exponential, whose view was made while it was open.
func callsOn(ctx context.Context, store *kv.Store, view *kv.View) map[string]func() error {
	query := func(f kv.Filter) func() error {
		return func() error { _, err := oracle.Collect(store.Query(ctx, f)); return err }
	}
	return map[string]func() error{
		"query":       query(kv.Filter{}),
		"lookup":      query(kv.Filter{Vertices: []string{"v1"}, Items: []string{"i2"}}),
		"communities": query(kv.Communities()),
		"count":       func() error { _, err := store.Count(ctx, kv.Filter{}); return err },
		"graph":       func() error { _, err := store.Graph(); return err },
		"isolated":    func() error { _, err := store.Isolated(); return err },
		"verify":      func() error { return store.Verify(ctx, nil) },
		"recommend":   func() error { _, err := store.Recommend(ctx, "v1"); return err },
		"associate":   func() error { _, err := store.Associate(ctx, alternating(7)); return err },
		"diff":        func() error { _, err := oracle.Collect(kv.Diff(ctx, store, store, kv.Top())); return err },
		"diff all":    func() error { _, _, err := kv.CountDiffAll(ctx, store, store, kv.Filter{}); return err },
		"label": func() error {
			_, err := store.SetLabelsByName(ctx, map[string]string{"v1": "one"}, nil)
			return err
		},
		"view": func() error {
			view.Neighbours(2)
			view.Holders(1)
			view.Items.Find("i3")
			return view.Err()
		},
	}
}

func TestEveryCallFailsOnceCloseHasRacedWithIt(t *testing.T) {
	ctx := tiny()
	if err := mined(ctx, t, oracle.Exponential(7), checkpoint.Options{}).Close(); err != nil {
		t.Fatal(err)
	}
	for round := range 6 {
		store, err := kv.Open(ctx, dir)
		if err != nil {
			t.Fatal(err)
		}
		view, err := store.View()
		if err != nil {
			t.Fatal(err)
		}
		var started, ended sync.WaitGroup
		for name, call := range callsOn(ctx, store, view) {
			started.Add(1)
			ended.Go(func() {
				var err error
				if round%2 == 0 {
					err = call()
				}
				for started.Done(); err == nil; {
					err = call()
				}
				if !errors.Is(err, kv.ErrClosed) || !errors.Is(call(), kv.ErrClosed) {
					t.Errorf("%s: %v, and then %v", name, err, call())
				}
			})
		}
		started.Wait()
		err = errors.Join(store.Close(), store.Close())
		if ended.Wait(); err != nil {
			t.Fatal(err)
		}
		view.Close()
	}
}

func TestCloseInsideAQueryEndsIt(t *testing.T) {
	ctx := tiny()
	store := mined(ctx, t, oracle.Exponential(7), checkpoint.Options{})
	var outcomes []error
	for _, err := range store.Query(ctx, kv.Filter{}) {
		outcomes = append(outcomes, err, store.Close())
	}
	if want := []error{nil, nil, kv.ErrClosed, nil}; !slices.Equal(outcomes, want) {
		t.Errorf("got %v, want %v", outcomes, want)
	}
}
