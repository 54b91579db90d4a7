package export

import (
	"fmt"
	"unicode/utf8"
)

// JSON is appended by hand because encoding/json is several times slower than
// the store's scan, and lets through control characters that a terminal obeys.

// plainInJSON marks the bytes that stand for themselves in a JSON string.
var plainInJSON = func() (plain [256]bool) {
	for c := ' '; c <= '~'; c++ {
		plain[c] = c != '"' && c != '\\'
	}
	return plain
}()

func appendJSONLists(out []byte, lists [][]string) []byte {
	out = append(out, '[')
	for i, names := range lists {
		if i > 0 {
			out = append(out, ',')
		}
		out = appendJSONList(out, names)
	}
	return append(out, ']')
}

func appendJSONList(out []byte, names []string) []byte {
	out = append(out, '[')
	for i, name := range names {
		if i > 0 {
			out = append(out, ',')
		}
		out = appendJSONString(out, name)
	}
	return append(out, ']')
}

// appendJSONString copies as it checks: for short names that beats a call to memmove.
func appendJSONString(out []byte, s string) []byte {
	out = append(out, '"')
	for i := range len(s) {
		if !plainInJSON[s[i]] {
			return append(appendJSONEscaped(out, s[i:]), '"')
		}
		out = append(out, s[i])
	}
	return append(out, '"')
}

func appendJSONEscaped(out []byte, s string) []byte {
	for _, r := range s {
		switch {
		case r == '"' || r == '\\':
			out = append(out, '\\', byte(r))
		case isControl(r):
			out = fmt.Appendf(out, `\u%04x`, r)
		default:
			out = utf8.AppendRune(out, r)
		}
	}
	return out
}
