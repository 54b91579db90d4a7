package text

import (
	"bufio"
	"compress/bzip2"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"regexp"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
)

// Source is one input file, opened as UTF-8 text.
type Source struct {
	Role                  Role
	Name                  string
	Compression, Encoding string
	Text                  *Window
	guesser               *encodingGuesser // nil when the encoding is marked or forced

	Warnings []string
	closers  []func()
}

// Opener opens a path. Tests supply one that needs no disk.
type Opener func(path string) (io.ReadCloser, error)

func OpenPath(path string) (io.ReadCloser, error) {
	if path == "-" {
		return io.NopCloser(os.Stdin), nil
	}
	return os.Open(path)
}

func NewSource(path string, r Role, encoding string) *Source {
	if path == "-" {
		path = "standard input"
	}
	return &Source{Role: r, Name: path, Encoding: encoding}
}

// Open readies the text.
func (s *Source) Open(ctx context.Context, open Opener, path string) error {
	file, err := open(path)
	if err != nil {
		return s.Locate(err)
	}
	// Closing the file is the only way to end a read that waits on a pipe.
	closeFile := func() { _ = file.Close() }
	stop := context.AfterFunc(ctx, closeFile)
	s.closers = append(s.closers, func() { stop() }, closeFile)

	content, err := s.decompress(bufio.NewReaderSize(file, chunkBytes))
	if err != nil {
		return s.Locate(err)
	}
	decoded, err := s.decode(content)
	if err != nil {
		return s.Locate(err)
	}
	s.Text = &Window{ctx: ctx, reader: decoded}
	s.Text.Extend()
	return nil
}

func (s *Source) Close() {
	for _, closer := range s.closers {
		closer()
	}
}

func (s *Source) Locate(err error) error { return Locate(err, s.Name, 0) }

func (s *Source) Warn(message string) {
	s.Warnings = append(s.Warnings, Printable(s.Name)+": "+message)
}

// peek returns the first bytes of r, or all of a shorter file.
func peek(r *bufio.Reader) (string, error) {
	start, err := r.Peek(1024)
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return string(start), err
}

var bzip2Magic = regexp.MustCompile("^BZh[1-9](1AY&SY|\x17rE8P|[1AY&S]*$)")

func (s *Source) decompress(raw *bufio.Reader) (*bufio.Reader, error) {
	start, err := peek(raw)
	if err != nil {
		return nil, err
	}
	var content io.Reader
	switch {
	case strings.HasPrefix(start, "\x1f\x8b"):
		s.Compression = "gzip"
		content, err = gzip.NewReader(raw)
	case strings.HasPrefix(start, "\x28\xb5\x2f\xfd"), strings.HasPrefix(start, "\x50\x2a\x4d\x18"):
		s.Compression = "zstd"
		content, err = s.openZstd(raw)
	case bzip2Magic.MatchString(start):
		s.Compression = "bzip2"
		content = bzip2.NewReader(raw)
	default:
		return raw, nil
	}
	if err != nil {
		return nil, damaged(err)
	}
	return bufio.NewReaderSize(archive{content}, chunkBytes), nil
}

func (s *Source) openZstd(raw io.Reader) (io.Reader, error) {
	decoder, err := zstd.NewReader(raw, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxZstdBytes))
	if err != nil {
		return nil, err
	}
	s.closers = append(s.closers, decoder.Close)
	return decoder, nil
}

// archive explains a decompressor's errors.
type archive struct{ io.Reader }

func (a archive) Read(p []byte) (int, error) {
	n, err := a.Reader.Read(p)
	if err != nil && !errors.Is(err, io.EOF) {
		err = damaged(err)
	}
	return n, err
}

func damaged(err error) error {
	return &Fault{Message: fmt.Sprintf("the archive is cut off or damaged (%v): fetch or compress it again", err), Cause: err}
}
