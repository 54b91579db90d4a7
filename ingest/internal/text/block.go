package text

import (
	"io"
	"strings"
	"unsafe"
)

// BlockBytes is the size of a buffer for [LineReader.NextBlock].
const BlockBytes = 256 << 10

// NextBlock reads whole rows, and returns a reader of them that another goroutine may use.
// What that reader yields is valid until the buffer is used again.
//
// A block of text ends with LF, and no quoted cell runs past its end. NextBlock returns nil
// where the lines ahead allow no such block, or are the last or faulty: Next must read those.
func (r *LineReader) NextBlock(buffer []byte, separator byte) *LineReader {
	w := r.Text
	switch {
	case w == nil || r.Err != nil || len(r.replay) > 0 || !r.started:
		return nil
	case w.rows != nil:
		return r.nextRows()
	case len(w.Rest) > len(buffer):
		return nil
	}
	filled := w.fill(buffer, copy(buffer, w.Rest))
	all := unsafe.String(&buffer[0], filled) //nolint:gosec // The caller knows how long the text lasts.
	block := all
	if !r.unquoted() {
		block = all[:closedQuotes(all, separator)]
	}
	block = block[:strings.LastIndexByte(block, '\n')+1]
	if w.Rest = strings.Clone(all[len(block):]); block == "" {
		return nil
	}
	rest := &Window{source: w.source, Rest: block, err: io.EOF}
	lines := &LineReader{Text: rest, Mark: r.Mark, started: true, number: r.number}
	r.number += strings.Count(block, "\n")
	if returns := strings.Count(block, "\r"); returns > 0 {
		r.number += returns - strings.Count(block, "\r\n")
	}
	return lines
}

// closedQuotes returns the length of a start of the text in which no line ends within a quoted cell. That holds while
// the quotes of each line come in pairs, of which the second cannot begin a cell.
func closedQuotes(text string, separator byte) int {
	open := -1
	for at := strings.IndexByte(text, '"'); at >= 0 && at < len(text); at++ {
		switch b := text[at]; {
		case b > '"':
		case b == '"' && open < 0:
			open = at
		case open < 0:
		case b == '\n' || b == '\r' || b == '"' && (text[at-1] == separator || text[at-1] <= ' '):
			return open
		case b == '"':
			open = -1
		}
	}
	if open >= 0 {
		return open
	}
	return len(text)
}

func (r *LineReader) nextRows() *LineReader {
	var rows []Line
	above := r.number
	for size := 0; size < BlockBytes/4; {
		l, ok := r.nextRaw()
		if !ok {
			break
		}
		rows, size = append(rows, l), size+1+l.bytes()
	}
	if rows == nil {
		return nil
	}
	block := BlockOfRows(rows, above)
	block.Mark = r.Mark
	return block
}

// BlockOfRows returns a reader of typed rows that have so many above them.
func BlockOfRows(rows []Line, above int) *LineReader {
	return &LineReader{replay: rows, started: true, number: above}
}

// Number returns that of the last line read.
func (r *LineReader) Number() int { return r.number }

// Skim lets a quicker reader take whole lines from the start of what is left of a block of text.
func (r *LineReader) Skim(take func(rest string) (bytes, lines int)) {
	if r.Text != nil {
		bytes, lines := take(r.Text.Rest)
		r.Text.Rest, r.number = r.Text.Rest[bytes:], r.number+lines
	}
}
