// Package source opens a file of any kind as text: plain or packed, a workbook's sheet, Parquet or JSON records.
package source

import (
	"bufio"
	"context"
	"strings"

	"github.com/cooma/cooma/ingest/internal/parquet"
	"github.com/cooma/cooma/ingest/internal/records"
	"github.com/cooma/cooma/ingest/internal/text"
)

// Open readies the text of s, and its Typed if it has one.
func Open(ctx context.Context, s *text.Source, open text.Opener, path string) error {
	content, err := s.Unpack(ctx, open, path)
	if err == nil {
		err = openContent(s, content)
	}
	return s.Locate(err)
}

func openContent(s *text.Source, content *bufio.Reader) error {
	start, err := text.Peek(content)
	switch {
	case err != nil:
		return err
	case strings.HasPrefix(start, "PK\x03\x04") && s.Compression == "":
		return openZip(s, content)
	case s.Sheet != "":
		return noWorkbook(s)
	case parquet.Begins(start):
		stored, err := s.Stored(content)
		if err != nil {
			return err
		}
		return parquet.Open(s, stored)
	}
	if err := setText(s, content); err != nil {
		return err
	}
	return records.Open(s)
}

func setText(s *text.Source, content *bufio.Reader) error {
	decoded, err := s.Decode(content)
	if err == nil {
		s.SetText(decoded)
	}
	return err
}

func noWorkbook(s *text.Source) error {
	return text.ErrorAt(0, "this is no .xlsx workbook: drop %s-sheet", s.Role)
}
