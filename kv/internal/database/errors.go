package database

import (
	"errors"
	"fmt"
)

// The kinds of failure. Package kv publishes them.
var (
	ErrNotStore = errors.New("not a usable store")
	ErrBusy     = errors.New("the store is busy")
	ErrDamaged  = errors.New("the store is damaged")
	ErrMismatch = errors.New("the store holds another job")
	ErrFilter   = errors.New("bad filter")
)

// kindError is a message that stands alone, and matches one of the errors above.
type kindError struct {
	kind    error
	message string
}

func (e *kindError) Error() string { return e.message }
func (e *kindError) Unwrap() error { return e.kind }

// Errorf returns an error of some kind, whose message Explain leaves alone.
func Errorf(kind error, format string, args ...any) error {
	return &kindError{kind, fmt.Sprintf(format, args...)}
}

func damaged(dir string, cause error) error {
	return Errorf(ErrDamaged, "%s is damaged (%v); restore it from a copy, or mine into a new folder", dir, cause)
}
