package kv

import (
	"context"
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
	holdings func() *holdings.Table // only once the items are loaded
	survey   func() (*survey, error)
}

// Open opens the store in a folder, and writes nothing. The store stays as of its last checkpoint until
// Close, whatever a run does to it meanwhile. Where the file system cannot give that (NFS, SMB, Windows), an unfinished
// store is either read or written, and the later of the two fails with [ErrBusy].
func Open(ctx context.Context, dir string) (*Store, error) {
	db, err := database.Open(ctx, dir, database.StoreCacheBytes)
	if err != nil {
		return nil, err
	}
	s := &Store{db: db, tuning: tuning.From(ctx), instance: db.Instance()}
	s.holdings = sync.OnceValue(func() *holdings.Table {
		in, _ := s.instance.Load(instance.Items)
		return holdings.New(in.Holdings, db.State.Items)
	})
	s.survey = sync.OnceValues(s.newSurvey)
	return s, nil
}

// Stat describes the store in a folder, even while a run writes to it.
func Stat(ctx context.Context, dir string) (Info, error) {
	summary, running, err := database.Stat(ctx, dir)
	if err != nil {
		return Info{}, err
	}
	info := infoOf(summary)
	info.Running = running
	return info, nil
}

// Info describes the store as it was when it was opened.
func (s *Store) Info() Info {
	info := infoOf(s.db.State.Summary)
	info.Running = s.db.Running
	return info
}

// Outdated reports whether a run has made a later checkpoint, which another [Open] would show. It reads one small file.
func (s *Store) Outdated() bool { return s.db.Outdated() }

// Graph returns the instance that was mined, which it reads whole and keeps. See also [Store.View].
func (s *Store) Graph() (*graph.Graph, error) { return s.instance.Graph() }

// Close releases the store.
func (s *Store) Close() error { return s.db.Close() }
