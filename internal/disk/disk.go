// Package disk is the file system as a store needs it: one that tests can
// replace, that can be locked, that keeps deleted files for their readers, and that
// takes no more writes after one has failed.
package disk

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"os"

	"github.com/cockroachdb/pebble/v2/vfs"
)

type key struct{}

// With returns a context under which stores live on files, and are not locked.
func With(ctx context.Context, files vfs.FS) context.Context {
	return context.WithValue(ctx, key{}, files)
}

// From returns the file system in force under ctx.
func From(ctx context.Context) vfs.FS {
	if files, ok := ctx.Value(key{}).(vfs.FS); ok {
		return files
	}
	return vfs.Default
}

// MakeDir creates a folder and any missing parents, durably.
func MakeDir(files vfs.FS, dir string) error {
	parent := files.PathDir(files.PathJoin(dir))
	if _, err := files.Stat(parent); errors.Is(err, fs.ErrNotExist) && parent != dir {
		if err := MakeDir(files, parent); err != nil {
			return err
		}
	}
	if err := files.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	return SyncDir(files, parent)
}

// Same reports whether two paths lead to one file or folder that exists.
func Same(a, b string) bool {
	first, errA := os.Stat(a)
	second, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(first, second)
}

// SyncDir makes a folder's entries durable.
func SyncDir(files vfs.FS, dir string) error {
	f, err := files.OpenDir(dir)
	if err != nil {
		return err
	}
	return errors.Join(f.Sync(), f.Close())
}

// Replace writes temp and renames it to path, which so holds either its old bytes or all the new.
func Replace(files vfs.FS, path, temp string, data []byte) error {
	f, err := files.Create(temp, vfs.WriteCategoryUnspecified)
	if err != nil {
		return err
	}
	if _, err = f.Write(data); err == nil {
		err = f.Sync()
	}
	if err = errors.Join(err, f.Close()); err != nil {
		return err
	}
	return files.Rename(temp, path)
}

// ReadFile returns the first limit bytes of a file.
func ReadFile(files vfs.FS, path string, limit int64) ([]byte, error) {
	f, err := files.Open(path)
	if err != nil {
		return nil, err
	}
	data, err := io.ReadAll(io.LimitReader(f, limit))
	return data, errors.Join(err, f.Close())
}
