package kv

import (
	"io/fs"

	"github.com/cooma/cooma/kv/internal/database"
)

// Errors of this package and of package checkpoint match these with errors.Is.
var (
	// ErrNotStore means that a folder is missing, holds something else, or has a newer format.
	// Where a store could be made, the error also matches [io/fs.ErrNotExist].
	ErrNotStore = database.ErrNotStore
	// ErrBusy means that another process, or another part of this one, holds the store.
	ErrBusy = database.ErrBusy
	// ErrDamaged means that a store's files are not as they were written.
	ErrDamaged = database.ErrDamaged
	// ErrMismatch means that a store holds another job than the one asked for.
	ErrMismatch = database.ErrMismatch
	// ErrFilter means that a query names an unknown vertex or item, or makes no sense.
	ErrFilter = database.ErrFilter
	// ErrClosed means that a store was used after [Store.Close]. It also matches [io/fs.ErrClosed].
	ErrClosed = database.Errorf(fs.ErrClosed, "the store is closed")
)
