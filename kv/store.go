package kv

import (
	"cmp"
	"context"
	"sync"
	"sync/atomic"

	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/internal/tuning"
	"github.com/cooma/cooma/kv/internal/database"
	"github.com/cooma/cooma/kv/internal/holdings"
	"github.com/cooma/cooma/kv/internal/instance"
)

// Store is a store that is open for reading, and for setting labels. It is safe for concurrent use.
type Store struct {
	db       *database.DB
	tuning   tuning.Settings
	instance *instance.Reader
	holdings func() *holdings.Table // only once the items are loaded
	stats    func() (*graphStats, error)

	holderCounts func() ([]int32, error) // by item

	closed atomic.Bool
	users  atomic.Int64 // calls that are reading the database, and one more until Close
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
	s.stats = sync.OnceValues(s.newGraphStats)
	s.holderCounts = sync.OnceValues(s.countHolders)
	s.users.Store(1)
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
func (s *Store) Outdated() bool {
	if s.acquire() != nil {
		return false
	}
	defer s.release()
	return s.db.Outdated()
}

// Graph returns the instance that was mined, which it reads whole and keeps. See also [Store.View].
func (s *Store) Graph() (*graph.Graph, error) {
	if err := s.acquire(); err != nil {
		return nil, err
	}
	defer s.release()
	return s.instance.Graph()
}

// load reads some parts of the instance whole.
func (s *Store) load(parts ...instance.Part) (*flat.Graph, error) {
	if err := s.acquire(); err != nil {
		return nil, err
	}
	defer s.release()
	return s.instance.Load(parts...)
}

// Close releases the store. Later calls fail with [ErrClosed], and so do views and the queries that are under way.
// It does not wait for those queries: the last to end closes the files. Closing again does nothing.
func (s *Store) Close() error {
	if s.closed.Swap(true) || s.users.Add(-1) > 0 {
		return nil
	}
	return s.db.Close()
}

// acquire keeps the database open until release. Whatever reads it must call this first, as a closed Pebble panics.
func (s *Store) acquire() error {
	for {
		users := s.users.Load()
		if users == 0 || s.closed.Load() {
			return ErrClosed
		}
		if s.users.CompareAndSwap(users, users+1) {
			return nil
		}
	}
}

func (s *Store) release() {
	if s.users.Add(-1) == 0 {
		_ = s.db.Close() // it was only read, and Close has returned
	}
}

func (s *Store) errIfClosed() error {
	if s.closed.Load() {
		return ErrClosed
	}
	return nil
}

// errIfStopped returns the reason for a long read to end early, if there is one.
func (s *Store) errIfStopped(ctx context.Context) error { return cmp.Or(ctx.Err(), s.errIfClosed()) }
