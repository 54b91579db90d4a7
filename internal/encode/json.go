package encode

import (
	"encoding/json"
	"fmt"
	"io"
	"unicode/utf8"
)

// JSON is appended by hand because encoding/json is several times slower than
// the store's scan, and lets through control characters that a terminal obeys.

// plainInJSON marks the bytes that stand for themselves in a JSON string.
var plainInJSON = printableBut(`"\`)

// WriteJSON writes a value as one line of encoding/json's, but for the control characters that it lets through.
func WriteJSON[T any](w io.Writer, value T) error {
	text, err := json.Marshal(value)
	if err != nil {
		return err
	}
	var line []byte
	for _, r := range string(text) {
		line = appendJSONRune(line, r)
	}
	_, err = w.Write(append(line, '\n'))
	return err
}

// appendJSONElement is the escaper of a JSON array.
func appendJSONElement(out []byte, name string) []byte {
	return append(appendJSONString(out, name), ',')
}

// endJSONList closes an array, in place of the comma after its last element.
func endJSONList(out []byte) []byte {
	if last := len(out) - 1; out[last] == ',' {
		out = out[:last]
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
		if r == '"' || r == '\\' {
			out = append(out, '\\')
		}
		out = appendJSONRune(out, r)
	}
	return out
}

func appendJSONRune(out []byte, r rune) []byte {
	if isControl(r) {
		return fmt.Appendf(out, `\u%04x`, r)
	}
	return utf8.AppendRune(out, r)
}
