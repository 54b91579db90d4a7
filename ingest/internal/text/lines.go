package text

import (
	"io"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Line is a line of text, or a row of a typed source, and its number from 1.
type Line struct {
	Text   string
	Number int
	// Values are the cells of a typed row, and nil for text. Text then shows their starts, with tabs between
	// them, and serves only for messages and for comparing rows.
	Values []string

	unquoted bool
}

// Split walks the line's cells. Those of a typed row are its values. Only a lone value is parted, and
// not at a tab: that is for CSV which was pasted into one column of a sheet.
func (l *Line) Split(separator byte) Cells {
	switch {
	case l.Values == nil:
		return Cells{Rest: l.Text, Separator: separator, unquoted: l.unquoted}
	case len(l.Values) == 1 && separator != '\t':
		return Cells{Rest: l.Values[0], Separator: separator}
	}
	return Cells{Separator: '\t', values: l.Values}
}

// IsOrnament reports whether the line belongs to a printed table, and is no row of it.
func (l *Line) IsOrnament() bool { return l.Values == nil && IsOrnament(l.Text) }

func (l *Line) bytes() int {
	if l.Values == nil {
		return len(l.Text)
	}
	total := len(l.Values)
	for _, value := range l.Values {
		total += len(value)
	}
	return total
}

// LineReader yields the lines that are neither blank nor comments.
type LineReader struct {
	Text *Window // nil to yield only the replay
	Skip int     // lines to pass over at the top
	Mark byte    // begins a comment, as # does

	Comment  string // the last one above the first line, which may be a header
	Comments int    // passed so far, below Skip
	Err      error

	replay    []Line // all that detection has seen, from the first line on
	recording bool
	started   bool // a line has been yielded
	number    int  // of the last line taken from Text
}

// Next returns the next line that is neither blank nor a comment.
func (r *LineReader) Next() (Line, bool) {
	for {
		l, ok := r.nextRaw()
		if !ok {
			return Line{}, false
		}
		trimmed := Trim(l.Text)
		comment := trimmed != "" && r.isComment(&l, trimmed)
		wanted := trimmed != "" && !comment && l.Number > r.Skip
		if comment && l.Number > r.Skip {
			if r.Comments++; !r.started {
				r.Comment = trimmed[1:]
			}
		}
		if r.started = r.started || wanted; r.started && r.recording {
			r.replay = append(r.replay, l)
		}
		if wanted {
			return l, true
		}
		if r.recording && len(r.replay) > maxSampledLines {
			return Line{}, false
		}
	}
}

func (r *LineReader) isComment(l *Line, trimmed string) bool {
	switch {
	case r.Mark != 0 && trimmed[0] == r.Mark:
		return true
	case l.Values != nil:
		return !r.started && r.Text.rows.isRemark(*l)
	}
	return trimmed[0] == '#' && l.Text[0] != '\t' || !r.started && isPercentComment(trimmed)
}

// nextRaw returns the next line, whatever it holds.
func (r *LineReader) nextRaw() (Line, bool) {
	if len(r.replay) > 0 && !r.recording {
		first := r.replay[0]
		r.replay = r.replay[1:]
		return first, true
	}
	if r.Text == nil {
		return Line{}, false
	}
	if rows := r.Text.rows; rows != nil {
		l, ok := rows.read()
		if ok {
			r.number = l.Number
		} else {
			r.Err = Locate(rows.failure(), "", r.number+1)
		}
		return l, ok
	}
	text, ok := r.cutLine()
	return Line{Text: text, Number: r.number, unquoted: r.unquoted()}, ok
}

func (r *LineReader) unquoted() bool { return r.Text.source != nil && r.Text.source.Unquoted }

// isPercentComment knows the lines that head KONECT's files.
func isPercentComment(text string) bool {
	return text[0] == '%' && (len(text) == 1 || text[1] == ' ' || text[1] == '%')
}

// cutLine returns the next line, ended by LF, CRLF, CR or the end of the file.
func (r *LineReader) cutLine() (string, bool) {
	w, end := r.Text, 0
	for r.Err == nil {
		end += lineEnd(w.Rest[end:])
		switch {
		case end > MaxLineBytes:
			r.Err = Errorf(r.number+1, "line-too-long",
				"the line is longer than the limit of %d MiB: split it into several rows", MaxLineBytes>>20)
		case end > 4*MaxNameBytes && !strings.ContainsAny(w.Rest[:4*MaxNameBytes], separatorMarks):
			r.Err = Errorf(r.number+1, "name-too-long",
				"a name is longer than the limit of %d KiB: is this the right file?", MaxNameBytes>>10)
		case end+1 >= len(w.Rest) && w.Extend(): // one byte past the end tells CR from CRLF
		case end < len(w.Rest) || (end > 0 && w.Failure() == nil):
			text, after := w.Rest[:end], min(end+1, len(w.Rest))
			if strings.HasPrefix(w.Rest[end:], "\r\n") {
				after++
			}
			w.Rest = w.Rest[after:]
			r.number++
			return text, true
		default:
			r.Err = Locate(w.Failure(), "", r.number+1)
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
	size, above := 0, 0
	r.recording = true
	for len(lines) < SampleLines && size < MaxLineBytes/2 && (size < sampleBytes || len(lines) < MinSampleLines) {
		l, ok := r.Next()
		if !ok {
			break
		}
		if len(lines) == 0 {
			above = r.Comments
		}
		lines, size = append(lines, l), size+l.bytes()
	}
	r.recording, r.Comments = false, above
	return lines
}

// SampleUpTo adds lines to the sample, until it has taken so many more or the file ends.
func (r *LineReader) SampleUpTo(more int) {
	comments := r.Comments
	for r.recording = true; more > 0; more-- {
		if _, ok := r.Next(); !ok {
			break
		}
	}
	r.recording, r.Comments = false, comments
}

// Buffered counts the sampled lines that are yet to be read again.
func (r *LineReader) Buffered() int { return len(r.replay) }

// Replay returns a reader of the sample alone.
func (r *LineReader) Replay() *LineReader {
	return &LineReader{replay: r.replay, started: true, Mark: r.Mark}
}

// SampledAll reports whether the sample is the whole file.
func (r *LineReader) SampledAll() bool {
	if r.Text != nil && r.Text.rows != nil {
		return r.Text.rows.err != nil && len(r.Text.rows.queue) == 0
	}
	return r.Text == nil || Trim(r.Text.Rest) == "" && r.Text.err != nil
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

// FirstLines returns up to limit lines from the start of a text, whatever they hold.
func FirstLines(start string, limit int) (lines []Line) {
	r := LineReader{Text: &Window{Rest: start, err: io.EOF}}
	for l, ok := r.nextRaw(); ok && len(lines) < limit; l, ok = r.nextRaw() {
		lines = append(lines, l)
	}
	return lines
}
