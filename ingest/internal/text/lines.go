package text

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

type Line struct {
	Text   string
	Number int
}

// LineReader yields the lines that are neither blank nor comments.
type LineReader struct {
	Text   *Window // nil to yield only the replay
	Replay []Line  // lines that detection has seen
	Number int
	Skip   int

	started bool   // a line has been yielded
	Comment string // the last one above the first line, which may be a header
	Err     error
}

func (r *LineReader) Next() (Line, bool) {
	if len(r.Replay) > 0 {
		first := r.Replay[0]
		r.Replay = r.Replay[1:]
		return first, true
	}
	for r.Text != nil {
		text, ok := r.NextRaw()
		if !ok {
			break
		}
		switch trimmed := Trim(text); {
		case trimmed == "" || r.Number <= r.Skip:
		case trimmed[0] == '#' && text[0] != '\t', !r.started && isPercentComment(trimmed):
			if !r.started {
				r.Comment = trimmed[1:]
			}
		default:
			r.started = true
			return Line{text, r.Number}, true
		}
	}
	return Line{}, false
}

// isPercentComment knows the lines that head KONECT's files.
func isPercentComment(text string) bool {
	return text[0] == '%' && (len(text) == 1 || text[1] == ' ' || text[1] == '%')
}

// NextRaw returns the next line, ended by LF, CRLF, CR or the end of the file.
func (r *LineReader) NextRaw() (string, bool) {
	w, end := r.Text, 0
	for r.Err == nil {
		end += lineEnd(w.Rest[end:])
		switch {
		case end > MaxLineBytes:
			r.Err = ErrorAt(r.Number+1, "the line is longer than the limit of %d MiB: split it into several rows", MaxLineBytes>>20)
		case end > 4*MaxNameBytes && !strings.ContainsAny(w.Rest[end-2*MaxNameBytes:end], separatorMarks):
			r.Err = ErrorAt(r.Number+1, "a name is longer than the limit of %d KiB: is this the right file?", MaxNameBytes>>10)
		case end+1 >= len(w.Rest) && w.Extend(): // one byte past the end tells CR from CRLF
		case end < len(w.Rest) || (end > 0 && w.Failure() == nil):
			text, after := w.Rest[:end], min(end+1, len(w.Rest))
			if strings.HasPrefix(w.Rest[end:], "\r\n") {
				after++
			}
			w.Rest = w.Rest[after:]
			r.Number++
			return text, true
		default:
			r.Err = Locate(w.Failure(), "", r.Number+1)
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

// Sample reads the first lines for detection, and leaves them to be read again.
func (r *LineReader) Sample() []Line {
	var lines []Line
	size := 0
	for len(lines) < SampleLines && size < MaxLineBytes/2 && (size < sampleBytes || len(lines) < MinSampleLines) {
		l, ok := r.Next()
		if !ok {
			break
		}
		lines, size = append(lines, l), size+len(l.Text)
	}
	r.Replay = lines
	return lines
}

// Trim drops white space, and the invisible marks that joined files and DOS leave behind.
func Trim(text string) string {
	if text == "" || (isVisibleASCII(text[0]) && isVisibleASCII(text[len(text)-1])) {
		return text
	}
	return strings.TrimFunc(text, func(r rune) bool {
		return unicode.IsSpace(r) || r == '\ufeff' || r == '\u200b' || r == '\x1a'
	})
}

func isVisibleASCII(b byte) bool { return b > ' ' && b < utf8.RuneSelf }
