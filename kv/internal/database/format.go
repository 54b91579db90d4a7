// Package database is a store's folder: its Pebble database, the layout of its keys, its marker and its lock.
package database

import (
	"encoding/binary"

	"github.com/cockroachdb/pebble/v2"

	"github.com/cooma/cooma/internal/work"
	"github.com/cooma/cooma/kv/internal/instance"
	"github.com/cooma/cooma/kv/internal/pages"
)

// A store is a Pebble database and a marker file (marker.go). Its keys are:
//
//	'c' page                  the finished connectors
//	'g' part(1) last(4)       a piece of the instance
//	'g' chunk(4)              in format 1 instead: graph's binary form, in zstd, cut into chunks
//	'i' segment(8) 0(4)       the directory of up to 1024 consecutive 'c' pages
//	'i' segment(8) bucket(4)  the pages of that segment that hold each of 1024 terms
//	'p' shard(4)              that shard's part of a stored plan, whose value only its miner reads
//	'r' run(4) page           a sorted run of connectors that are not yet merged into 'c'
//	's'                       the state, as JSON
//	't' block(4) serial(8)    a queued task, whose value only its miner reads
//
// Numbers in brackets are the bytes of big-endian integers. Package pages gives
// the layout of a page, package index that of the directory and the buckets, and
// package instance that of a piece.
// A page's own key is the first 64 bytes of its last connector's key, and a
// serial(4) to keep apart pages that agree in those.
const (
	SpaceConnectors = 'c'
	SpaceInstance   = 'g'
	SpaceIndex      = 'i'
	SpacePlan       = 'p'
	SpaceRuns       = 'r'
	SpaceState      = 's'
	SpaceTasks      = 't'

	pageKeyBytes = 64
	serialBytes  = 4
)

// Each change of format gets a constant and fixtures in testdata. A store keeps
// the format that it was created in.
const (
	formatPagedRuns = 1
	formatPieces    = 2 // also keys that are bitmaps, and the further fields of work.Spec
	formatFolded    = 3 // keys that are folded, also in shards, and the terms of regions in the index
	formatRules     = 4 // a connectivity rule, the arcs of a directed instance, and a stored plan of shards
	CurrentFormat   = formatRules

	pebbleFormat = pebble.FormatValueSeparation
)

// Summary describes a store as of one checkpoint.
type Summary struct {
	Format   int  `json:"format"`
	Complete bool `json:"complete"`

	Vertices int    `json:"vertices"`
	Edges    int    `json:"edges"`
	Items    int    `json:"items"`
	Instance string `json:"instance"` // the SHA-256 of its binary form
	// Isolated counts the vertices that have no edge, from format 3 on.
	Isolated int `json:"isolated,omitempty"`
	// Directed says that the instance has the part instance.Arcs, from format 4 on.
	Directed bool `json:"directed,omitempty"`

	work.Spec
	Input      []string      `json:"input,omitempty"`
	Forecast   work.Forecast `json:"forecast,omitzero"`
	Blocks     int           `json:"blocks"`
	BlocksDone int           `json:"blocks_done"`
	pages.Totals
	Checkpoint uint64 `json:"checkpoint"` // counts commits from 1
}

// State is the value of the 's' key. It changes in the same atomic step as what it describes.
type State struct {
	Summary
	work.Cursor
	NextTask   uint64 `json:"next_task"`
	NextRun    uint32 `json:"next_run"`
	Runs       []Run  `json:"runs"`
	Steps      uint32 `json:"steps"`       // parts of 'c' that are written
	MergedTo   []byte `json:"merged_to"`   // 'c' holds every connector whose key is less
	FromShards bool   `json:"from_shards"` // the connectors come from other stores, not from a search
	pages.Form
	// Replaced says that the store took the place of another, whose labels a kill may have left in the folder.
	Replaced bool `json:"replaced,omitempty"`

	// A merge of more shards than can be open at once gathers them into runs first.
	Waiting []ShardSpan `json:"waiting,omitempty"` // what it has yet to gather
	Split   string      `json:"split,omitempty"`   // how the job was split into those shards
}

// ShardSpan is the connectors, from a key on, of the shards with numbers in [First, Until).
type ShardSpan struct {
	First int    `json:"first"`
	Until int    `json:"until"`
	From  []byte `json:"from,omitempty"`
}

// Run describes one sorted run.
type Run struct {
	ID    uint32 `json:"id"`
	Bytes int64  `json:"bytes"`
	From  []byte `json:"from,omitempty"` // lesser keys have been merged into something else
	Into  uint32 `json:"into,omitempty"` // the run that this one is partly merged into, if not 0
}

func numberedKey(space byte, n uint32) []byte { return binary.BigEndian.AppendUint32([]byte{space}, n) }

// PieceKey names a piece of the instance by its last entry.
func PieceKey(part instance.Part, last uint32) []byte {
	return binary.BigEndian.AppendUint32([]byte{SpaceInstance, byte(part)}, last)
}

// PlanKey names one shard's part of a plan.
func PlanKey(shard int) []byte { return numberedKey(SpacePlan, uint32(shard)) }

// RunPrefix begins the keys of a run's pages.
func RunPrefix(id uint32) []byte { return numberedKey(SpaceRuns, id) }

// TaskKey names a queued task.
func TaskKey(block uint32, serial uint64) []byte {
	return binary.BigEndian.AppendUint64(numberedKey(SpaceTasks, block), serial)
}

// TaskBlock reads the block in a task's key.
func TaskBlock(key []byte) uint32 { return binary.BigEndian.Uint32(key[1:]) }

// IndexKey names a segment by the step of the merge that wrote it and its place in that step.
func IndexKey(segment uint64, bucket uint32) []byte {
	return binary.BigEndian.AppendUint32(binary.BigEndian.AppendUint64([]byte{SpaceIndex}, segment), bucket)
}

// FirstSegment numbers the first segment that a step of the merge writes.
func FirstSegment(step uint32) uint64 { return uint64(step) << 32 }

func splitIndexKey(key []byte) (segment uint64, bucket uint32) {
	return binary.BigEndian.Uint64(key[1:]), binary.BigEndian.Uint32(key[9:])
}

// AppendPageKey appends the key of a page, given the key of its last connector.
func AppendPageKey(dst, prefix, last []byte, serial uint32) []byte {
	dst = append(append(dst, prefix...), last[:min(len(last), pageKeyBytes)]...)
	return binary.BigEndian.AppendUint32(dst, serial)
}

// pageBound returns the part of a page's key that comes from its last connector.
func pageBound(key, prefix []byte) []byte { return key[len(prefix) : len(key)-serialBytes] }

// Within returns the options for an iterator over the keys that begin with prefix.
func Within(prefix ...byte) *pebble.IterOptions {
	end := append([]byte(nil), prefix...)
	for end[len(end)-1]++; end[len(end)-1] == 0; end[len(end)-1]++ {
		end = end[:len(end)-1]
	}
	return &pebble.IterOptions{LowerBound: prefix, UpperBound: end}
}
