package syntax

import (
	"encoding/json"
	"strconv"
	"strings"

	"github.com/cooma/cooma/ingest/internal/text"
)

// eachItem visits the items that stand between brackets.
func (l List) eachItem(items string, inBraces bool, visit func(name string)) bool {
	for items != "" {
		name, rest, ok := cutLiteral(items)
		if !ok || !l.endsLiteral(rest) {
			if name, rest = l.cutBare(items); isStructure(name, inBraces) {
				return false
			}
			if l.Literal && LooksMissing(name) || inBraces && name == "NULL" { // PostgreSQL quotes the text NULL
				name = ""
			}
		}
		if name = l.uncounted(name); name != "" && name != None {
			visit(name)
		}
		if items = skipBlanks(rest); items != "" && (items[0] == ',' || items[0] == l.Separator) {
			items = skipBlanks(items[1:])
		}
	}
	return true
}

func isBlank(b byte) bool { return b == ' ' || b == '\t' || b == '\n' || b == '\r' }
func isQuote(b byte) bool { return b == '"' || b == '\'' }

func skipBlanks(rest string) string {
	for rest != "" && isBlank(rest[0]) {
		rest = rest[1:]
	}
	return strings.TrimPrefix(rest, "\u00a0") // as in text that was copied from a page
}

// endsLiteral is false of text that goes on after its quotes, as 'Big' Al does.
func (l List) endsLiteral(rest string) bool {
	next := skipBlanks(rest)
	return next == "" || next[0] == ',' || next[0] == l.Separator ||
		next != rest && (l.Separator == ' ' || isQuote(next[0]) || l.Literal)
}

func (l List) cutBare(items string) (name, rest string) {
	end := 0
	for end < len(items) && items[end] != l.Separator && (l.Separator != ' ' || !isBlank(items[end])) {
		end++
	}
	return text.Trim(items[:end]), items[end:]
}

// isStructure knows the start of an object, a record or an inner list, and the dots that stand for what was not
// printed.
func isStructure(bare string, inBraces bool) bool {
	if bare == "" || IsInteger(bare) {
		return false
	}
	if open := strings.IndexByte("[{(", bare[0]); open >= 0 {
		return bare[0] != '(' && bare[len(bare)-1] == "]})"[open] || strings.IndexByte(bare, "]})"[open]) < 0
	}
	record, _, _ := strings.Cut(bare, "=")
	return bare == "..." || record != bare && strings.Count(record, "(") > strings.Count(record, ")") ||
		inBraces && (strings.Contains(bare, ": ") || strings.Contains(bare, `":`) || strings.HasSuffix(bare, ":") ||
			strings.Contains(bare, " -> "))
}

// cutLiteral reads the item at the start of a text if it is quoted, as 'a' and b'a' are, or wrapped, as np.int64(1) and
// UUID('a') are.
func cutLiteral(items string) (name, rest string, ok bool) {
	word := 0
	for word < len(items) && ((items[word]|' ')-'a' < 26 ||
		word > 0 && strings.IndexByte(Digits+"._", items[word]) >= 0) {
		word++
	}
	prefix, rest := items[:word], items[word:]
	switch {
	case rest == "":
	case isQuote(rest[0]) && (prefix == "" || prefix == "b" || prefix == "u"):
		if end := text.ClosingQuote(rest, true); end > 0 {
			return text.Trim(unescape(rest[:end+1])), rest[end+1:], true
		}
	case rest[0] == '(' && prefix != "":
		if len(rest) > 1 && isQuote(rest[1]) {
			name, rest, _ = cutLiteral(rest[1:])
			rest, ok = strings.CutPrefix(rest, ")")
			return name, rest, ok
		}
		if strings.HasPrefix(prefix, "np.") || strings.HasPrefix(prefix, "numpy.") || prefix == "tensor" {
			return strings.Cut(rest[1:], ")")
		}
	}
	return "", "", false
}

// unescape reads text in quotes as JSON, Python and R write it. A backslash that begins no escape stays.
func unescape(quoted string) string {
	rest := quoted[1 : len(quoted)-1]
	var name string
	if !strings.Contains(rest, `\`) {
		return rest
	} else if json.Unmarshal([]byte(quoted), &name) == nil {
		return name
	}
	var plain strings.Builder
	for rest != "" {
		r, _, after, err := strconv.UnquoteChar(rest, quoted[0])
		if err != nil {
			r, after = rune(rest[0]), rest[1:]
		}
		plain.WriteRune(r)
		rest = after
	}
	return plain.String()
}

// Unquoted returns a cell with q for each stretch in quotes, so that the marks which are left may part it.
func Unquoted(cell string) string {
	var outside strings.Builder
	for i := 0; i < len(cell); i++ {
		b := cell[i]
		if b == '"' || b == '\'' && (i == 0 || strings.IndexByte("[{(, \n", cell[i-1]) >= 0) {
			if end := text.ClosingQuote(cell[i:], true); end > 0 {
				b, i = 'q', i+end
			}
		}
		outside.WriteByte(b)
	}
	return outside.String()
}

// JSONList returns the names in a JSON array. A number is the name that it spells, and null is none.
func JSONList(cell string) (names []string, ok bool) {
	var values []json.RawMessage
	if !strings.HasPrefix(cell, "[") || json.Unmarshal([]byte(cell), &values) != nil {
		return nil, false
	}
	for _, value := range values {
		if name := JSONName(value); name != "" {
			names = append(names, name)
		}
	}
	return names, true
}

// JSONName returns the name that a valid JSON value spells, which is empty for null.
func JSONName(value json.RawMessage) string {
	var name string
	if json.Unmarshal(value, &name) != nil {
		return string(value)
	}
	return text.Trim(name)
}
