package kv

import (
	"context"
	"errors"
	"sync"

	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/internal/tuning"
	"github.com/cooma/cooma/kv/internal/database"
	"github.com/cooma/cooma/kv/internal/holdings"
	"github.com/cooma/cooma/kv/internal/instance"
)

// Store is a store that is open for reading, and for [Store.SetLabels]. It is safe for concurrent use,
// except that queries must have ended before Close.
type Store struct {
	db       *database.DB
	tuning   tuning.Settings
	instance *instance.Reader
	holdings func() *holdings.Table // only once Graph has succeeded
	survey   func() *survey         // likewise
}

// Open opens the store in a folder. It writes nothing.
func Open(ctx context.Context, dir string) (*Store, error) {
	db, err := database.Open(ctx, dir, database.StoreCacheBytes)
	if err != nil {
		return nil, err
	}
	s := &Store{db: db, tuning: tuning.From(ctx), instance: db.Instance()}
	s.holdings = sync.OnceValue(func() *holdings.Table {
		g, _ := s.Graph()
		return holdings.New(g)
	})
	s.survey = sync.OnceValue(func() *survey { return newSurvey(s.holdings()) })
	return s, nil
}

// Stat describes the store in a folder, even while a run writes to it.
func Stat(ctx context.Context, dir string) (Info, error) {
	s, err := Open(ctx, dir)
	if errors.Is(err, ErrBusy) {
		marked, err := database.Peek(ctx, dir)
		info := infoOf(marked)
		info.Running = true
		return info, err
	}
	if err != nil {
		return Info{}, err
	}
	return s.Info(), s.Close()
}

// Info describes the store.
func (s *Store) Info() Info { return infoOf(s.db.State.Summary) }

// Graph returns the instance that was mined, which it reads whole and keeps. See also [Store.View].
func (s *Store) Graph() (*graph.Graph, error) { return s.instance.Graph() }

// Close releases the store.
func (s *Store) Close() error { return s.db.Close() }
