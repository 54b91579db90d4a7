package kv

import (
	"errors"
	"fmt"
)

// Errors of this package and of package checkpoint match these with errors.Is.
var (
	// ErrNotStore means that a folder is missing, holds something else, or has a newer format.
	// Where a store could be made, the error also matches [io/fs.ErrNotExist].
	ErrNotStore = errors.New("not a usable store")
	// ErrBusy means that another process, or another part of this one, holds the store.
	ErrBusy = errors.New("the store is busy")
	// ErrDamaged means that a store's files are not as they were written.
	ErrDamaged = errors.New("the store is damaged")
	// ErrMismatch means that a store holds another job than the one asked for.
	ErrMismatch = errors.New("the store holds another job")
	// ErrFilter means that a query names an unknown vertex or item, or makes no sense.
	ErrFilter = errors.New("bad filter")
)

// kindError is a message that stands alone, and matches one of the errors above.
type kindError struct {
	kind    error
	message string
}

func (e *kindError) Error() string { return e.message }
func (e *kindError) Unwrap() error { return e.kind }

func errorOf(kind error, format string, args ...any) error {
	return &kindError{kind, fmt.Sprintf(format, args...)}
}

func damaged(dir string, cause error) error {
	return errorOf(ErrDamaged, "%s is damaged (%v); restore it from a copy, or mine into a new folder", dir, cause)
}

var (
	errMalformed = errors.New("a record is malformed")
	errOrder     = errors.New("a connector is repeated or out of order")
)
