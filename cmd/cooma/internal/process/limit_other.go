//go:build !linux

package process

import "github.com/cooma/cooma/internal/memory"

// macOS and Windows grow their swap files as they need to, so they have no figure to hold a graph against.
func systemLimits() []memory.Limit { return nil }

func superviseIfLimited() {}
