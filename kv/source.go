package kv

import (
	"bytes"
	"slices"

	"github.com/cockroachdb/pebble/v2"
)

// source is a sorted series of pages: a run, or a store's finished connectors.
type source struct {
	*database
	prefix []byte
	from   []byte // lesser keys do not count
}

func (d *database) finished() source { return source{d, []byte{spaceConnectors}, nil} }

func (d *database) runSources(runs []run) []source {
	sources := make([]source, len(runs))
	for i, r := range runs {
		sources[i] = source{d, runPrefix(r.ID), r.From}
	}
	return sources
}

// allSources returns what together holds each of the store's connectors once.
func (d *database) allSources() []source { return append(d.runSources(d.state.Runs), d.finished()) }

func laterKey(a, b []byte) []byte {
	if bytes.Compare(a, b) > 0 {
		return a
	}
	return b
}

// pagesFrom returns an iterator on the first page that can hold a key of at
// least from, which is no longer than pageKeyBytes.
func (s source) pagesFrom(from []byte) (*pebble.Iterator, error) {
	it, err := s.db.NewIter(within(s.prefix...))
	if err == nil {
		it.SeekGE(slices.Concat(s.prefix, laterKey(from, s.from)))
	}
	return it, s.explain(err)
}

type iterators []*pebble.Iterator

func (its *iterators) close() {
	for _, it := range *its {
		_ = it.Close() // whoever read it has seen its error
	}
}

// mergeSources visits in order the records with keys in [from, until), until visit fails.
func mergeSources(sources []source, from, until []byte, visit func(*record) error) error {
	var open iterators
	defer open.close()
	var readers []*pageReader
	for _, s := range sources {
		it, err := s.pagesFrom(from)
		if err != nil {
			return err
		}
		open = append(open, it)
		reader := &pageReader{more: s.successivePages(it)}
		if reader.seek(laterKey(from, s.from)) {
			readers = append(readers, reader)
		} else if reader.err != nil {
			return reader.err
		}
	}
	return newTournament(readers, until).each(visit)
}

func (s source) successivePages(it *pebble.Iterator) func() ([]byte, error) {
	started := false
	return func() ([]byte, error) {
		if started {
			it.Next()
		}
		if started = true; !it.Valid() {
			return nil, s.explain(it.Error())
		}
		page, err := it.ValueAndErr()
		return page, s.explain(err)
	}
}

// cutSources cuts the keys from from on into spans of about stepBytes, by the keys
// of the pages. It tells cut where each ends, the last with nil, and its weight.
func cutSources(sources []source, from []byte, stepBytes int, cut func(until []byte, bytes int) error) error {
	type head struct {
		source
		it *pebble.Iterator
	}
	var open iterators
	defer open.close()
	var heads []head // by descending bound
	place := func(h head) error {
		if !h.it.Valid() {
			return h.explain(h.it.Error())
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
	weight := 0
	for len(heads) > 0 {
		h := heads[len(heads)-1]
		heads = heads[:len(heads)-1]
		if bound := pageBound(h.it.Key(), h.prefix); weight >= stepBytes && bytes.Compare(bound, from) > 0 {
			from = bytes.Clone(bound)
			if err := cut(from, weight); err != nil {
				return err
			}
			weight = 0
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
