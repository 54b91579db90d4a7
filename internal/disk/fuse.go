package disk

import (
	"errors"
	"io"
	"io/fs"
	"strings"
	"sync/atomic"
	"time"

	"github.com/cockroachdb/pebble/v2/vfs"
)

// Fuse is a file system that refuses every change after its first failure.
//
// Pebble may carry on after a failed write as if it had worked, and then delete
// files that the disk's state still needs. Behind a fuse, any fault leaves the
// disk as a kill at that moment would.
type Fuse struct {
	vfs.FS
	fault atomic.Pointer[error]
}

// Blow records err, unless it is nil or not the first, and returns it.
func (f *Fuse) Blow(err error) error {
	if err != nil {
		f.fault.CompareAndSwap(nil, &err)
	}
	return err
}

// Err returns the first failure, if there was one.
func (f *Fuse) Err() error {
	if err := f.fault.Load(); err != nil {
		return *err
	}
	return nil
}

func (f *Fuse) change(do func() error) error {
	if err := f.Err(); err != nil {
		return err
	}
	return f.Blow(do())
}

func (f *Fuse) open(do func() (vfs.File, error)) (vfs.File, error) {
	var file vfs.File
	if err := f.change(func() (err error) { file, err = do(); return err }); err != nil {
		return nil, err
	}
	return &fusedFile{file, f}, nil
}

// Lock does nothing: Pebble's lock would keep readers from sharing a store.
func (f *Fuse) Lock(string) (io.Closer, error) { return Unlocked{}, nil }

// Create implements vfs.FS. Pebble switches manifests by creating a marker file
// and removing the old one, with no sync of the folder before either. A power cut
// could then keep the marker but not its manifest, so markers get those syncs here.
func (f *Fuse) Create(name string, category vfs.DiskWriteCategory) (vfs.File, error) {
	if err := f.syncBeforeMarker(name); err != nil {
		return nil, err
	}
	return f.open(func() (vfs.File, error) { return f.FS.Create(name, category) })
}

func (f *Fuse) syncBeforeMarker(name string) error {
	if strings.HasPrefix(f.PathBase(name), "marker.") {
		return SyncDir(f, f.PathDir(name))
	}
	return f.Err()
}

// MkdirAll implements vfs.FS.
func (f *Fuse) MkdirAll(dir string, perm fs.FileMode) error {
	return f.change(func() error { return f.FS.MkdirAll(dir, perm) })
}

// OpenDir implements vfs.FS.
func (f *Fuse) OpenDir(name string) (vfs.File, error) {
	return f.open(func() (vfs.File, error) { return f.FS.OpenDir(name) })
}

// Link implements vfs.FS. Its failure is no fault: without hard links, Pebble copies.
func (f *Fuse) Link(from, to string) error {
	if err := f.Err(); err != nil {
		return err
	}
	err := f.FS.Link(from, to)
	if errors.Is(err, fs.ErrPermission) {
		// This is how FAT and many network file systems say that they have no links, but Pebble would give up on it.
		return errors.ErrUnsupported
	}
	return err
}

// Remove implements vfs.FS.
func (f *Fuse) Remove(name string) error {
	if err := f.syncBeforeMarker(name); err != nil {
		return err
	}
	err := f.FS.Remove(name)
	if errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return f.Blow(err)
}

// Rename implements vfs.FS. Windows refuses to replace a file that is open, as a reader has the marker for an instant.
func (f *Fuse) Rename(from, to string) error {
	const patience, pause = 10 * time.Second, 5 * time.Millisecond
	return f.change(func() error {
		err := f.FS.Rename(from, to)
		for deadline := time.Now().Add(patience); heldOpen(err) && time.Now().Before(deadline); {
			time.Sleep(pause)
			err = f.FS.Rename(from, to)
		}
		return err
	})
}

type fusedFile struct {
	vfs.File
	fuse *Fuse
}

func (f *fusedFile) Write(p []byte) (n int, err error) {
	err = f.fuse.change(func() (err error) { n, err = f.File.Write(p); return err })
	return n, err
}

func (f *fusedFile) Sync() error     { return f.fuse.change(f.File.Sync) }
func (f *fusedFile) SyncData() error { return f.fuse.change(f.File.SyncData) }
