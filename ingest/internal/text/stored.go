package text

import (
	"bytes"
	"errors"
	"io"
	"os"
	"sync/atomic"

	"github.com/cooma/cooma/internal/diagnostic"
)

// heldBytes of a pipe stay in memory. A longer one goes to disk.
const heldBytes = 4 << 20

// Stored returns the content, of which nothing may have been read yet, for a format that is read from its end.
func (s *Source) Stored(content io.Reader) (*io.SectionReader, error) {
	if s.onDisk != nil && s.Compression == "" {
		return io.NewSectionReader(counterAt{s.onDisk, &s.consumed}, 0, s.size), nil
	}
	var start bytes.Buffer
	if size, err := io.CopyN(&start, content, heldBytes); errors.Is(err, io.EOF) {
		return io.NewSectionReader(bytes.NewReader(start.Bytes()), 0, size), nil
	} else if err != nil {
		return nil, err
	}
	spool, err := os.CreateTemp("", "cooma-")
	if err != nil {
		return nil, noSpool(err)
	}
	// With no name it cannot outlive the process. Windows removes only what is closed.
	named := os.Remove(spool.Name()) != nil
	s.closers = append(s.closers, func() {
		if _ = spool.Close(); named {
			_ = os.Remove(spool.Name())
		}
	})
	size := int64(0)
	for rest := io.MultiReader(&start, content); ; {
		n, err := io.CopyN(spool, rest, heldBytes)
		if size += n; errors.Is(err, io.EOF) {
			return io.NewSectionReader(spool, 0, size), nil
		} else if err != nil {
			return nil, noSpool(err)
		}
		if err := s.CheckMemory(size); err != nil {
			return nil, err
		}
	}
}

func noSpool(err error) error {
	if IsExplained(err) {
		return err
	}
	d := diagnostic.Errorf("no-temporary-file", "this format is read from its end, and a copy of the stream "+
		"could not be made (%s): name a plain file, or set TMPDIR", diagnostic.Printable(err.Error()))
	d.Cause = err
	return d
}

type counterAt struct {
	io.ReaderAt
	total *atomic.Int64
}

func (c counterAt) ReadAt(p []byte, offset int64) (int, error) {
	n, err := c.ReaderAt.ReadAt(p, offset)
	c.total.Add(int64(n))
	return n, err
}
