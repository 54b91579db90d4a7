// Package parquet reads an Apache Parquet file as a typed table, a page of each wanted column at a time.
//
// The library gives the metadata's types and the encodings of values. Pages, codecs and run lengths are walked here,
// since the library's reader allocates whatever a file claims, and a few damaged bytes would exhaust the memory.
package parquet

import (
	"encoding/binary"
	"errors"
	"io"
	"strings"

	"github.com/cooma/cooma/ingest/internal/text"
	"github.com/cooma/cooma/internal/diagnostic"
)

const (
	magic, encryptedMagic = "PAR1", "PARE"
	maxFooterBytes        = 256 << 20
	// Runs let a few bytes stand for any number of values. A column may have freeValues, and valuesPerByte for each
	// byte of the file. All columns together may have wideFactor times that, since a sparse matrix is mostly runs.
	freeValues    = 1 << 24
	valuesPerByte = 64
	wideFactor    = 64
)

type file struct {
	source  *text.Source
	stored  *io.SectionReader
	columns []column
	groups  []rowGroup
}

// Begins reports whether a file starts as Parquet does. The magic alone is not enough, for PAR1 is also a gene.
func Begins(start string) bool {
	return (strings.HasPrefix(start, magic) || strings.HasPrefix(start, encryptedMagic)) &&
		strings.ContainsFunc(start, func(r rune) bool { return r < ' ' && !strings.ContainsRune("\t\n\r\x1a", r) })
}

// Open gives s the file's rows and its Typed.
func Open(s *text.Source, stored *io.SectionReader) error {
	f := &file{source: s, stored: stored}
	if err := guarded(f.readFooter); err != nil {
		return err
	}
	s.Typed = &text.Typed{Format: "Parquet", Split: f.split}
	for _, c := range f.columns {
		s.Typed.Columns = append(s.Typed.Columns, c.Column)
	}
	s.SetRows(f.rows())
	return nil
}

func damaged(cause string) error {
	return text.Errorf(0, "damaged-parquet",
		"the Parquet file is cut off or damaged (%s): fetch or write it again", diagnostic.Printable(cause))
}

// guarded explains what goes wrong in decoding. That indexes by what the file says, so damage may also show as a panic.
func guarded(decode func() error) (err error) {
	defer func() {
		if recover() != nil {
			err = damaged("its parts do not fit together")
		}
	}()
	err = decode()
	if err != nil && !text.IsExplained(err) {
		return damaged(err.Error())
	}
	return err
}

// read may use the buffer.
func (f *file) read(buffer []byte, offset, length int64) ([]byte, error) {
	if offset < 0 || length < 0 || length > f.stored.Size()-offset {
		return nil, errors.New("a part lies outside the file")
	}
	data := padded(buffer, int(length))
	_, err := io.ReadFull(io.NewSectionReader(f.stored, offset, length), data)
	return data, err
}

func (f *file) readFooter() error {
	end := f.stored.Size() - 8
	tail, err := f.read(nil, end, 8)
	switch {
	case err == nil && string(tail[4:]) == encryptedMagic:
		return text.Errorf(0, "unsupported-parquet",
			"the Parquet file is encrypted: write it without encryption")
	case err != nil || string(tail[4:]) != magic:
		return damaged("it lacks its end")
	}
	length := int64(binary.LittleEndian.Uint32(tail))
	if length > maxFooterBytes && length < end {
		return text.Errorf(0, "unsupported-parquet",
			"its Parquet footer is over the limit of %d MiB: "+
				"write fewer columns or larger row groups", maxFooterBytes>>20)
	}
	data, err := f.read(nil, end-length, length)
	if err != nil {
		return err
	}
	var meta footer
	if _, err := unmarshal(data, &meta); err != nil {
		return err
	}
	f.groups = meta.RowGroups
	leaves, err := f.findColumns(&meta)
	if err != nil {
		return err
	}
	return f.checkSizes(leaves, meta.Rows)
}

// checkSizes holds the row groups to the schema, the file's size and the limits.
func (f *file) checkSizes(leaves int, rows int64) error {
	most := freeValues + valuesPerByte*f.stored.Size()
	values, all, stored := make([]int64, leaves), int64(0), int64(0)
	for _, g := range f.groups {
		if rows -= g.Rows; len(g.Chunks) != leaves || g.Rows < 0 {
			return damaged("a row group does not fit the schema")
		}
		for leaf, c := range g.Chunks {
			if c.Meta.Values < g.Rows || c.Meta.Bytes < 0 || c.Meta.Bytes > f.stored.Size()-stored {
				return damaged("a column does not fit its row group")
			}
			if c.Meta.Values > most-values[leaf] || c.Meta.Values > wideFactor*most-all {
				return text.Errorf(0, "unsupported-parquet",
					"it holds more values than the limit for a Parquet file of its size: drop repeated rows, "+
						"or save the table as CSV")
			}
			values[leaf], all, stored = values[leaf]+c.Meta.Values, all+c.Meta.Values, stored+c.Meta.Bytes
		}
	}
	if rows > 0 {
		return damaged("its row groups lack rows")
	}
	return nil
}
