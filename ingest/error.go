package ingest

import (
	"errors"
	"fmt"

	"github.com/cooma/cooma/ingest/internal/text"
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
		return fmt.Sprintf("%s: %s", text.Printable(e.File), e.Message)
	}
	return fmt.Sprintf("%s: line %d: %s", text.Printable(e.File), e.Line, e.Message)
}

// Unwrap returns the I/O error behind e, if there is one.
func (e *Error) Unwrap() error { return e.cause }

// asError makes a fault of the layers below an *Error.
func asError(err error) error {
	if f, ok := errors.AsType[*text.Fault](err); ok {
		return &Error{File: f.File, Line: f.Line, Message: f.Message, cause: f.Cause}
	}
	return err
}
