package format

import (
	"cmp"
	"encoding/json"
	"strings"

	"github.com/cooma/cooma/ingest/internal/collect"
	"github.com/cooma/cooma/ingest/internal/syntax"
	"github.com/cooma/cooma/ingest/internal/text"
	"github.com/cooma/cooma/internal/sorted"
)

// jsonReader streams an object of lists, or a list of pairs. Values nest no deeper, so it needs no stack.
type jsonReader struct {
	text  *text.Window
	sink  *collect.Sink
	queue *collect.Queue // takes the usual items
	line  int
}

const fromPandas = `From pandas, write it with orient="records"`

func readJSON(j Job) error {
	if j.Forced.Where != nil || j.Forced.Above != nil || j.Forced.FirstVertex != nil {
		return text.Errorf(0, "unused-option", "JSON has no rows or columns: drop %s, %s and %s",
			j.option("where"), j.option("above"), j.option("first-vertex"))
	}
	raw, reading := j.Text, j.Collector.Reading(j.Role, "")
	r := jsonReader{text: raw, sink: reading.Sink(), queue: reading.Queue(), line: 1}
	err := cmp.Or(r.whole(), r.queue.Close())
	if err == nil && r.peek() != 0 {
		err = r.unexpected("the end of the file")
	}
	if raw.Rest == "" && raw.Failure() != nil {
		err = raw.Failure()
	}
	return text.Locate(err, "", r.line)
}

// peek skips white space and returns the next byte, or 0 at the end.
func (r *jsonReader) peek() byte {
	if rest := r.text.Rest; rest != "" && rest[0] > ' ' {
		return rest[0]
	}
	return r.skipSpace()
}

func (r *jsonReader) skipSpace() byte {
	for w := r.text; w.Rest != "" || w.Extend(); w.Rest = w.Rest[1:] {
		switch b := w.Rest[0]; b {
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
	r.text.Rest = r.text.Rest[1:]
	return true
}

func (r *jsonReader) unexpected(wanted string) error {
	if r.peek() == 0 {
		return text.Errorf(0, "cut-off", "the JSON is cut off where %s should be: fetch or save it again", wanted)
	}
	return text.Errorf(0, "malformed", `expected %s at %s: JSON must be records, or one object of lists, as in {"v1": `+
		`["a", "b"]}. `+fromPandas, wanted, text.Excerpt(r.text.Rest))
}

// sequence reads elements separated by commas, up to the closing bracket.
func (r *jsonReader) sequence(closing byte, element func() error) error {
	if r.accept(closing) {
		return nil
	}
	for {
		if err := element(); err != nil {
			return err
		}
		switch {
		case r.sink.Err != nil:
			return r.sink.Err
		case r.accept(','):
		case r.accept(closing):
			return nil
		default:
			return r.unexpected("a comma or " + string(rune(closing)))
		}
	}
}

func (r *jsonReader) whole() error {
	switch {
	case r.accept('{'):
		return r.sequence('}', r.member)
	case r.accept('['):
		return r.sequence(']', r.pair)
	}
	return r.unexpected("{")
}

// pair reads ["v1", "a"] or ["v1", ["a", "b"]].
// Rows of numbers alone might be a matrix, so the vertex must be in quotes.
func (r *jsonReader) pair() error {
	if !r.accept('[') {
		return r.unexpected("a vertex and its item in brackets")
	}
	if err := r.entry(',', "a comma"); err != nil || r.accept(']') {
		return err
	}
	return r.unexpected("the end of a pair")
}

func (r *jsonReader) member() error { return r.entry(':', "a colon") }

// entry reads a vertex, a mark and its items.
func (r *jsonReader) entry(mark byte, markName string) error {
	if r.peek() != '"' {
		return r.unexpected("a vertex in double quotes")
	}
	name, err := r.quoted()
	if err != nil {
		return err
	}
	v := r.sink.Head(name)
	switch {
	case !r.accept(mark):
		return r.unexpected(markName)
	case r.accept('['):
		return r.sequence(']', func() error { return r.items(v) })
	case r.peek() == 'n' && r.bareWord() == "null":
		r.text.Rest = r.text.Rest[len("null"):]
		return nil
	}
	return r.item(v)
}

// items reads one item of a list or more: it goes on for as long as they are strings that need no unescaping.
func (r *jsonReader) items(v uint32) error {
	r.peek()
	for rest := r.text.Rest; ; {
		end := text.FindStop(rest, 1, '"', '\\')
		if end+2 >= len(rest) || rest[0] != '"' || rest[end] != '"' || end > text.MaxNameBytes {
			r.text.Rest = rest
			return r.item(v)
		}
		if name := text.Trim(rest[1:end]); name != "" {
			r.queue.Add(v, name)
		}
		if rest = rest[end+1:]; rest[0] != ',' {
			r.text.Rest = rest
			return nil
		}
		rest = rest[1+sorted.Bit(rest[1] == ' '):]
	}
}

func (r *jsonReader) item(v uint32) error {
	if r.peek() == '"' {
		name, err := r.quoted()
		if name != "" {
			r.sink.Add(v, name)
		}
		return err
	}
	number := r.bareWord()
	if !syntax.IsNumber(number) {
		return r.unexpected("an item (a string or a number)")
	}
	r.text.Rest = r.text.Rest[len(number):]
	r.sink.Add(v, number)
	return nil
}

// bareWord returns the unquoted token ahead, without consuming it.
func (r *jsonReader) bareWord() string {
	w, end := r.text, 0
	for end <= text.MaxNameBytes && (end < len(w.Rest) || w.Extend()) {
		if b := w.Rest[end]; b <= ' ' || b == ',' || b == ']' || b == '}' {
			break
		}
		end++
	}
	return w.Rest[:end]
}

func (r *jsonReader) quoted() (string, error) {
	const longestEscape = len(`\u0000`)
	w := r.text
	if end := text.FindStop(w.Rest, 1, '"', '\\'); strings.HasPrefix(w.Rest[end:], `"`) {
		name := w.Rest[1:end]
		w.Rest = w.Rest[end+1:]
		return text.Trim(name), nil
	}
	end := text.ClosingQuote(w.Rest, true)
	for ; end < 0; end = text.ClosingQuote(w.Rest, true) {
		if len(w.Rest) > longestEscape*text.MaxNameBytes {
			return "", text.Errorf(0, "name-too-long", "the name %s is longer than the limit of %d KiB: "+
				"look for a missing quote", text.Excerpt(w.Rest), text.MaxNameBytes>>10)
		}
		if !w.Extend() {
			w.Rest = ""
			return "", r.unexpected("a closing quote")
		}
	}
	literal := w.Rest[:end+1]
	w.Rest = w.Rest[end+1:]
	if strings.IndexByte(literal, '\\') < 0 {
		return text.Trim(literal[1:end]), nil
	}
	var name string
	if json.Unmarshal([]byte(literal), &name) != nil {
		return "", text.Errorf(0, "malformed", `the string %s has a bad escape: write \\ for a backslash`,
			text.Excerpt(literal))
	}
	return text.Trim(name), nil
}
