package format

import (
	"cmp"
	"context"
	"os"
	"path/filepath"

	"github.com/cooma/cooma/ingest/internal/text"
	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/kv"
)

// Store is the format of a folder that cooma has mined into.
var Store = &Format{name: "store", read: readStore, HoldsItems: true, ReadFirst: true}

// IsStore reports whether a path is the folder of a store, even a damaged one.
func IsStore(path string) bool {
	marker, err := os.Stat(filepath.Join(path, "COOMA"))
	return err == nil && marker.Mode().IsRegular()
}

// LoadStore returns the graph of a store. The caller may change its arrays, since the store is closed.
func LoadStore(ctx context.Context, dir string) (*flat.Graph, error) {
	store, err := kv.Open(ctx, dir)
	if err != nil {
		return nil, err
	}
	g, err := store.Graph()
	if err = cmp.Or(err, store.Close()); err != nil {
		return nil, err
	}
	return flat.Of(g), nil
}

// TraitsOf returns the traits of a store's graph.
func TraitsOf(g *flat.Graph) Traits {
	return Traits{Direction: directionOf(g.Arcs != nil), Exact: true, Mined: true, ItemsAbsent: g.ItemsAbsent}
}

// readStore hands the collector a store's graph by its names, so that it can be joined with other files.
func readStore(j Job) error {
	*j.Traits = TraitsOf(j.Stored)
	items := j
	if j.Role == text.EdgeRole {
		if err := cmp.Or(j.skipTableOptions(), j.deliverStoredEdges()); err != nil || j.Items == nil {
			return err
		}
		items.File = j.Items
	}
	return cmp.Or(items.skipTableOptions(), items.deliverStoredItems())
}

func (j Job) deliverStoredEdges() error {
	g, s := j.Stored, verbatimSink(j.Collector.Reading(text.EdgeRole, ""))
	keys := make([]uint32, g.NumVertices())
	for v := range keys {
		keys[v] = s.Head(g.VertexName(uint32(v)))
	}
	for v, key := range keys {
		for _, u := range g.EdgesFrom(uint32(v)) {
			s.AddKey(key, keys[u])
		}
	}
	return s.Err
}

func (j Job) deliverStoredItems() error {
	g, s := j.Stored, verbatimSink(j.Collector.Reading(text.ItemRole, ""))
	keys := make([]uint32, g.NumItems())
	for item := range keys {
		keys[item] = s.ItemKey(g.ItemName(uint32(item)))
	}
	for v := range uint32(g.NumVertices()) {
		if len(g.Items(v)) == 0 {
			j.addItemless(s, g.VertexName(v))
			continue
		}
		key := s.Head(g.VertexName(v))
		for _, item := range g.Items(v) {
			s.AddKey(key, keys[item])
		}
	}
	return s.Err
}
