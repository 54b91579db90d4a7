package database

import (
	"bytes"
	"cmp"
	"errors"
	"slices"

	"github.com/cockroachdb/pebble/v2"

	"github.com/cooma/cooma/kv/internal/index"
	"github.com/cooma/cooma/kv/internal/pages"
)

// Pages reads finished pages by their keys. Each goroutine needs its own.
type Pages struct {
	it     *pebble.Iterator
	reader pages.Reader
}

// Pages opens the finished connectors.
func (d *DB) Pages() (*Pages, error) {
	it, err := d.Pebble.NewIter(Within(SpaceConnectors))
	return &Pages{it: it}, err
}

// Each visits the records of the page with this key, until visit fails.
func (p *Pages) Each(key []byte, visit func(*pages.Record) error) error {
	if !p.it.SeekGE(key) || !bytes.Equal(p.it.Key(), key) {
		return cmp.Or(p.it.Error(), errors.New("a page that the index lists is missing"))
	}
	page, err := p.it.ValueAndErr()
	if err != nil {
		return err
	}
	return p.reader.Each(page, visit)
}

// Close reports nothing, since Each has seen any error.
func (p *Pages) Close() { _ = p.it.Close() }

// EachSegment visits the segments of the index in order, until visit fails.
func (d *DB) EachSegment(visit func(segment uint64, directory []index.Summary) error) error {
	it, err := d.Pebble.NewIter(Within(SpaceIndex))
	if err != nil {
		return err
	}
	for ok := it.First(); ok && err == nil; {
		segment, _ := splitIndexKey(it.Key())
		var directory []index.Summary
		if directory, err = index.ReadDirectory(it.Value()); err == nil {
			err = visit(segment, directory)
		}
		ok = it.SeekGE(IndexKey(segment+1, 0))
	}
	return cmp.Or(err, it.Close())
}

// PagesWith says which of a segment's n pages may have a term of each ascending list.
func (d *DB) PagesWith(segment uint64, n int, terms [][]uint32) ([]bool, error) {
	result := slices.Repeat([]bool{true}, n)
	for _, alternatives := range terms {
		marked := make([]bool, n)
		if s := &d.State; s.BitmapsFrom > 0 {
			alternatives = index.WithWider(alternatives, s.Vertices, s.Items)
		}
		for i, term := range alternatives {
			if i > 0 && index.Bucket(term) == index.Bucket(alternatives[i-1]) {
				continue
			}
			err := d.Get(IndexKey(segment, index.Bucket(term)), func(bucket []byte) error {
				return index.Mark(marked, bucket, alternatives[i:])
			})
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
