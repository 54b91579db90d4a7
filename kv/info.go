package kv

import (
	"slices"

	"github.com/cooma/cooma/kv/internal/database"
)

// Info describes a store as of its last checkpoint.
type Info struct {
	Format   int  `json:"format"`   // the version of the store's format
	Complete bool `json:"complete"` // every connector is stored and indexed
	Running  bool `json:"running"`  // a run holds the store now

	Vertices int    `json:"vertices"`
	Edges    int    `json:"edges"`
	Items    int    `json:"items"`
	Instance string `json:"instance"` // the SHA-256 of the instance's binary form
	// Directed says that the store also holds the direction of each edge. Edges still counts undirected pairs.
	Directed bool `json:"directed,omitempty"`

	Algorithm string `json:"algorithm"`
	MinSize   int    `json:"min_size"`
	MinItems  int    `json:"min_items"`
	Shard     int    `json:"shard"`  // counted from 0
	Shards    int    `json:"shards"` // 1 unless the store is a shard

	// These are zero unless the run asked for them; see checkpoint.Options.
	MinDegree    int      `json:"min_degree,omitempty"`
	MaxSize      int      `json:"max_size,omitempty"`
	WithVertices []string `json:"with_vertices,omitempty"`
	WithItems    []string `json:"with_items,omitempty"`
	Connected    string   `json:"connected,omitempty"` // "strong", "2-edge" or "2-vertex"
	Input        []string `json:"input,omitempty"`     // the files and input flags of cooma mine, as its arguments
	// ItemsAbsent says that the graph was read with ingest.Options.ItemsAbsent: a connector's
	// shared items are those that none of its vertices had.
	ItemsAbsent bool `json:"items_absent,omitempty"`

	// Done is the fraction of an unfinished job that is done, and SecondsLeft the time that
	// the rest would take at the last run's pace. Both are estimates, and zero until there is one.
	Done        float64 `json:"done,omitempty"`
	SecondsLeft float64 `json:"seconds_left,omitempty"`

	// Checkpoint numbers the checkpoints of an unfinished store from 1, over all its
	// runs. It is zero once the store is complete.
	Checkpoint uint64 `json:"checkpoint,omitempty"`

	Blocks     int `json:"blocks"`
	BlocksDone int `json:"blocks_done"`

	Connectors int64       `json:"connectors"`
	VertexSum  int64       `json:"vertex_sum"`
	EdgeSum    int64       `json:"edge_sum"`
	ItemSum    int64       `json:"item_sum"`
	Sizes      []SizeCount `json:"sizes"` // ascending, without sizes that no connector has
}

// SizeCount is the number of connectors of one size.
type SizeCount struct {
	Size       int   `json:"size"`
	Connectors int64 `json:"connectors"`
}

func infoOf(s database.Summary) Info {
	info := Info{
		Format: s.Format, Complete: s.Complete,
		Vertices: s.Vertices, Edges: s.Edges, Items: s.Items, Instance: s.Instance,
		Algorithm: s.Algorithm, MinSize: s.MinSize, MinItems: s.MinItems, Shard: s.Shard, Shards: s.Shards,
		MinDegree: s.MinDegree, MaxSize: s.MaxSize, WithVertices: slices.Clone(s.WithVertices),
		WithItems: slices.Clone(s.WithItems),
		Input:     slices.Clone(s.Input), ItemsAbsent: s.ItemsAbsent, Done: s.Forecast.Done,
		SecondsLeft: s.Forecast.SecondsLeft,
		Connected:   s.Connected, Directed: s.Directed,
		Blocks: s.Blocks, BlocksDone: s.BlocksDone,
		Connectors: s.Connectors, VertexSum: s.VertexSum, EdgeSum: s.EdgeSum, ItemSum: s.ItemSum,
		Sizes: make([]SizeCount, len(s.Sizes)),
	}
	if !s.Complete {
		info.Checkpoint = s.Checkpoint
	}
	for i, size := range s.Sizes {
		info.Sizes[i] = SizeCount(size)
	}
	return info
}
