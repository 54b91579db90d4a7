package ingest

import (
	"encoding/json"
	"strings"
)

// jsonReader streams an object of lists. Values nest no deeper, so it needs no stack.
type jsonReader struct {
	text *window
	sink sink
	line int
}

func readJSON(text *window, s sink) error {
	r := jsonReader{text: text, sink: s, line: 1}
	err := r.object()
	if err == nil && r.peek() != 0 {
		err = r.unexpected("the end of the file")
	}
	if text.rest == "" && text.failure() != nil {
		err = text.failure()
	}
	return locate(err, "", r.line)
}

// peek skips white space and returns the next byte, or 0 at the end.
func (r *jsonReader) peek() byte {
	if rest := r.text.rest; rest != "" && rest[0] > ' ' {
		return rest[0]
	}
	return r.skipSpace()
}

func (r *jsonReader) skipSpace() byte {
	for w := r.text; w.rest != "" || w.extend(); w.rest = w.rest[1:] {
		switch b := w.rest[0]; b {
		case '\n':
			r.line++
		case ' ', '\t', '\r':
		default:
			return b
		}
	}
	return 0
}

func (r *jsonReader) accept(b byte) bool {
	if r.peek() != b {
		return false
	}
	r.text.rest = r.text.rest[1:]
	return true
}

func (r *jsonReader) unexpected(wanted string) error {
	if r.peek() == 0 {
		return errorAt(0, "the JSON is cut off where %s should be: fetch or save it again", wanted)
	}
	return errorAt(0, `expected %s at %s: JSON must be one object of lists, as in {"v1": ["a", "b"]}`, wanted, excerpt(r.text.rest))
}

// sequence reads elements parted by commas, up to the closing bracket.
func (r *jsonReader) sequence(closing byte, element func() error) error {
	if r.accept(closing) {
		return nil
	}
	for {
		if err := element(); err != nil {
			return err
		}
		switch {
		case r.sink.err != nil:
			return r.sink.err
		case r.accept(','):
		case r.accept(closing):
			return nil
		default:
			return r.unexpected("a comma or " + string(rune(closing)))
		}
	}
}

func (r *jsonReader) object() error {
	if !r.accept('{') {
		return r.unexpected("{")
	}
	return r.sequence('}', r.member)
}

func (r *jsonReader) member() error {
	if r.peek() != '"' {
		return r.unexpected("a vertex in double quotes")
	}
	name, err := r.quoted()
	if err != nil {
		return err
	}
	v := r.sink.head(name)
	switch {
	case !r.accept(':'):
		return r.unexpected("a colon")
	case r.accept('['):
		return r.sequence(']', func() error { return r.item(v) })
	case r.peek() == 'n' && r.bareWord() == "null":
		r.text.rest = r.text.rest[len("null"):]
		return nil
	}
	return r.item(v)
}

func (r *jsonReader) item(v uint32) error {
	if r.peek() == '"' {
		name, err := r.quoted()
		if name != "" {
			r.sink.add(v, name)
		}
		return err
	}
	number := r.bareWord()
	if !isNumber(number) {
		return r.unexpected("an item (a string or a number)")
	}
	r.text.rest = r.text.rest[len(number):]
	r.sink.add(v, number)
	return nil
}

// bareWord returns the unquoted token ahead, without consuming it.
func (r *jsonReader) bareWord() string {
	w, end := r.text, 0
	for end <= maxNameBytes && (end < len(w.rest) || w.extend()) {
		if b := w.rest[end]; b <= ' ' || b == ',' || b == ']' || b == '}' {
			break
		}
		end++
	}
	return w.rest[:end]
}

func (r *jsonReader) quoted() (string, error) {
	const longestEscape = len(`\u0000`)
	w := r.text
	end := closingQuote(w.rest, true)
	for ; end < 0; end = closingQuote(w.rest, true) {
		if len(w.rest) > longestEscape*maxNameBytes {
			return "", errorAt(0, "the name %s is longer than the limit of %d KiB: look for a missing quote", excerpt(w.rest), maxNameBytes>>10)
		}
		if !w.extend() {
			w.rest = ""
			return "", r.unexpected("a closing quote")
		}
	}
	literal := w.rest[:end+1]
	w.rest = w.rest[end+1:]
	if strings.IndexByte(literal, '\\') < 0 {
		return trim(literal[1:end]), nil
	}
	var name string
	if json.Unmarshal([]byte(literal), &name) != nil {
		return "", errorAt(0, `the string %s has a bad escape: write \\ for a backslash`, excerpt(literal))
	}
	return trim(name), nil
}
