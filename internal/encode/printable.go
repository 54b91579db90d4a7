package encode

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Printable returns a name with whatever could steer a terminal, break a line
// or reorder text spelled out as a Go escape, such as \x1b. The result is also
// made only of characters that XML allows.
func Printable(name string) string { return spellOut(name, isControl) }

// printableBut marks the bytes that are printable ASCII, other than some.
func printableBut(others string) (marked [256]bool) {
	for c := ' '; c <= '~'; c++ {
		marked[c] = !strings.ContainsRune(others, c)
	}
	return marked
}

// isMadeOf spares the usual name the tables of Unicode, which are most of the cost of writing it.
func isMadeOf(text string, marked *[256]bool) bool {
	for i := range len(text) {
		if !marked[text[i]] {
			return false
		}
	}
	return true
}

var printable = printableBut("")

func isControl(r rune) bool {
	if r < utf8.RuneSelf {
		return r < ' ' || r == '\x7f'
	}
	return unicode.In(r, unicode.Cc, unicode.Zl, unicode.Zp, unicode.Bidi_Control) || r == 0xfffe || r == 0xffff
}

// isControlInFile spares the white space that CSV and XML can carry intact.
func isControlInFile(r rune) bool { return isControl(r) && r != '\t' && r != '\n' && r != '\r' }

// spellOut escapes the unwanted characters of s, and bytes that are not UTF-8.
func spellOut(s string, unwanted func(rune) bool) string {
	if isMadeOf(s, &printable) || utf8.ValidString(s) && !strings.ContainsFunc(s, unwanted) {
		return s
	}
	var out strings.Builder
	for s != "" {
		r, size := utf8.DecodeRuneInString(s)
		if unwanted(r) || (r == utf8.RuneError && size == 1) {
			out.WriteString(strings.Trim(strconv.QuoteToASCII(s[:size]), `"`))
		} else {
			out.WriteString(s[:size])
		}
		s = s[size:]
	}
	return out.String()
}
