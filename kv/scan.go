package kv

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/cockroachdb/pebble/v2"
)

// errEnough ends a scan early, and well.
var errEnough = errors.New("enough")

// scan visits the matching records in the order of their keys, until visit
// fails. It may leave out the pages that wanted refuses.
func (s *Store) scan(ctx context.Context, m *matcher, wanted func(*summary) bool, visit func(*record) error) error {
	if m.MaxSize < max(m.MinSize, 1) {
		return ctx.Err()
	}
	filter := func(r *record) error {
		if ok, err := m.match(r); !ok {
			return err
		}
		return visit(r)
	}
	if !s.state.Complete {
		return s.scanUnindexed(ctx, m, filter)
	}
	pages, err := s.db.NewIter(within(spaceConnectors))
	if err != nil {
		return err
	}
	defer func() { _ = pages.Close() }() // readPage has seen its error
	var reader pageReader
	return s.eachSegment(func(segment uint64, directory []summary) error {
		candidates, err := s.pagesWith(segment, len(directory), m.terms)
		for i := 0; err == nil && i < len(directory); i++ {
			if page := &directory[i]; candidates[i] && m.mayMatch(page) && (wanted == nil || wanted(page)) {
				err = cmp.Or(ctx.Err(), readPage(pages, page.key, &reader, filter))
			}
		}
		return err
	})
}

func (s *Store) scanUnindexed(ctx context.Context, m *matcher, visit func(*record) error) error {
	var until, previous []byte
	if m.MinSize > 1 {
		until = sizePrefix(uint32(m.MinSize - 1))
	}
	seen := 0
	return mergeSources(s.allSources(), sizePrefix(uint32(m.MaxSize)), until, func(r *record) error {
		if seen++; seen%1024 == 1 && ctx.Err() != nil {
			return ctx.Err()
		}
		r.shared = commonPrefix(previous, r.key)
		previous = slices.Grow(append(previous[:r.shared], r.key[r.shared:]...), slack)
		return visit(r)
	})
}

// readPage visits the records of the finished page with this key.
func readPage(pages *pebble.Iterator, key []byte, reader *pageReader, visit func(*record) error) error {
	if !pages.SeekGE(key) || !bytes.Equal(pages.Key(), key) {
		return cmp.Or(pages.Error(), errors.New("a page that the index lists is missing"))
	}
	page, err := pages.ValueAndErr()
	*reader = pageReader{record: record{key: reader.key[:0]}, page: page, more: noMorePages}
	for err == nil && reader.next() {
		err = visit(&reader.record)
	}
	return cmp.Or(err, reader.err)
}

func noMorePages() ([]byte, error) { return nil, nil }

func (s *Store) eachSegment(visit func(segment uint64, directory []summary) error) error {
	it, err := s.db.NewIter(within(spaceIndex))
	if err != nil {
		return err
	}
	for ok := it.First(); ok && err == nil; {
		segment, _ := splitIndexKey(it.Key())
		var directory []summary
		if directory, err = readDirectory(it.Value()); err == nil {
			err = visit(segment, directory)
		}
		ok = it.SeekGE(indexKey(segment+1, 0))
	}
	return cmp.Or(err, it.Close())
}

// pagesWith says which pages of a segment have a term of each ascending list.
func (s *Store) pagesWith(segment uint64, pages int, terms [][]uint32) ([]bool, error) {
	result := slices.Repeat([]bool{true}, pages)
	for _, alternatives := range terms {
		marked := make([]bool, pages)
		for i, term := range alternatives {
			if i > 0 && termBucket(term) == termBucket(alternatives[i-1]) {
				continue
			}
			err := s.get(indexKey(segment, termBucket(term)), func(bucket []byte) error { return markPages(marked, bucket, alternatives[i:]) })
			if err != nil && !errors.Is(err, pebble.ErrNotFound) {
				return nil, err
			}
		}
		for page := range result {
			result[page] = result[page] && marked[page]
		}
	}
	return result, nil
}
