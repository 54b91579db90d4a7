package text

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"io"
	"os"
	"strings"
	"sync/atomic"

	"github.com/cooma/cooma/internal/diagnostic"
)

// Source is one input file, opened as UTF-8 text.
type Source struct {
	Role                  Role
	Name                  string
	Compression, Encoding string
	Text                  *Window
	Typed                 *Typed           // nil for plain text
	guesser               *encodingGuesser // nil when the encoding is marked or forced

	Sheet string // of a workbook: the one asked for, and then the one read
	Inner string // the name of the file within a zip archive

	// Unquoted says that the format knows no quotes, so that they are ordinary characters.
	Unquoted bool
	// Verbatim keeps the texts of a Parquet file as they are stored, where Clean would change them.
	Verbatim bool

	Diagnostics []*diagnostic.Diagnostic
	Omissions   []Omission
	caveats     []diagnostic.Text

	ctx      context.Context
	watcher  func(done, total int64)
	onDisk   *os.File // nil for a pipe
	size     int64    // as stored; 0 for a pipe
	consumed atomic.Int64
	closers  []func()
}

// Opener opens a path. Tests supply one that needs no disk.
type Opener func(path string) (io.ReadCloser, error)

// OpenPath is the Opener of files and of standard input.
func OpenPath(path string) (io.ReadCloser, error) {
	if path == "-" {
		return io.NopCloser(os.Stdin), nil
	}
	return os.Open(path)
}

// NewSource returns a Source that is yet to be opened. The encoding may be empty.
func NewSource(path string, r Role, encoding string) *Source {
	if path == "-" {
		path = "standard input"
	}
	return &Source{Role: r, Name: path, Encoding: encoding}
}

// Unpack opens the file, and returns its content: decompressed, and yet to be decoded.
func (s *Source) Unpack(ctx context.Context, open Opener, path string) (*bufio.Reader, error) {
	file, err := open(path)
	if err != nil {
		return nil, err
	}
	// Closing the file is the only way to end a read that waits on a pipe.
	closeFile := func() { _ = file.Close() }
	stop := context.AfterFunc(ctx, closeFile)
	s.ctx, s.closers = ctx, append(s.closers, func() { stop() }, closeFile)

	if onDisk, ok := file.(*os.File); ok {
		if info, err := onDisk.Stat(); err == nil && info.Mode().IsRegular() {
			s.onDisk, s.size = onDisk, info.Size()
		}
	}
	return s.decompress(bufio.NewReader(counter{file, &s.consumed}))
}

// SetText makes UTF-8 the text of the source.
func (s *Source) SetText(content io.Reader) {
	s.Encoding = cmp.Or(s.Encoding, UTF8)
	s.Text = &Window{source: s, reader: content}
	s.Text.Extend()
}

// Close releases the file.
func (s *Source) Close() {
	for _, closer := range s.closers {
		closer()
	}
}

// Watch has report called, by whoever reads the file, with the bytes of it that are read and their total.
func (s *Source) Watch(report func(done, total int64)) {
	s.watcher = report
	s.report()
}

func (s *Source) report() {
	if done := s.consumed.Load(); s.watcher != nil {
		s.watcher(min(done, cmp.Or(s.size, done)), s.size)
	}
}

// ReportProgress is for a reader that does not use Text. It fails once the reading is cancelled.
func (s *Source) ReportProgress() error {
	s.report()
	return s.ctx.Err()
}

// HasSuffix reports whether the file's name ends so, but for letter case, a compressor's suffix and ".txt".
func (s *Source) HasSuffix(suffix string) bool {
	name := strings.ToLower(cmp.Or(s.Inner, s.Name))
	for _, outer := range []string{".gz", ".bgz", ".zst", ".bz2", ".txt"} {
		name = strings.TrimSuffix(name, outer)
	}
	return strings.HasSuffix(name, suffix)
}

type counter struct {
	io.Reader
	total *atomic.Int64
}

func (c counter) Read(p []byte) (int, error) {
	n, err := c.Reader.Read(p)
	c.total.Add(int64(n))
	return n, err
}

// Peek returns the first bytes of r, or all of a shorter file.
func Peek(r *bufio.Reader) (string, error) {
	start, err := r.Peek(1024)
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return string(start), err
}
