package diagnostic

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Option names a setting that every front end offers, in lower-case words with hyphens, such as "min-size".
type Option string

// With returns the option with a suggested value, or with a list of them, such as two columns.
func (o Option) With(values ...any) Text {
	part := Part{Option: o}
	for _, value := range values {
		if list, ok := value.([]string); ok {
			part.Values = append(part.Values, list...)
		} else {
			part.Values = append(part.Values, fmt.Sprint(value))
		}
	}
	return Text{part}
}

// Of returns one of the options of an input: Option("edges").Of("columns") is "edges-columns".
func (o Option) Of(setting string) Option { return o + "-" + Option(setting) }

func (p Part) asFlag() string {
	flag := "--" + string(p.Option)
	if p.Values == nil {
		return flag
	}
	return flag + " " + ShellWord(strings.Join(p.Values, ","))
}

// ShellWord spells text so that it can be copied to a command line.
func ShellWord(text string) string {
	special := func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("+,-./:=@_", r)
	}
	switch {
	case text != "" && text[0] != '=' && !strings.ContainsFunc(text, special): // zsh expands a leading =
		return text
	case utf8.ValidString(text) && Printable(text) == text:
		return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
	}
	// Go's escapes are also those of the shell's $'...'.
	quoted := strconv.Quote(text)
	return "$'" + strings.ReplaceAll(quoted[1:len(quoted)-1], "'", `\'`) + "'"
}

// formatFields are the fields that hold the settings of one input's format, by that input.
var formatFields = map[string]string{"edges": "EdgeFormat", "items": "ItemFormat", "aliases": "AliasFormat"}

// irregularFields are those that are not their option's words run together.
var irregularFields = map[Option]string{
	"with-vertex": "WithVertices", "with-item": "WithItems", "vertex": "Vertices", "item": "Items",
	"any-vertex": "AnyVertices", "any-item": "AnyItems", "without-item": "WithoutItems",
}

// String returns the option's field in the Go API.
func (o Option) String() string {
	if field, ok := irregularFields[o]; ok {
		return field
	}
	var field strings.Builder
	words := strings.Split(string(o), "-")
	if format, ok := formatFields[words[0]]; ok && len(words) == 2 {
		switch words[1] {
		case "layout", "header", "separator", "columns", "encoding", "skip", "sheet", "where":
			field.WriteString(format + ".")
			words = words[1:]
		}
	}
	for _, word := range words {
		first := min(len(word), 1)
		field.WriteString(strings.ToUpper(word[:first]) + word[first:])
	}
	return field.String()
}

func (p Part) asField() string {
	var values []string
	for _, value := range p.Values {
		if _, err := strconv.ParseFloat(value, 64); err != nil || len(p.Values) > 1 {
			value = strconv.Quote(value)
		}
		values = append(values, value)
	}
	switch len(values) {
	case 0:
		return p.Option.String()
	case 1:
		return p.Option.String() + "=" + values[0]
	}
	return p.Option.String() + "={" + strings.Join(values, ", ") + "}"
}
