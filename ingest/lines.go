package ingest

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

type line struct {
	text   string
	number int
}

// lineReader yields the lines that are neither blank nor comments.
type lineReader struct {
	text   *window // nil to yield only the replay
	replay []line  // lines that detection has seen
	number int
	skip   int

	started bool   // a line has been yielded
	comment string // the last one above the first line, which may be a header
	err     error
}

func (r *lineReader) next() (line, bool) {
	if len(r.replay) > 0 {
		first := r.replay[0]
		r.replay = r.replay[1:]
		return first, true
	}
	for r.text != nil {
		text, ok := r.nextRaw()
		if !ok {
			break
		}
		switch trimmed := trim(text); {
		case trimmed == "" || r.number <= r.skip:
		case trimmed[0] == '#' && text[0] != '\t', !r.started && isPercentComment(trimmed):
			if !r.started {
				r.comment = trimmed[1:]
			}
		default:
			r.started = true
			return line{text, r.number}, true
		}
	}
	return line{}, false
}

// isPercentComment knows the lines that head KONECT's files.
func isPercentComment(text string) bool {
	return text[0] == '%' && (len(text) == 1 || text[1] == ' ' || text[1] == '%')
}

// nextRaw returns the next line, ended by LF, CRLF, CR or the end of the file.
func (r *lineReader) nextRaw() (string, bool) {
	w, end := r.text, 0
	for r.err == nil {
		end += lineEnd(w.rest[end:])
		switch {
		case end > maxLineBytes:
			r.err = errorAt(r.number+1, "the line is longer than the limit of %d MiB: split it into several rows", maxLineBytes>>20)
		case end > 4*maxNameBytes && !strings.ContainsAny(w.rest[end-2*maxNameBytes:end], separatorMarks):
			r.err = errorAt(r.number+1, "a name is longer than the limit of %d KiB: is this the right file?", maxNameBytes>>10)
		case end+1 >= len(w.rest) && w.extend(): // one byte past the end tells CR from CRLF
		case end < len(w.rest) || (end > 0 && w.failure() == nil):
			text, after := w.rest[:end], min(end+1, len(w.rest))
			if strings.HasPrefix(w.rest[end:], "\r\n") {
				after++
			}
			w.rest = w.rest[after:]
			r.number++
			return text, true
		default:
			r.err = locate(w.failure(), "", r.number+1)
			return "", false
		}
	}
	return "", false
}

func lineEnd(text string) int {
	for i := range len(text) {
		if b := text[i]; b <= '\r' && (b == '\n' || b == '\r') {
			return i
		}
	}
	return len(text)
}

// sample reads the first lines for detection, and leaves them to be read again.
func (r *lineReader) sample() []line {
	var lines []line
	size := 0
	for len(lines) < sampleLines && size < maxLineBytes/2 && (size < sampleBytes || len(lines) < minSampleLines) {
		l, ok := r.next()
		if !ok {
			break
		}
		lines, size = append(lines, l), size+len(l.text)
	}
	r.replay = lines
	return lines
}

// trim drops white space, and the invisible marks that joined files and DOS leave behind.
func trim(text string) string {
	if text == "" || (isVisibleASCII(text[0]) && isVisibleASCII(text[len(text)-1])) {
		return text
	}
	return strings.TrimFunc(text, func(r rune) bool {
		return unicode.IsSpace(r) || r == '\ufeff' || r == '\u200b' || r == '\x1a'
	})
}

func isVisibleASCII(b byte) bool { return b > ' ' && b < utf8.RuneSelf }
