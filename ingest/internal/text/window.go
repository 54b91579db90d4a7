package text

import (
	"errors"
	"io"
	"unsafe"
)

const chunkBytes = 64 << 10

// Window shows a stream as strings, so that cells are substrings and cost no allocation.
type Window struct {
	source *Source // nil for text that is all in Rest
	reader io.Reader
	Rest   string // read but not yet consumed
	err    error  // what ended the stream
	// rows, if not nil, stand in for the stream. Rest is then at most a preview of them.
	rows *typedRows
}

// Extend lengthens rest and reports whether it could. It doubles a long rest,
// so that rescanning it stays linear.
func (w *Window) Extend() bool {
	if w.err != nil {
		return false
	}
	kept := len(w.Rest)
	buffer := make([]byte, kept+max(chunkBytes, min(kept, MaxLineBytes-kept)))
	filled := w.fill(buffer, copy(buffer, w.Rest))
	w.Rest = unsafe.String(&buffer[0], filled) //nolint:gosec // The buffer is never written again.
	return filled > kept
}

// fill reads into the rest of a buffer, and returns how much of it is then full.
func (w *Window) fill(buffer []byte, filled int) int {
	for filled < len(buffer) && w.err == nil {
		if w.err = w.source.ctx.Err(); w.err == nil {
			var n int
			n, w.err = w.reader.Read(buffer[filled:])
			filled += n
		}
	}
	w.source.report()
	return filled
}

// Failure returns the error that ended the stream early, if any did.
func (w *Window) Failure() error {
	if errors.Is(w.err, io.EOF) {
		return nil
	}
	return w.err
}

// Read consumes the window as a plain stream.
func (w *Window) Read(p []byte) (int, error) {
	if w.Rest == "" && !w.Extend() {
		return 0, w.err
	}
	n := copy(p, w.Rest)
	w.Rest = w.Rest[n:]
	return n, nil
}
