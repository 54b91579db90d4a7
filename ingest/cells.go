package ingest

import "strings"

// cells walks the cells of one row without allocating. It stands in for
// encoding/csv, which knows no runs of spaces and cannot stream a 50 MB row.
type cells struct {
	rest      string
	separator byte // a space stands for any run of spaces and tabs; 0 for none
	// pythonic admits 'single quotes' and backslash escapes, as in a printed list.
	pythonic bool

	done     bool
	unclosed bool // a cell opened a quote that the text does not close
}

func (c *cells) isBlank(b byte) bool { return b == ' ' || (b == '\t' && c.separator != '\t') }

func (c *cells) skipBlanks(text string) string {
	for text != "" && c.isBlank(text[0]) {
		text = text[1:]
	}
	return text
}

func (c *cells) next() (string, bool) {
	c.rest = c.skipBlanks(c.rest)
	if c.done || (c.rest == "" && c.separator == ' ') {
		return "", false
	}
	if c.rest != "" && (c.rest[0] == '"' || (c.pythonic && c.rest[0] == '\'')) {
		if cell, ok := c.quoted(); ok {
			return cell, true
		}
	}
	end := 0
	for end < len(c.rest) && c.rest[end] != c.separator && (c.rest[end] != '\t' || c.separator != ' ') {
		end++
	}
	cell := c.rest[:end]
	c.resume(c.rest[end:])
	return trim(cell), true
}

// resume goes on at text, which is empty or begins with a separator.
func (c *cells) resume(text string) {
	if c.done = text == ""; !c.done {
		text = text[1:]
	}
	c.rest = text
}

// quoted reads a cell in quotes. It declines one, such as `"Big" Al`, that goes on after them.
func (c *cells) quoted() (string, bool) {
	quote := c.rest[:1]
	end := closingQuote(c.rest, c.pythonic)
	if end < 0 || !c.endsCell(c.rest[end+1:]) {
		// R and Python write \" for a quote within quotes.
		escapedEnd := closingQuote(c.rest, true)
		if escapedEnd < 0 || !c.endsCell(c.rest[escapedEnd+1:]) {
			c.unclosed = c.unclosed || end < 0
			return "", false
		}
		return c.takeQuoted(escapedEnd, `\`+quote), true
	}
	if c.pythonic {
		return c.takeQuoted(end, `\`+quote), true
	}
	return c.takeQuoted(end, `""`), true
}

func (c *cells) takeQuoted(end int, escapedQuote string) string {
	cell := strings.ReplaceAll(c.rest[1:end], escapedQuote, c.rest[:1])
	after := c.rest[end+1:]
	if c.separator != ' ' {
		after = c.skipBlanks(after)
	}
	c.resume(after)
	return trim(cell)
}

func (c *cells) endsCell(after string) bool {
	visible := c.skipBlanks(after)
	return visible == "" || visible[0] == c.separator || (c.separator == ' ' && len(visible) < len(after))
}

// closingQuote finds the partner of the quote that begins text, or returns -1.
func closingQuote(text string, backslashes bool) int {
	for i := 1; i < len(text); i++ {
		switch {
		case backslashes && text[i] == '\\':
			i++
		case text[i] != text[0]:
		case !backslashes && i+1 < len(text) && text[i+1] == text[0]:
			i++
		default:
			return i
		}
	}
	return -1
}

// take returns up to limit cells, less the empty ones at the end.
func (c *cells) take(limit int) []string {
	taken := make([]string, 0, min(limit, 4))
	width := 0
	for len(taken) < limit {
		cell, ok := c.next()
		if !ok {
			break
		}
		if taken = append(taken, cell); cell != "" {
			width = len(taken)
		}
	}
	return taken[:width]
}

// rowReader yields the lines that hold a cell, joining those that a quoted cell spans.
type rowReader struct {
	lines     *lineReader
	separator byte
	err       error
}

func (r *rowReader) next() (line, bool) {
	for r.err == nil {
		l, ok := r.lines.next()
		if !ok {
			r.err = r.lines.err
			break
		}
		if strings.IndexByte(l.text, '"') >= 0 && r.endsInQuotes(l.text) {
			l = r.join(l)
		}
		if r.err == nil && r.holdsCell(l.text) {
			return l, true
		}
	}
	return line{}, false
}

func (r *rowReader) holdsCell(text string) bool {
	if b := text[0]; isVisibleASCII(b) && b != r.separator && b != '"' {
		return true
	}
	c := cells{rest: text, separator: r.separator}
	for cell, ok := c.next(); ok; cell, ok = c.next() {
		if cell != "" {
			return true
		}
	}
	return false
}

func (r *rowReader) endsInQuotes(text string) bool {
	c := cells{rest: text, separator: r.separator}
	for !c.unclosed {
		if _, ok := c.next(); !ok {
			return false
		}
	}
	return true
}

func (r *rowReader) join(first line) line {
	var joined strings.Builder
	joined.WriteString(first.text)
	for range maxCellLines {
		l, ok := r.lines.next()
		if !ok || joined.Len()+len(l.text) > maxLineBytes {
			break
		}
		joined.WriteString("\n" + l.text)
		if closingQuote(`"`+l.text, false) < 0 {
			continue
		}
		if !r.closesCell(l.text) {
			break
		}
		if !r.endsInQuotes(`"` + l.text) {
			return line{joined.String(), first.number}
		}
	}
	if r.err = r.lines.err; r.err == nil {
		r.err = errorAt(first.number, `a quote is never closed in %s: close it, or write the name in quotes with "" for each of its own`, excerpt(first.text))
	}
	return line{}
}

// closesCell reports whether text properly ends a quoted cell that began above it.
func (r *rowReader) closesCell(text string) bool {
	c := cells{rest: `"` + text, separator: r.separator}
	_, ok := c.quoted()
	return ok
}
