package text

import (
	"bufio"
	"bytes"
	"cmp"
	"compress/bzip2"
	"errors"
	"io"
	"regexp"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
)

var bzip2Magic = regexp.MustCompile("^BZh[1-9](1AY&SY|\x17rE8P|[1AY&S]*$)")

// isZstd knows a frame, and the sixteen kinds of skippable frame that may stand before it.
func isZstd(start string) bool {
	return strings.HasPrefix(start, "\x28\xb5\x2f\xfd") ||
		len(start) >= 4 && start[0]>>4 == 5 && start[1:4] == "\x2a\x4d\x18"
}

// decompress returns the content of a compressed file, and any other file as it is.
func (s *Source) decompress(raw *bufio.Reader) (*bufio.Reader, error) {
	start, err := Peek(raw)
	if err != nil {
		return nil, err
	}
	var open func() (io.ReadCloser, error)
	switch {
	case strings.HasPrefix(start, "\x1f\x8b"):
		s.Compression, open = "gzip", func() (io.ReadCloser, error) { return openGzip(raw) }
	case isZstd(start):
		s.Compression, open = "zstd", func() (io.ReadCloser, error) { return openZstd(raw) }
	case bzip2Magic.MatchString(start):
		s.Compression, open = "bzip2", func() (io.ReadCloser, error) { return io.NopCloser(bzip2.NewReader(raw)), nil }
	default:
		return raw, nil
	}
	content, err := open()
	if err != nil {
		return nil, explainArchive(err)
	}
	return s.Ahead(content), nil
}

// Ahead has content unpacked on a core of its own, and closed at the end.
func (s *Source) Ahead(content io.ReadCloser) *bufio.Reader {
	ahead := readAhead(content)
	s.closers = append(s.closers, ahead.stop)
	return bufio.NewReader(ahead)
}

func openZstd(raw io.Reader) (io.ReadCloser, error) {
	decoder, err := zstd.NewReader(raw, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxZstdBytes))
	if err != nil {
		return nil, err
	}
	return decoder.IOReadCloser(), nil
}

func explainArchive(err error) error {
	switch {
	case IsExplained(err) || errors.Is(err, io.EOF):
		return err
	case errors.Is(err, zstd.ErrWindowSizeExceeded) || errors.Is(err, zstd.ErrDecoderSizeExceeded):
		return Errorf(0, "zstd-window", "its zstd window is over the limit of %d MiB: "+
			"pipe it from zstd -dc --long=31, or compress it without --long", maxZstdBytes>>20)
	}
	return Errorf(0, "damaged-archive", "the archive is cut off or damaged (%w): fetch or compress it again", err)
}

// gzipMembers reads the members of a gzip file in turn, so as to judge how the file ends.
type gzipMembers struct {
	*gzip.Reader
	raw     *bufio.Reader
	hasData bool // the member being read
}

func openGzip(raw *bufio.Reader) (io.ReadCloser, error) {
	m := &gzipMembers{Reader: new(gzip.Reader), raw: bufio.NewReaderSize(raw, chunkBytes)}
	return m, m.begin()
}

func (m *gzipMembers) begin() error {
	err := m.Reset(m.raw)
	m.Multistream(false)
	if m.hasData = false; errors.Is(err, io.EOF) {
		return io.ErrUnexpectedEOF
	}
	return err
}

func (m *gzipMembers) Read(p []byte) (int, error) {
	n, err := m.Reader.Read(p)
	if m.hasData = m.hasData || n > 0; !errors.Is(err, io.EOF) {
		return n, err
	}
	// Tapes and some servers pad a file with zeros.
	next, err := m.raw.ReadByte()
	for err == nil && next == 0 {
		next, err = m.raw.ReadByte()
	}
	switch {
	case err == nil:
		return n, cmp.Or(m.raw.UnreadByte(), m.begin())
	case errors.Is(err, io.EOF) && m.hasData && bytes.HasPrefix(m.Extra, []byte("BC\x02\x00")):
		// BGZF is many small members, so a cut may fall between two. An empty one marks the true end.
		return n, Errorf(0, "damaged-archive", "the BGZF archive lacks its end block, so it seems cut off: "+
			"fetch or compress it again, or pipe it from zcat if it is whole")
	}
	return n, err
}
