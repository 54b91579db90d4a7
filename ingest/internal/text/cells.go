package text

import "strings"

// Cells walks the cells of one row without allocating. It stands in for
// encoding/csv, which knows no runs of spaces and cannot stream a 50 MB row.
type Cells struct {
	Rest      string
	Separator byte // a space stands for any run of spaces and tabs; 0 for none
	// Pythonic admits 'single quotes' and backslash escapes, as in a printed list.
	Pythonic bool

	Done     bool
	values   []string // those that are left of a typed row, or nil
	unquoted bool     // quotes are ordinary characters
	unclosed bool     // a cell opened a quote that the text does not close
}

func (c *Cells) isBlank(b byte) bool { return b == ' ' || (b == '\t' && c.Separator != '\t') }

func (c *Cells) skipBlanks(text string) string {
	for text != "" && c.isBlank(text[0]) {
		text = text[1:]
	}
	return text
}

// Next returns the next cell, trimmed and without its quotes.
func (c *Cells) Next() (string, bool) {
	if c.values != nil {
		return c.nextValue()
	}
	c.Rest = c.skipBlanks(c.Rest)
	if c.Done || (c.Rest == "" && c.Separator == ' ') {
		return "", false
	}
	if c.Rest != "" && (c.Rest[0] == '"' && !c.unquoted || (c.Pythonic && c.Rest[0] == '\'')) {
		if cell, ok := c.quoted(); ok {
			return cell, true
		}
	}
	end := 0
	for end < len(c.Rest) && c.Rest[end] != c.Separator && (c.Rest[end] != '\t' || c.Separator != ' ') {
		end++
	}
	cell := c.Rest[:end]
	c.resume(c.Rest[end:])
	return Trim(cell), true
}

func (c *Cells) nextValue() (string, bool) {
	if len(c.values) == 0 {
		return "", false
	}
	value := c.values[0]
	c.values = c.values[1:]
	return value, true
}

// Remainder returns the cells that are left as one trimmed text, with their separators.
func (c *Cells) Remainder() string {
	if c.values != nil {
		return Trim(strings.Join(c.values, "\t"))
	}
	return Trim(c.Rest)
}

// resume goes on at text, which is empty or begins with a separator.
func (c *Cells) resume(text string) {
	if c.Done = text == ""; !c.Done {
		text = text[1:]
	}
	c.Rest = text
}

// quoted reads a cell in quotes. It declines one, such as `"Big" Al`, that goes on after them.
func (c *Cells) quoted() (string, bool) {
	quote := c.Rest[:1]
	end := ClosingQuote(c.Rest, c.Pythonic)
	if end < 0 || !c.endsCell(c.Rest[end+1:]) {
		// R and Python write \" for a quote within quotes.
		escapedEnd := ClosingQuote(c.Rest, true)
		if escapedEnd < 0 || !c.endsCell(c.Rest[escapedEnd+1:]) {
			c.unclosed = c.unclosed || end < 0
			return "", false
		}
		return c.takeQuoted(escapedEnd, `\`+quote), true
	}
	if c.Pythonic {
		return c.takeQuoted(end, `\`+quote), true
	}
	return c.takeQuoted(end, `""`), true
}

func (c *Cells) takeQuoted(end int, escapedQuote string) string {
	cell := strings.ReplaceAll(c.Rest[1:end], escapedQuote, c.Rest[:1])
	after := c.Rest[end+1:]
	if c.Separator != ' ' {
		after = c.skipBlanks(after)
	}
	c.resume(after)
	return Trim(cell)
}

func (c *Cells) endsCell(after string) bool {
	visible := c.skipBlanks(after)
	return visible == "" || visible[0] == c.Separator || (c.Separator == ' ' && len(visible) < len(after))
}

// ClosingQuote finds the partner of the quote that begins text, or returns -1.
func ClosingQuote(text string, backslashes bool) int {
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

// Take returns up to limit cells, less the empty ones at the end.
func (c *Cells) Take(limit int) []string {
	taken := make([]string, 0, min(limit, 4))
	width := 0
	for len(taken) < limit {
		cell, ok := c.Next()
		if !ok {
			break
		}
		if taken = append(taken, cell); cell != "" {
			width = len(taken)
		}
	}
	return taken[:width]
}
