package ingest

import (
	"errors"
	"fmt"

	"github.com/cooma/cooma/internal/diagnostic"
)

// Error is a fault in the input or the options, which the user can mend.
type Error struct {
	File    string // empty for a fault in the options
	Line    int    // from 1; 0 when no one line is at fault
	Message string // the cause, and a remedy that names the fields of Options

	diagnostic *diagnostic.Diagnostic
}

func (e *Error) Error() string {
	switch {
	case e.File == "":
		return e.Message
	case e.Line == 0:
		return fmt.Sprintf("%s: %s", diagnostic.Printable(e.File), e.Message)
	}
	return fmt.Sprintf("%s: line %d: %s", diagnostic.Printable(e.File), e.Line, e.Message)
}

// Unwrap returns the I/O error behind e, if there is one.
func (e *Error) Unwrap() error {
	if e.diagnostic == nil {
		return nil
	}
	return e.diagnostic.Cause
}

// As lets [errors.As] find the [Diagnostic] behind e.
func (e *Error) As(target any) bool {
	d, ok := target.(**diagnostic.Diagnostic)
	if ok = ok && e.diagnostic != nil; ok {
		*d = e.diagnostic
	}
	return ok
}

// asError makes a refusal of the layers below an *Error.
func asError(err error) error {
	if d, ok := errors.AsType[*diagnostic.Diagnostic](err); ok {
		return &Error{File: d.File, Line: d.Line, Message: d.Text.String(), diagnostic: d}
	}
	return err
}
