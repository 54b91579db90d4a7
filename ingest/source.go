package ingest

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

// source is one input file, opened as UTF-8 text.
type source struct {
	role    role
	forced  Format
	text    *window
	report  FileReport
	guesser *encodingGuesser // nil when the encoding is marked or forced

	warnings []string
	closers  []func()
}

// opener opens a path. Tests supply one that needs no disk.
type opener func(path string) (io.ReadCloser, error)

func openPath(path string) (io.ReadCloser, error) {
	if path == "-" {
		return io.NopCloser(os.Stdin), nil
	}
	return os.Open(path)
}

func newSource(path string, r role, forced Format) *source {
	if path == "-" {
		path = "standard input"
	}
	return &source{role: r, forced: forced, report: FileReport{Name: path}}
}

// open readies the text and settles the layouts that announce themselves.
func (s *source) open(ctx context.Context, open opener, path string) error {
	file, err := open(path)
	if err != nil {
		return s.locate(err)
	}
	// Closing the file is the only way to end a read that waits on a pipe.
	closeFile := func() { _ = file.Close() }
	stop := context.AfterFunc(ctx, closeFile)
	s.closers = append(s.closers, func() { stop() }, closeFile)

	content, err := s.decompress(bufio.NewReaderSize(file, chunkBytes))
	if err != nil {
		return s.locate(err)
	}
	decoded, err := s.decode(content)
	if err != nil {
		return s.locate(err)
	}
	s.text = &window{ctx: ctx, reader: decoded}
	s.text.extend()
	return s.locate(s.sniffLayout())
}

func (s *source) close() {
	for _, closer := range s.closers {
		closer()
	}
}

func (s *source) locate(err error) error { return locate(err, s.report.Name, 0) }

func (s *source) warn(message string) {
	s.warnings = append(s.warnings, printable(s.report.Name)+": "+message)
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

func (s *source) decompress(raw *bufio.Reader) (*bufio.Reader, error) {
	start, err := peek(raw)
	if err != nil {
		return nil, err
	}
	var content io.Reader
	switch {
	case strings.HasPrefix(start, "\x1f\x8b"):
		s.report.Compression = "gzip"
		content, err = gzip.NewReader(raw)
	case strings.HasPrefix(start, "\x28\xb5\x2f\xfd"), strings.HasPrefix(start, "\x50\x2a\x4d\x18"):
		s.report.Compression = "zstd"
		content, err = s.openZstd(raw)
	case bzip2Magic.MatchString(start):
		s.report.Compression = "bzip2"
		content = bzip2.NewReader(raw)
	default:
		return raw, nil
	}
	if err != nil {
		return nil, damaged(err)
	}
	return bufio.NewReaderSize(archive{content}, chunkBytes), nil
}

func (s *source) openZstd(raw io.Reader) (io.Reader, error) {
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
	return &Error{Message: fmt.Sprintf("the archive is cut off or damaged (%v): fetch or compress it again", err), cause: err}
}
