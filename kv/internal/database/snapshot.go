package database

import (
	"cmp"
	"errors"
	"io/fs"
	"maps"
	"slices"
	"strings"

	"github.com/cockroachdb/pebble/v2/vfs"

	"github.com/cooma/cooma/internal/disk"
)

// snapshot is a file system on which a store's database stays as it was, whatever a run does next.
//
// Pebble only appends to a manifest, never changes a table that a manifest names, and deletes one only
// once a later record has dropped it. So a manifest at some length, with the tables kept after that, is one
// checkpoint. If a table went in between, Pebble refuses to open it, and the manifest has moved on.
type snapshot struct {
	vfs.FS
	dir  string
	kept map[string]*disk.Kept
}

func newSnapshot(files vfs.FS, dir string) *snapshot {
	return &snapshot{files, dir, map[string]*disk.Kept{}}
}

func isTable(name string) bool { return strings.HasSuffix(name, ".sst") }

// isHead is true of the files that say which tables count. Logs are always empty.
func isHead(name string) bool {
	return pebbleFile.MatchString(name) && !isTable(name) && !logFile.MatchString(name)
}

// take keeps the database's files, in the order that its soundness rests on.
func (s *snapshot) take() error {
	if err := s.keep(isHead); err != nil {
		return err
	}
	return s.keep(isTable)
}

// keep takes the newest files first, since those are the soonest to go.
func (s *snapshot) keep(wanted func(name string) bool) error {
	names, err := s.FS.List(s.dir)
	if err != nil {
		return err
	}
	slices.SortFunc(names, func(a, b string) int { return cmp.Or(len(b)-len(a), strings.Compare(b, a)) })
	for _, name := range names {
		if !wanted(name) {
			continue
		}
		if file, err := disk.Keep(s.FS, s.PathJoin(s.dir, name)); err == nil {
			s.kept[name] = file
		} else if !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	return nil
}

// head returns the length of each file that says which tables count.
func (s *snapshot) head() map[string]int64 {
	lengths := map[string]int64{}
	for name, file := range s.kept {
		if isHead(name) {
			lengths[name] = file.Size()
		}
	}
	return lengths
}

// changedSince reports whether a run has changed the database since the snapshot began.
func (s *snapshot) changedSince() bool {
	now := newSnapshot(s.FS, s.dir)
	defer func() { _ = now.Close() }()
	return now.keep(isHead) == nil && !maps.Equal(s.head(), now.head())
}

// List implements vfs.FS for the store's folder, which is all that is ever listed.
func (s *snapshot) List(string) ([]string, error) { return slices.Collect(maps.Keys(s.kept)), nil }

// find returns nil for a file that is not the database's, such as the labels.
func (s *snapshot) find(path string) (*disk.Kept, error) {
	name := s.PathBase(path)
	if s.kept[name] == nil && pebbleFile.MatchString(name) {
		return nil, &fs.PathError{Op: "open", Path: path, Err: fs.ErrNotExist}
	}
	return s.kept[name], nil
}

// Stat implements vfs.FS.
func (s *snapshot) Stat(path string) (vfs.FileInfo, error) {
	switch kept, err := s.find(path); {
	case err != nil:
		return nil, err
	case kept != nil:
		return kept.FileInfo, nil
	}
	return s.FS.Stat(path)
}

// Open implements vfs.FS. A table that is still there is read by a descriptor, which is faster.
func (s *snapshot) Open(path string, options ...vfs.OpenOption) (vfs.File, error) {
	kept, err := s.find(path)
	switch {
	case err != nil:
		return nil, err
	case kept == nil:
		return s.FS.Open(path, options...)
	case !isTable(path):
		return kept.Open(), nil
	}
	if file, err := s.FS.Open(path, options...); err == nil {
		if info, err := file.Stat(); err == nil && unchanged(kept.FileInfo, info) {
			return file, nil
		}
		_ = file.Close()
	}
	return kept.Open(), nil
}

// Close frees the files that a run has deleted since.
func (s *snapshot) Close() (err error) {
	for _, file := range s.kept {
		err = cmp.Or(err, file.Close())
	}
	return err
}
