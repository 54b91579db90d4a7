package disk

import (
	"errors"
	"io"

	"github.com/cockroachdb/pebble/v2/vfs"
)

// ErrCannotKeep means that a file here would not outlive its name.
var ErrCannotKeep = errors.New("a reader cannot keep the files that a run deletes")

// Kept is a file at the length that it had when it was kept. It stays readable after it is
// deleted, takes no descriptor, and is freed by Close or by the end of the process.
type Kept struct {
	vfs.FileInfo
	content
	file vfs.File
}

type content interface {
	io.ReaderAt
	io.Closer
}

// Keep maps a file into memory. Nothing is read until it is asked for.
func Keep(files vfs.FS, path string) (*Kept, error) {
	file, err := files.Open(path)
	if err != nil {
		return nil, err
	}
	k := &Kept{content: file, file: file}
	if k.FileInfo, err = file.Stat(); err == nil && file.Fd() == vfs.InvalidFd {
		return k, nil // this file system is in memory, and holding a file open there costs nothing
	}
	if err == nil {
		k.content, err = mapFile(file.Fd(), k.Size())
	}
	_ = file.Close() // it was not even read
	return k, err
}

// Open returns the file for reading, until it is closed itself.
func (k *Kept) Open() vfs.File {
	return keptFile{k.file, io.NewSectionReader(k.content, 0, k.Size()), k.FileInfo}
}

type keptFile struct {
	vfs.File // only for the calls that would fail on it anyway
	section  *io.SectionReader
	info     vfs.FileInfo
}

func (f keptFile) Read(p []byte) (int, error)                 { return f.section.Read(p) }
func (f keptFile) ReadAt(p []byte, offset int64) (int, error) { return f.section.ReadAt(p, offset) }
func (f keptFile) Stat() (vfs.FileInfo, error)                { return f.info, nil }
func (keptFile) Prefetch(int64, int64) error                  { return nil }
func (keptFile) Fd() uintptr                                  { return vfs.InvalidFd }
func (keptFile) Close() error                                 { return nil }
