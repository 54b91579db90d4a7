// Package source opens a file of any kind as text.
package source

import (
	"context"

	"github.com/cooma/cooma/ingest/internal/text"
)

// Open readies the text of s, and its Typed if it has one.
func Open(ctx context.Context, s *text.Source, open text.Opener, path string) error {
	return s.Open(ctx, open, path)
}
