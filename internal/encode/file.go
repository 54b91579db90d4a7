package encode

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
)

const (
	gzipExtension = ".gz"
	zstdExtension = ".zst"
	maxLinks      = 40
)

// ToFile sends what write writes to path, compressed if path ends in .gz or
// .zst. A regular file appears whole or not at all, and one that is replaced
// keeps its permissions and the symbolic links to it. A device, a pipe or an
// open descriptor such as /dev/stdout is written in place.
func ToFile(path string, write func(io.Writer) error) error {
	fill := func(file io.Writer) error { return compress(file, extension(path), write) }
	existing, err := os.Stat(path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	target := followLinks(path)
	switch {
	case target == "/dev/stdout":
		return fill(os.Stdout)
	case namesDescriptor(target), existing != nil && !existing.Mode().IsRegular():
		return writeInPlace(path, fill)
	default:
		return replace(target, existing, fill)
	}
}

func compress(file io.Writer, ext string, write func(io.Writer) error) error {
	var compressor io.WriteCloser
	switch ext {
	case gzipExtension:
		compressor = gzip.NewWriter(file)
	case zstdExtension:
		encoder, err := zstd.NewWriter(file)
		if err != nil {
			return err
		}
		compressor = encoder
	default:
		return write(file)
	}
	return closeAfter(write(compressor), compressor)
}

// followLinks returns the name that path leads to, which need not exist yet.
func followLinks(path string) string {
	for range maxLinks {
		target, err := os.Readlink(path)
		if err != nil || namesDescriptor(path) {
			break
		}
		if !filepath.IsAbs(target) {
			// Not filepath.Join, which would cancel ".." against a linked folder.
			dir, _ := filepath.Split(path)
			target = dir + target
		}
		path = target
	}
	return path
}

// namesDescriptor reports whether path stands for a file that is already open.
// Renaming over that file would cut it off from whoever opened it.
func namesDescriptor(path string) bool {
	return path == "/dev/stdout" || path == "/dev/stderr" ||
		strings.HasPrefix(path, "/dev/fd/") || strings.HasPrefix(path, "/proc/self/fd/")
}

func writeInPlace(path string, fill func(io.Writer) error) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return err
	}
	return closeAfter(fill(file), file)
}

func replace(path string, existing fs.FileInfo, fill func(io.Writer) error) error {
	dir, _ := filepath.Split(path)
	// Not os.CreateTemp, whose mode ignores the umask.
	temp, err := os.OpenFile(dir+".cooma-"+rand.Text()+".tmp", os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return fmt.Errorf("create %s: %w", path, errors.Unwrap(err))
	}
	if existing != nil {
		_ = temp.Chmod(existing.Mode().Perm()) // some file systems have no modes
	}
	if err = fill(&streamedFile{file: temp}); err == nil {
		err = temp.Sync()
	}
	if err = closeAfter(err, temp); err == nil {
		err = os.Rename(temp.Name(), path)
	}
	if err != nil {
		_ = os.Remove(temp.Name())
	}
	return err
}

const (
	cachedBytes  = 128 << 20 // a small file is likely to be read at once, so this much stays in the page cache
	evictionStep = 16 << 20
)

// streamedFile sends a large file to the disk while it is written, and takes it out of the page cache.
// The final sync then has little to wait for, and gigabytes of text do not push the store out of memory.
type streamedFile struct {
	file          *os.File
	size, evicted int64
}

func (f *streamedFile) Write(p []byte) (int, error) {
	n, err := f.file.Write(p)
	if f.size += int64(n); f.size >= max(f.evicted, cachedBytes)+evictionStep {
		evict(f.file, cachedBytes)
		f.evicted = f.size
	}
	return n, err
}

// closeAfter closes c, and returns err in preference to the error of closing.
func closeAfter(err error, c io.Closer) error {
	if closeErr := c.Close(); err == nil {
		return closeErr
	}
	return err
}
