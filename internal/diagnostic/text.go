package diagnostic

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

// Text is words among which options stand, not yet spelt.
type Text []Part

// Part is either words, or an option with the value that is suggested for it, if any.
type Part struct {
	Words  string `json:"text,omitempty"`
	Option Option `json:"option,omitempty"`
	// Values has several only for an option that takes a list.
	Values []string `json:"values,omitempty"`
}

// Plain returns words as a text.
func Plain(words string) Text { return Text(nil).add(Part{Words: words}) }

// Textf is fmt.Sprintf, except that an [Option], a [Text] and an error that holds a diagnostic keep their options.
func Textf(format string, args ...any) Text {
	if false {
		_ = fmt.Sprintf(format, args...) // lets go vet check the callers' formats
	}
	text, _ := compose(format, args)
	return text
}

// Join is strings.Join for texts.
func Join(texts []Text, separator string) (joined Text) {
	for i, text := range texts {
		if i > 0 {
			joined = joined.add(Part{Words: separator})
		}
		joined = joined.add(text...)
	}
	return joined
}

// verb matches fmt's verbs, but for those with a star. Its groups are the flags, the argument's number and the letter.
var verb = regexp.MustCompile(`%([-+# 0-9.]*)(?:\[(\d+)\])?([a-zA-Z%])`)

func compose(format string, args []any) (text Text, cause error) {
	var causes []error
	done, next := 0, 0
	for _, at := range verb.FindAllStringSubmatchIndex(format, -1) {
		text = text.add(Part{Words: format[done:at[0]]})
		done = at[1]
		flags, letter := format[at[2]:at[3]], format[at[6]:at[7]]
		if at[4] >= 0 {
			number, _ := strconv.Atoi(format[at[4]:at[5]]) // the pattern has checked it
			next = number - 1
		}
		if letter == "%" || next < 0 || next >= len(args) {
			text = text.add(Part{Words: format[at[0]+1 : at[1]]})
			continue
		}
		switch arg := args[next].(type) {
		case Option:
			text = text.add(Part{Option: arg})
		case Text:
			text = text.add(arg...)
		case error:
			if text = text.add(Of(arg).Message()...); letter == "w" {
				causes = append(causes, arg)
			}
		default:
			text = text.add(Part{Words: fmt.Sprintf("%"+flags+letter, arg)})
		}
		next++
	}
	if cause = errors.Join(causes...); len(causes) == 1 {
		cause = causes[0]
	}
	return text.add(Part{Words: format[done:]}), cause
}

// add joins neighbouring words, so that equal messages have equal parts.
func (t Text) add(parts ...Part) Text {
	for _, part := range parts {
		switch last := len(t) - 1; {
		case part.Option == "" && part.Words == "":
		case part.Option == "" && last >= 0 && t[last].Option == "":
			t[last].Words += part.Words
		default:
			t = append(t, part)
		}
	}
	return t
}

// String spells the options as the fields of the Go API.
func (t Text) String() string { return t.spell(Part.asField) }

// ForCommand spells the options as flags, which can be copied to a command line.
func (t Text) ForCommand() string { return t.spell(Part.asFlag) }

func (t Text) spell(option func(Part) string) string {
	var out strings.Builder
	for _, part := range t {
		if part.Option == "" {
			out.WriteString(part.Words)
		} else {
			out.WriteString(option(part))
		}
	}
	return out.String()
}

// Printable quotes text only if a terminal might act on it.
func Printable(text string) string {
	if strings.ContainsFunc(text, func(r rune) bool { return !strconv.IsPrint(r) }) {
		return strconv.Quote(text)
	}
	return text
}
