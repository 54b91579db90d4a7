package kv

import (
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"math"
	"os"
)

// rankBytes come before a key while it is ranked: its rank, inverted, so that the highest sorts first.
const rankBytes = 8

// rank maps what a query sorts by to numbers in the same order.
func (s Sort) rank(items int, density float64) uint64 {
	if s == ByItems {
		return uint64(items)
	}
	return math.Float64bits(density)
}

// ranking sorts records by rank, in memory while they fit and else through a temporary file.
type ranking struct {
	sorter
	limit, bufferBytes int
	floor              uint64 // lower ranks cannot be among the first limit
	spill              spill
}

// scanRanked visits the matching records by descending rank, and equal ranks in the order of their keys.
func (s *Store) scanRanked(ctx context.Context, m *matcher, visit func([]uint32, *record) error) error {
	k := ranking{limit: m.Limit, bufferBytes: s.tuning.BufferBytes, spill: spill{pageBytes: s.tuning.PageBytes}}
	defer k.spill.remove()
	wanted := func(page *summary) bool { return m.Sort.rank(page.mostItems, page.greatestDensity) >= k.floor }
	err := s.scan(ctx, m, wanted, func(r *record) error {
		size, _ := keySize(r.key)
		return k.offer(m.Sort.rank(r.items, density(size, r.edges)), r)
	})
	if err != nil {
		return err
	}
	decoder, seen := keyDecoder{limit: m.decoder.limit}, 0
	unrank := func(r *record) error {
		if seen++; seen%1024 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		if decoder.decode(r.key[rankBytes:], 0) < 0 {
			return errMalformed
		}
		return visit(decoder.vertices, r)
	}
	if k.spill.file == nil {
		return k.each(unrank)
	}
	if err := k.spill.write(&k.sorter); err != nil {
		return err
	}
	return k.spill.each(unrank)
}

func (k *ranking) offer(rank uint64, r *record) error {
	if rank < k.floor {
		return nil
	}
	var head [rankBytes]byte
	binary.BigEndian.PutUint64(head[:], ^rank)
	k.add(head[:], r)
	if k.limit > 0 && len(k.entries)/2 >= k.limit {
		k.keepBest()
	}
	if k.bytes() >= k.bufferBytes {
		return k.spill.write(&k.sorter)
	}
	return nil
}

// keepBest drops all but the first limit records. Later ones lose ties, so they must outrank the last.
func (k *ranking) keepBest() {
	var best sorter
	_ = k.each(func(r *record) error {
		if best.add(nil, r); len(best.entries) < k.limit {
			return nil
		}
		k.floor = ^wordAt(r.key, 0) + 1
		return errEnough
	})
	k.sorter = best
}

// spill is a temporary file of sorted runs.
type spill struct {
	file      *os.File
	pageBytes int
	ends      []int64 // of each run, whose pages each follow their length in four bytes
}

var errTempFile = errors.New("temporary file")

func tempFileError(err error) error {
	if err == nil {
		return nil
	}
	return errorOf(errTempFile, "cannot sort the result: %v; set TMPDIR to a folder with room, or give a limit", err)
}

// write moves the sorter's records to a new run.
func (s *spill) write(from *sorter) (err error) {
	if s.file == nil {
		if s.file, err = os.CreateTemp("", "cooma-sort-"); err != nil {
			return tempFileError(err)
		}
		_ = os.Remove(s.file.Name()) // where the system allows it, not even a kill leaves the file
		s.ends = []int64{0}
	}
	end := s.ends[len(s.ends)-1]
	var framed []byte
	pages := pageWriter{limit: s.pageBytes, emit: func(_, page []byte) error {
		framed = append(binary.BigEndian.AppendUint32(framed[:0], uint32(len(page))), page...)
		n, err := s.file.Write(framed)
		end += int64(n)
		return tempFileError(err)
	}}
	err = cmp.Or(from.each(pages.add), pages.flush())
	from.reset()
	s.ends = append(s.ends, end)
	return err
}

func (s *spill) each(visit func(*record) error) error {
	var readers []*pageReader
	for i, end := range s.ends[1:] {
		at, page := s.ends[i], []byte(nil)
		reader := &pageReader{more: func() ([]byte, error) {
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
		if reader.next() {
			readers = append(readers, reader)
		} else if reader.err != nil {
			return reader.err
		}
	}
	return newTournament(readers, nil).each(visit)
}

func (s *spill) remove() {
	if s.file != nil {
		_ = s.file.Close()
		_ = os.Remove(s.file.Name())
	}
}
