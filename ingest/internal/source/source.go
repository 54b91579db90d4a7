// Package source opens a file of any kind:
// as text, be it compressed, or as the rows of a sheet, of Parquet or of JSON records.
package source

import (
	"bufio"
	"context"
	"strings"

	"github.com/cooma/cooma/ingest/internal/parquet"
	"github.com/cooma/cooma/ingest/internal/text"
)

// Open readies the text or the rows of s, and its Typed if it has one.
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
	decoded, err := s.Decode(content)
	if err != nil {
		return err
	}
	s.SetText(decoded)
	return openRecords(s)
}

func noWorkbook(s *text.Source) error {
	return text.Errorf(0, "no-workbook", "this is no .xlsx workbook: drop %s", s.Role.Of("sheet"))
}
