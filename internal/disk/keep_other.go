//go:build !linux && !darwin

package disk

import (
	"context"
	"fmt"
	"runtime"
)

var errSystem = fmt.Errorf("%w on %s", ErrCannotKeep, runtime.GOOS)

// CanKeep always fails here. On Windows, a kept file would fail the run that deletes it.
func CanKeep(context.Context, string) error { return errSystem }

func mapFile(uintptr, int64) (content, error) { return nil, errSystem }
