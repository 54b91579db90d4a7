package format

import (
	"cmp"
	"strings"

	"github.com/cooma/cooma/ingest/internal/text"
	"github.com/cooma/cooma/internal/diagnostic"
)

// exactRows reads CSV or TSV with the quotes of RFC 4180. encoding/csv will not do: it changes "\r\n" within quotes.
type exactRows struct {
	text      *text.Window
	separator byte
	line      int // on which the last row began
	err       error
}

// newExactRows takes a separator, or 0 for the first of tab, comma and semicolon that the first line has.
func newExactRows(w *text.Window, separator byte) *exactRows {
	first := w.Rest[:strings.IndexAny(w.Rest+"\n", "\r\n")]
	for _, candidate := range []byte("\t,;") {
		if separator == 0 && strings.IndexByte(first, candidate) >= 0 {
			separator = candidate
		}
	}
	return &exactRows{text: w, separator: cmp.Or(separator, ',')}
}

// all yields the cells of each row that is not a blank line. They are valid until the next row.
func (r *exactRows) all(yield func(cells []string) bool) {
	var cells []string
	w, next := r.text, 1
	for ended := false; r.err == nil && (w.Rest != "" || !ended); {
		r.line = next
		var length int
		if cells, length = r.cut(cells[:0], w.Rest, ended); length == 0 {
			if len(w.Rest) > text.MaxLineBytes || ended && r.err == nil {
				r.err = diagnostic.Errorf("unclosed-quote", "a quote is never closed in %s: close it",
					text.Excerpt(w.Rest))
			} else if ended = !w.Extend(); ended && r.err == nil {
				r.err = w.Failure()
			}
			continue
		}
		next += 1 + strings.Count(w.Rest[:length-1], "\n")
		w.Rest = w.Rest[length:]
		if (len(cells) > 1 || text.Trim(cells[0]) != "") && !yield(cells) {
			return
		}
	}
}

// cut appends the cells of the row that begins rest, and returns its length, or 0 if rest holds only a part of it.
func (r *exactRows) cut(cells []string, rest string, ended bool) (_ []string, length int) {
	for at := 0; ; at++ {
		cell, n := r.cutCell(rest[at:])
		at += n
		after := rest[at:]
		switch cells = append(cells, cell); {
		case n == 0 && strings.HasPrefix(after, `"`), !ended && (after == "" || after == "\r"):
			return cells, 0
		case after == "":
			return cells, at
		case strings.HasPrefix(after, "\r\n"):
			return cells, at + 2
		case after[0] == '\n', after[0] == '\r':
			return cells, at + 1
		case after[0] != r.separator:
			r.err = diagnostic.Errorf("stray-quote", `%s follows the cell %s: `+
				`write a name in quotes, with "" for each of its own`,
				text.Excerpt(after[:1]), text.Excerpt(cell))
			return cells, 0
		}
	}
}

// cutCell returns the cell that begins rest and the bytes that it takes, which are 0 if its quote is not closed.
func (r *exactRows) cutCell(rest string) (cell string, length int) {
	if strings.HasPrefix(rest, `"`) {
		end := text.ClosingQuote(rest, false)
		if end < 0 {
			return "", 0
		}
		return strings.ReplaceAll(rest[1:end], `""`, `"`), end + 1
	}
	for length < len(rest) && rest[length] != r.separator && rest[length] != '\n' && rest[length] != '\r' {
		length++
	}
	return rest[:length], length
}
