package database

import (
	"cmp"
	"sync/atomic"

	"github.com/cockroachdb/pebble/v2/vfs"

	"github.com/cooma/cooma/internal/disk"
)

// files is the file system below a store's fuse. Its tables and folders take their
// descriptors from the pool, and it can put off syncs.
type files struct {
	vfs.FS
	deferSyncs atomic.Bool
}

func (f *files) Open(name string, options ...vfs.OpenOption) (vfs.File, error) {
	if !isTable(name) {
		return f.FS.Open(name, options...)
	}
	return openPooled(func() (vfs.File, error) { return f.FS.Open(name, options...) })
}

func (f *files) OpenDir(name string) (vfs.File, error) {
	return f.deferring(openPooled(func() (vfs.File, error) { return f.FS.OpenDir(name) }))
}

func (f *files) Create(name string, category vfs.DiskWriteCategory) (vfs.File, error) {
	return f.deferring(f.FS.Create(name, category))
}

// syncOnce runs a step whose files count for nothing until it has ended, and syncs
// only then. Pebble syncs fifty times to create a database, as it steps through its format versions.
func (f *files) syncOnce(dir string, step func() error) error {
	f.deferSyncs.Store(true)
	err := step()
	f.deferSyncs.Store(false)
	if err != nil {
		return err
	}
	names, err := f.List(dir)
	if err != nil {
		return err
	}
	for _, name := range names {
		if pebbleFile.MatchString(name) {
			file, err := f.OpenReadWrite(f.PathJoin(dir, name), vfs.WriteCategoryUnspecified)
			if err == nil {
				err = cmp.Or(file.Sync(), file.Close())
			}
			if err != nil {
				return err
			}
		}
	}
	return disk.SyncDir(f, dir)
}

func (f *files) deferring(file vfs.File, err error) (vfs.File, error) {
	if err != nil || !f.deferSyncs.Load() {
		return file, err
	}
	return deferringFile{file, &f.deferSyncs}, nil
}

type deferringFile struct {
	vfs.File
	deferSyncs *atomic.Bool
}

func (f deferringFile) Sync() error {
	if f.deferSyncs.Load() {
		return nil
	}
	return f.File.Sync()
}
