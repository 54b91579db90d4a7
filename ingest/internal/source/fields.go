package source

import (
	"encoding/json"
	"strings"

	"github.com/cooma/cooma/ingest/internal/text"
)

// Below this depth, or so long a key, an object is not taken apart.
const (
	maxDepth    = 8
	maxKeyBytes = 256
)

// fieldWalker goes through valid JSON, so it checks nothing.
type fieldWalker struct {
	rest  string
	visit func(key, name string, listed bool)
}

// eachField visits the names in a record. The keys of inner objects are joined by dots.
// A null and an empty list give an empty name.
func eachField(record string, visit func(key, name string, listed bool)) {
	w := fieldWalker{record, visit}
	w.members("", 0, false)
}

// peek passes over all that only parts values, and returns the byte after it.
func (w *fieldWalker) peek() byte {
	for b := w.rest[0]; b <= ' ' || b == ',' || b == ':'; b = w.rest[0] {
		w.rest = w.rest[1:]
	}
	return w.rest[0]
}

func (w *fieldWalker) members(prefix string, depth int, listed bool) {
	for w.rest = w.rest[1:]; w.peek() != '}'; {
		w.value(prefix+w.name(), depth+1, listed)
	}
	w.rest = w.rest[1:]
}

func (w *fieldWalker) value(key string, depth int, listed bool) {
	switch b := w.peek(); {
	case b == '{' && depth < maxDepth && len(key) < maxKeyBytes:
		w.members(key+".", depth, listed)
	case b == '[' && !listed:
		if w.rest = w.rest[1:]; w.peek() == ']' {
			w.visit(key, "", true)
		}
		for w.peek() != ']' {
			w.value(key, depth, true)
		}
		w.rest = w.rest[1:]
	default:
		w.visit(key, w.name(), listed)
	}
}

// name reads a value as a name. One that has parts is spelt as it is written.
func (w *fieldWalker) name() string {
	written := w.rest[:valueLength(w.rest)]
	w.rest = w.rest[len(written):]
	switch {
	case written == "null":
		return ""
	case written[0] != '"':
		if written[0] == '-' || written[0]-'0' <= 9 {
			return text.Number(written)
		}
		return text.Clean(written)
	case strings.IndexByte(written, '\\') < 0:
		return text.Clean(written[1 : len(written)-1])
	}
	var name string
	_ = json.Unmarshal([]byte(written), &name) // it is valid
	return text.Clean(name)
}

// valueLength returns that of the value that begins the text.
func valueLength(rest string) int {
	for at, depth := 0, 0; ; at++ {
		switch rest[at] {
		case '"':
			at += text.ClosingQuote(rest[at:], true)
		case '[', '{':
			depth++
		case ']', '}':
			depth--
		default:
			if depth == 0 {
				return strings.IndexAny(rest, ",]} \t\r\n")
			}
		}
		if depth == 0 {
			return at + 1
		}
	}
}
