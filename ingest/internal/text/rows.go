package text

import "strings"

// RowReader yields the lines that hold a cell, joining those that a quoted cell spans.
type RowReader struct {
	Lines     *LineReader
	Separator byte
	// OneLine is for formats that know no quotes, where a stray one must not join lines.
	OneLine bool
	Err     error
}

// Next returns the next row.
func (r *RowReader) Next() (Line, bool) {
	for r.Err == nil {
		l, ok := r.Lines.Next()
		if !ok {
			r.Err = r.Lines.Err
			break
		}
		if l.Values != nil && r.Separator == '\t' {
			return l, true
		}
		if !r.OneLine && !l.unquoted && l.Values == nil && strings.IndexByte(l.Text, '"') >= 0 &&
			r.endsInQuotes(l.Text) {
			l = r.join(l)
		}
		if r.Err == nil && r.holdsCell(&l) && !IsOrnament(l.Text) {
			return l, true
		}
	}
	return Line{}, false
}

func (r *RowReader) holdsCell(l *Line) bool {
	if b := l.Text[0]; isVisibleASCII(b) && b != r.Separator && b != '"' {
		return true
	}
	c := l.Split(r.Separator)
	for cell, ok := c.Next(); ok; cell, ok = c.Next() {
		if cell != "" {
			return true
		}
	}
	return false
}

func (r *RowReader) endsInQuotes(text string) bool {
	c := Cells{Rest: text, Separator: r.Separator}
	for !c.unclosed {
		if _, ok := c.Next(); !ok {
			return false
		}
	}
	return true
}

func (r *RowReader) join(first Line) Line {
	var joined strings.Builder
	joined.WriteString(first.Text)
	for range maxCellLines {
		l, ok := r.Lines.nextRaw() // within quotes, # is text
		if !ok || joined.Len()+len(l.Text) > MaxLineBytes {
			break
		}
		joined.WriteString("\n" + l.Text)
		if ClosingQuote(`"`+l.Text, false) < 0 {
			continue
		}
		if !r.closesCell(l.Text) {
			break
		}
		if !r.endsInQuotes(`"` + l.Text) {
			return Line{Text: joined.String(), Number: first.Number}
		}
	}
	if r.Err = r.Lines.Err; r.Err == nil {
		r.Err = Errorf(first.Number, "unclosed-quote",
			`a quote is never closed in %s: close it, or write the name in quotes with "" for each of its own`,
			Excerpt(first.Text))
	}
	return Line{}
}

// closesCell reports whether text properly ends a quoted cell that began above it.
func (r *RowReader) closesCell(text string) bool {
	c := Cells{Rest: `"` + text, Separator: r.Separator}
	_, ok := c.quoted()
	return ok
}
