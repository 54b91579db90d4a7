package kv

import (
	"encoding/binary"

	"github.com/cockroachdb/pebble/v2"

	"github.com/cooma/cooma/internal/work"
)

// A store is a Pebble database and a marker file (marker.go). Its keys are:
//
//	'c' page                  the finished connectors
//	'g' chunk(4)              the instance: graph's binary form, in zstd, cut into chunks
//	'i' segment(8) 0(4)       the directory of up to 1024 consecutive 'c' pages (index.go)
//	'i' segment(8) bucket(4)  the pages of that segment that hold each of 1024 terms (index.go)
//	'r' run(4) page           a sorted run of connectors that are not yet merged into 'c'
//	's'                       the state, as JSON
//	't' label(4) serial(8)    a queued task, whose value only its miner reads
//
// Numbers in brackets are the bytes of big-endian integers.
//
// A connector's key is its size, with all bits inverted, and then each vertex's
// distance from the least that it could be. Each is an ordered varint: as many 1
// bits as there are further bytes, a 0 bit, and the value, big-endian. So keys
// sort largest first and then by vertices, and none is a prefix of another.
//
//	{3, 4, 200}  ->  ^03 03 00 80 c3
//
// A page holds consecutive connectors. Its own key is the first 64 bytes of its
// last connector's key, and a serial(4) to keep apart pages that agree in those.
// In its value each connector is, with numbers as ordinary unsigned varints:
//
//	bytes shared with the previous key, further bytes, those bytes, edges, items
//
//	{3, 4, 200}, 2 edges, 1 item  ->  00 05 fc 03 00 80 c3 02 01
//	{3, 4, 201}, 3 edges, 2 items ->  04 01 c4 03 02
const (
	spaceConnectors = 'c'
	spaceInstance   = 'g'
	spaceIndex      = 'i'
	spaceRuns       = 'r'
	spaceState      = 's'
	spaceTasks      = 't'

	pageKeyBytes = 64
	serialBytes  = 4
)

// Each change of format gets a constant, a migration in Open and a fixture in
// testdata.
const (
	formatPagedRuns = 1
	currentFormat   = formatPagedRuns

	pebbleFormat = pebble.FormatValueSeparation
)

// state is the value of the 's' key. It changes in the same atomic step as what it describes.
type state struct {
	Info
	work.Cursor
	Checkpoint uint64 `json:"checkpoint"` // counts commits from 1
	NextTask   uint64 `json:"next_task"`
	NextRun    uint32 `json:"next_run"`
	Runs       []run  `json:"runs"`
	Steps      uint32 `json:"steps"`       // parts of 'c' that are written
	MergedTo   []byte `json:"merged_to"`   // 'c' holds every connector whose key is less
	FromShards bool   `json:"from_shards"` // 'c' is filled from other stores, not from runs
}

// run describes one sorted run.
type run struct {
	ID    uint32 `json:"id"`
	Bytes int64  `json:"bytes"`
	From  []byte `json:"from,omitempty"` // lesser keys have been merged into something else
}

func numberedKey(space byte, n uint32) []byte { return binary.BigEndian.AppendUint32([]byte{space}, n) }

func instanceKey(chunk uint32) []byte { return numberedKey(spaceInstance, chunk) }
func runPrefix(id uint32) []byte      { return numberedKey(spaceRuns, id) }

func taskKey(label uint32, serial uint64) []byte {
	return binary.BigEndian.AppendUint64(numberedKey(spaceTasks, label), serial)
}

func taskLabel(key []byte) uint32 { return binary.BigEndian.Uint32(key[1:]) }

// indexKey names a segment by the step of the merge that wrote it and its place in that step.
func indexKey(segment uint64, bucket uint32) []byte {
	return binary.BigEndian.AppendUint32(binary.BigEndian.AppendUint64([]byte{spaceIndex}, segment), bucket)
}

func firstSegment(step uint32) uint64 { return uint64(step) << 32 }

func splitIndexKey(key []byte) (segment uint64, bucket uint32) {
	return binary.BigEndian.Uint64(key[1:]), binary.BigEndian.Uint32(key[9:])
}

func appendPageKey(dst, prefix, last []byte, serial uint32) []byte {
	dst = append(append(dst, prefix...), last[:min(len(last), pageKeyBytes)]...)
	return binary.BigEndian.AppendUint32(dst, serial)
}

// pageBound returns the part of a page's key that comes from its last connector.
func pageBound(key, prefix []byte) []byte { return key[len(prefix) : len(key)-serialBytes] }

// within returns the options for an iterator over the keys that begin with prefix.
func within(prefix ...byte) *pebble.IterOptions {
	end := append([]byte(nil), prefix...)
	for end[len(end)-1]++; end[len(end)-1] == 0; end[len(end)-1]++ {
		end = end[:len(end)-1]
	}
	return &pebble.IterOptions{LowerBound: prefix, UpperBound: end}
}
