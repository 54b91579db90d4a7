package pages

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"os"
)

// Spill is a temporary file of sorted runs.
type Spill struct {
	file      *os.File
	PageBytes int
	ends      []int64 // of each run, whose pages each follow their length in four bytes
}

// ErrTempFile marks a failure of a Spill's file.
var ErrTempFile = errors.New("cannot sort the result")

func tempFileError(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%w: %w", ErrTempFile, err)
}

// Write moves the sorter's records to a new run.
func (s *Spill) Write(from *Sorter) (err error) {
	if s.file == nil {
		if s.file, err = os.CreateTemp("", "cooma-sort-"); err != nil {
			return tempFileError(err)
		}
		_ = os.Remove(s.file.Name()) // where the system allows it, not even a kill leaves the file
		s.ends = []int64{0}
	}
	end := s.ends[len(s.ends)-1]
	var framed []byte
	pages := Writer{Limit: s.PageBytes, Emit: func(_, page []byte) error {
		framed = append(binary.BigEndian.AppendUint32(framed[:0], uint32(len(page))), page...)
		n, err := s.file.Write(framed)
		end += int64(n)
		return tempFileError(err)
	}}
	err = cmp.Or(from.Each(pages.Add), pages.Flush())
	from.Reset()
	s.ends = append(s.ends, end)
	return err
}

// Empty reports whether nothing has been written.
func (s *Spill) Empty() bool { return s.file == nil }

// Each visits the records of all runs in order, until visit fails.
func (s *Spill) Each(visit func(*Record) error) error {
	var readers []*Reader
	for i, end := range s.ends[1:] {
		at, page := s.ends[i], []byte(nil)
		reader := &Reader{more: func() ([]byte, error) {
			if at == end {
				return nil, nil
			}
			var length [4]byte
			_, err := s.file.ReadAt(length[:], at)
			if err == nil {
				page = append(page[:0], make([]byte, binary.BigEndian.Uint32(length[:]))...)
				_, err = s.file.ReadAt(page, at+4)
			}
			at += int64(4 + len(page))
			return page, tempFileError(err)
		}}
		if reader.Next() {
			readers = append(readers, reader)
		} else if reader.Err != nil {
			return reader.Err
		}
	}
	return Merge(readers, nil, visit)
}

// Remove deletes the file.
func (s *Spill) Remove() {
	if s.file != nil {
		_ = s.file.Close()
		_ = os.Remove(s.file.Name())
	}
}
