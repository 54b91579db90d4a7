package text

import (
	"errors"
	"fmt"
	"io/fs"
	"strconv"
	"strings"
	"unicode"
)

// Fault is something in the input that the user can mend. Package ingest hands it on as an Error.
type Fault struct {
	File    string
	Line    int
	Message string
	Cause   error
}

func (f *Fault) Error() string { return f.Message }

// ErrorAt returns a fault on a line, or on none if that is 0.
func ErrorAt(line int, format string, args ...any) error {
	return &Fault{Line: line, Message: fmt.Sprintf(format, args...)}
}

// Locate makes err a *Fault, filling in the file and line where it lacks them.
func Locate(err error, file string, line int) error {
	if err == nil {
		return nil
	}
	located, ok := errors.AsType[*Fault](err)
	if !ok {
		located = &Fault{Message: Printable(err.Error()), Cause: err}
		if pathError, ok := errors.AsType[*fs.PathError](err); ok {
			located.Message = fmt.Sprintf("cannot read it: %v; check the path", pathError.Err)
		}
	}
	if located.File == "" {
		located.File = file
	}
	if located.Line == 0 {
		located.Line = line
	}
	return located
}

// Printable quotes text only if a terminal might act on it.
func Printable(text string) string {
	if strings.ContainsFunc(text, func(r rune) bool { return !strconv.IsPrint(r) }) {
		return strconv.Quote(text)
	}
	return text
}

// Excerpt quotes the start of a user's text for a message.
func Excerpt(text string) string {
	const most = 60
	if len(text) > most {
		return strconv.Quote(strings.ToValidUTF8(text[:most], "") + "…")
	}
	return strconv.Quote(text)
}

// Examples quotes the first three names.
func Examples(names []string) string { return Several(names[:min(len(names), 3)], 3) }

// Several quotes up to most names, and marks that there are more.
func Several(names []string, most int) string {
	var quoted []string
	for _, name := range names[:min(len(names), most)] {
		quoted = append(quoted, Excerpt(name))
	}
	if len(names) > most {
		quoted = append(quoted, "…")
	}
	return strings.Join(quoted, ", ")
}

// ShellWord spells text so that it can be copied to a command line.
func ShellWord(text string) string {
	special := func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("+,-./:=@_", r)
	}
	if text != "" && !strings.ContainsFunc(text, special) {
		return text
	}
	return Printable("'" + strings.ReplaceAll(text, "'", `'\''`) + "'")
}
