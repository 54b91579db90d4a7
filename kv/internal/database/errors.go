package database

import (
	"errors"

	"github.com/cooma/cooma/internal/diagnostic"
)

// The kinds of failure. Package kv publishes them.
var (
	ErrNotStore = errors.New("not a usable store")
	ErrBusy     = errors.New("the store is busy")
	ErrDamaged  = errors.New("the store is damaged")
	ErrMismatch = errors.New("the store holds another job")
	ErrFilter   = errors.New("bad filter")
)

var codes = map[error]string{
	ErrNotStore: "not-a-store", ErrBusy: "store-busy", ErrDamaged: "store-damaged",
	ErrMismatch: "store-mismatch", ErrFilter: "bad-filter",
}

// explained is an error whose message stands alone.
type explained struct{ *diagnostic.Diagnostic }

func (e explained) Unwrap() error { return e.Diagnostic }

// Errorf returns a diagnostic that matches kind, and whose message Explain leaves alone.
func Errorf(kind error, format string, args ...any) error {
	d := diagnostic.Errorf("store-unreadable", format, args...)
	for known, code := range codes {
		if errors.Is(kind, known) {
			d.Code = code
		}
	}
	d.Cause = kind
	return explained{d}
}

func damaged(dir string, cause error) error {
	return Errorf(ErrDamaged, "%s is damaged (%v); restore it from a copy, or mine into a new folder", dir, cause)
}
