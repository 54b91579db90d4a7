package database

import (
	"bytes"
	"slices"

	"github.com/cockroachdb/pebble/v2"

	"github.com/cooma/cooma/kv/internal/pages"
)

// Source is a sorted series of pages: a run, or a store's finished connectors.
type Source struct {
	*DB
	prefix []byte
	from   []byte     // lesser keys do not count
	form   pages.Form // in which its keys, and all bounds, are given
}

// Finished returns the finished connectors.
func (d *DB) Finished() Source { return Source{d, []byte{SpaceConnectors}, nil, d.State.Form} }

// In returns the source with its keys in the form of another store.
func (s Source) In(form pages.Form) Source {
	s.form = form
	return s
}

// RunSources returns what still counts of the runs.
func (d *DB) RunSources(runs []Run) []Source {
	sources := make([]Source, len(runs))
	for i, r := range runs {
		sources[i] = Source{d, RunPrefix(r.ID), r.From, d.State.Form}
	}
	return sources
}

// AllSources returns what together holds each of the store's connectors once.
func (d *DB) AllSources() []Source { return append(d.RunSources(d.State.Runs), d.Finished()) }

// LaterKey returns the greater of two keys.
func LaterKey(a, b []byte) []byte {
	if bytes.Compare(a, b) > 0 {
		return a
	}
	return b
}

// pagesFrom returns an iterator on the first page that can hold a key of at
// least from, which is no longer than pageKeyBytes.
func (s Source) pagesFrom(from []byte) (*pebble.Iterator, error) {
	it, err := s.Pebble.NewIter(Within(s.prefix...))
	if err == nil {
		it.SeekGE(slices.Concat(s.prefix, s.form.Shorten(LaterKey(from, s.from), s.State.Form)))
	}
	return it, s.Explain(err)
}

type iterators []*pebble.Iterator

func (its *iterators) close() {
	for _, it := range *its {
		_ = it.Close() // whoever read it has seen its error
	}
}

// MergeSources visits in order the records with keys in [from, until), until visit fails.
func MergeSources(sources []Source, from, until []byte, visit func(*pages.Record) error) error {
	var open iterators
	defer open.close()
	var readers []*pages.Reader
	var owners []Source
	for _, s := range sources {
		it, err := s.pagesFrom(from)
		if err != nil {
			return err
		}
		open = append(open, it)
		more := successivePages(it)
		if s.form != s.State.Form {
			more = s.form.Convert(more, s.State.Vertices)
		}
		reader := pages.NewReader(more)
		if reader.Seek(LaterKey(from, s.from)) {
			readers, owners = append(readers, reader), append(owners, s)
		} else if reader.Err != nil {
			return s.Explain(reader.Err)
		}
	}
	err := pages.Merge(readers, until, visit)
	if at := slices.IndexFunc(readers, func(r *pages.Reader) bool { return r.Err != nil }); at >= 0 {
		return owners[at].Explain(err)
	}
	return err
}

func successivePages(it *pebble.Iterator) func() ([]byte, error) {
	started := false
	return func() ([]byte, error) {
		if started {
			it.Next()
		}
		if started = true; !it.Valid() {
			return nil, it.Error()
		}
		return it.ValueAndErr()
	}
}

// CutSources cuts the keys from from on into spans, by the keys of the pages. nextBytes says how large one
// should be, given the bytes before it. It tells cut where each ends, the last with nil, and its weight.
func CutSources(sources []Source, from []byte, nextBytes func(before int) int,
	cut func(until []byte, bytes int) error) error {
	type head struct {
		Source
		it *pebble.Iterator
	}
	var open iterators
	defer open.close()
	var heads []head // by descending bound
	place := func(h head) error {
		if !h.it.Valid() {
			return h.Explain(h.it.Error())
		}
		at, _ := slices.BinarySearchFunc(heads, h, func(a, b head) int {
			return bytes.Compare(pageBound(b.it.Key(), b.prefix), pageBound(a.it.Key(), a.prefix))
		})
		heads = slices.Insert(heads, at, h)
		return nil
	}
	for _, s := range sources {
		it, err := s.pagesFrom(from)
		if err != nil {
			return err
		}
		open = append(open, it)
		if err := place(head{s, it}); err != nil {
			return err
		}
	}
	weight, before, stepBytes := 0, 0, nextBytes(0)
	for len(heads) > 0 {
		h := heads[len(heads)-1]
		heads = heads[:len(heads)-1]
		bound := pageBound(h.it.Key(), h.prefix)
		if weight >= stepBytes {
			for _, s := range sources {
				bound = s.form.Shorten(bound, s.State.Form)
			}
		}
		if weight >= stepBytes && bytes.Compare(bound, from) > 0 {
			from = bytes.Clone(bound)
			if err := cut(from, weight); err != nil {
				return err
			}
			before += weight
			weight, stepBytes = 0, nextBytes(before)
		}
		value := h.it.LazyValue()
		weight += value.Len()
		h.it.Next()
		if err := place(h); err != nil {
			return err
		}
	}
	return cut(nil, weight)
}
