package kv

import "github.com/cooma/cooma/kv/internal/database"

// Isolated counts the vertices that have no edge. In a store of format 1 or 2 that takes a pass over the edges.
func (s *Store) Isolated() (int, error) {
	if err := s.acquire(); err != nil {
		return 0, err
	}
	defer s.release()
	if s.db.State.CountsIsolated() {
		return s.db.State.Isolated, nil
	}
	degrees, err := s.instance.Degrees()
	if err != nil {
		return 0, err
	}
	return database.CountIsolated(degrees, s.db.State.Vertices), nil
}
