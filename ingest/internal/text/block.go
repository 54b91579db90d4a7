package text

import (
	"io"
	"strings"
	"unsafe"
)

// BlockBytes is the size of a buffer for [LineReader.NextBlock].
const BlockBytes = 256 << 10

// NextBlock reads whole lines into the buffer, and returns a reader of them that another goroutine may use.
// What that reader yields is valid until the buffer is used again.
//
// A block ends with LF and holds no quote, so no row runs past its end. NextBlock returns
// nil where the lines ahead allow no such block, or are the last or faulty: Next must read those.
func (r *LineReader) NextBlock(buffer []byte) *LineReader {
	w := r.Text
	if w == nil || r.Err != nil || len(r.replay) > 0 || !r.started || len(w.Rest) > len(buffer) {
		return nil
	}
	filled := w.fill(buffer, copy(buffer, w.Rest))
	all := unsafe.String(&buffer[0], filled) //nolint:gosec // The caller knows how long the text lasts.
	block, _, _ := strings.Cut(all, `"`)
	block = block[:strings.LastIndexByte(block, '\n')+1]
	if w.Rest = strings.Clone(all[len(block):]); block == "" {
		return nil
	}
	lines := NewBlock(block, r.number)
	lines.Mark = r.Mark
	r.number += strings.Count(block, "\n")
	if returns := strings.Count(block, "\r"); returns > 0 {
		r.number += returns - strings.Count(block, "\r\n")
	}
	return lines
}

// NewBlock returns a reader of whole lines that have so many above them.
func NewBlock(block string, above int) *LineReader {
	return &LineReader{Text: &Window{Rest: block, err: io.EOF}, started: true, number: above}
}

// Number returns that of the last line read.
func (r *LineReader) Number() int { return r.number }

// Skim lets a quicker reader take whole lines from the start of what is left of a block.
func (r *LineReader) Skim(take func(rest string) (bytes, lines int)) {
	bytes, lines := take(r.Text.Rest)
	r.Text.Rest, r.number = r.Text.Rest[bytes:], r.number+lines
}
