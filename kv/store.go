package kv

import (
	"cmp"
	"context"
	"errors"
	"io"
	"slices"
	"sync"

	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/internal/disk"
	"github.com/cooma/cooma/internal/tuning"
)

// Store is a store that is open for reading. It is safe for concurrent use,
// except that queries must have ended before Close.
type Store struct {
	database
	lock     io.Closer
	tuning   tuning.Settings
	graph    func() (*graph.Graph, error)
	holdings func() *holdings // only once graph has succeeded
}

// Open opens the store in a folder. It writes nothing.
func Open(ctx context.Context, dir string) (*Store, error) {
	return openStore(ctx, dir, storeCacheBytes)
}

func openStore(ctx context.Context, dir string, cacheBytes int64) (*Store, error) {
	files := disk.From(ctx)
	// The first look keeps a lock file out of folders that are not ours.
	m, err := readMarker(files, dir)
	if err != nil {
		return nil, err
	}
	if m.Format == 0 {
		return nil, errNoStore(dir)
	}
	s := &Store{database: newDatabase(files, dir, cacheBytes), tuning: tuning.From(ctx)}
	if s.lock, err = disk.LockShared(ctx, files.PathJoin(dir, lockFile)); err != nil {
		return nil, explainLock(dir, err)
	}
	if m, err = readMarker(files, dir); err == nil && m.Checkpoint == 0 {
		err = errNoStore(dir)
	}
	if err == nil {
		err = s.openExisting(m, true)
	}
	if err != nil {
		return nil, cmp.Or(err, s.lock.Close())
	}
	s.graph = sync.OnceValues(s.readInstance)
	s.holdings = sync.OnceValue(func() *holdings {
		g, _ := s.graph()
		return newHoldings(g)
	})
	return s, nil
}

// Stat describes the store in a folder, even while a run writes to it.
func Stat(ctx context.Context, dir string) (Info, error) {
	s, err := Open(ctx, dir)
	if errors.Is(err, ErrBusy) {
		m, err := readMarker(disk.From(ctx), dir)
		m.Running = true
		return m.Info, err
	}
	if err != nil {
		return Info{}, err
	}
	return s.Info(), s.Close()
}

// Info describes the store.
func (s *Store) Info() Info {
	info := s.state.Info
	info.Sizes = slices.Clone(info.Sizes)
	return info
}

// Graph returns the instance that was mined.
func (s *Store) Graph() (*graph.Graph, error) { return s.graph() }

// Close releases the store.
func (s *Store) Close() error { return cmp.Or(s.close(), s.lock.Close()) }
