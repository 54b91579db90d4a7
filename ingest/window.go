package ingest

import (
	"context"
	"errors"
	"io"
	"unsafe"
)

const chunkBytes = 64 << 10

// window shows a stream as strings, so that cells are substrings and cost no allocation.
type window struct {
	ctx    context.Context
	reader io.Reader
	rest   string // read but not yet consumed
	err    error  // what ended the stream
}

// extend lengthens rest and reports whether it could. It doubles a long rest,
// so that rescanning it stays linear.
func (w *window) extend() bool {
	if w.err != nil {
		return false
	}
	kept := len(w.rest)
	buffer := make([]byte, kept+max(chunkBytes, min(kept, maxLineBytes-kept)))
	filled := copy(buffer, w.rest)
	for filled < len(buffer) && w.err == nil {
		if w.err = w.ctx.Err(); w.err == nil {
			var n int
			n, w.err = w.reader.Read(buffer[filled:])
			filled += n
		}
	}
	w.rest = unsafe.String(&buffer[0], filled) //nolint:gosec // The buffer is never written again.
	return filled > kept
}

// failure returns the error that ended the stream early, if any did.
func (w *window) failure() error {
	if errors.Is(w.err, io.EOF) {
		return nil
	}
	return w.err
}

// Read consumes the window as a plain stream.
func (w *window) Read(p []byte) (int, error) {
	if w.rest == "" && !w.extend() {
		return 0, w.err
	}
	n := copy(p, w.rest)
	w.rest = w.rest[n:]
	return n, nil
}
