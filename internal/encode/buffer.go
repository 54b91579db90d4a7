package encode

import (
	"fmt"
	"io"
)

const bufferSize = 64 << 10

// buffer gathers text for a writer, and keeps its first error, so that callers check once a row.
type buffer struct {
	out   io.Writer
	limit int
	held  []byte
	err   error
}

// spill writes what is held once that reaches the limit.
func (b *buffer) spill() error {
	if len(b.held) < b.limit {
		return b.err
	}
	return b.flush()
}

func (b *buffer) flush() error {
	if b.err == nil && len(b.held) > 0 {
		_, b.err = b.out.Write(b.held)
	}
	b.held = b.held[:0]
	return b.err
}

func (b *buffer) add(texts ...string) {
	for _, text := range texts {
		b.held = append(b.held, text...)
	}
}

func (b *buffer) printf(format string, args ...any) { b.held = fmt.Appendf(b.held, format, args...) }
