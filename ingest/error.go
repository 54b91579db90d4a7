package ingest

import (
	"errors"
	"fmt"
	"io/fs"
	"strconv"
	"strings"
)

// Error is a fault in the input or the options, which the user can mend.
type Error struct {
	File    string // empty for a fault in the options
	Line    int    // from 1; 0 when no one line is at fault
	Message string // the cause and the remedy

	cause error
}

func (e *Error) Error() string {
	switch {
	case e.File == "":
		return e.Message
	case e.Line == 0:
		return fmt.Sprintf("%s: %s", printable(e.File), e.Message)
	}
	return fmt.Sprintf("%s: line %d: %s", printable(e.File), e.Line, e.Message)
}

// Unwrap returns the I/O error behind e, if there is one.
func (e *Error) Unwrap() error { return e.cause }

func errorAt(line int, format string, args ...any) error {
	return &Error{Line: line, Message: fmt.Sprintf(format, args...)}
}

// locate makes err an *Error, filling in the file and line where it lacks them.
func locate(err error, file string, line int) error {
	if err == nil {
		return nil
	}
	located, ok := errors.AsType[*Error](err)
	if !ok {
		located = &Error{Message: printable(err.Error()), cause: err}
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

// printable quotes text only if a terminal might act on it.
func printable(text string) string {
	if strings.ContainsFunc(text, func(r rune) bool { return !strconv.IsPrint(r) }) {
		return strconv.Quote(text)
	}
	return text
}

// excerpt quotes the start of a user's text for a message.
func excerpt(text string) string {
	const most = 60
	if len(text) > most {
		return strconv.Quote(strings.ToValidUTF8(text[:most], "") + "…")
	}
	return strconv.Quote(text)
}

// examples quotes the first few names.
func examples(names []string) string {
	var quoted []string
	for _, name := range names[:min(len(names), 3)] {
		quoted = append(quoted, excerpt(name))
	}
	return strings.Join(quoted, ", ")
}
