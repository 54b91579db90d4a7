package association

import (
	"encoding/binary"
	"math"
	"slices"
	"sync"
)

// knownTails remembers tails by their margins, for all the testers and passes of a study. When full it starts again.
type knownTails struct {
	mu    sync.RWMutex
	logs  map[string]float64
	bytes int
}

const knownBytes, bytesPerEntry = 32 << 20, 64

func (k *knownTails) get(key []byte) (float64, bool) {
	k.mu.RLock()
	defer k.mu.RUnlock()
	log, ok := k.logs[string(key)]
	return log, ok
}

func (k *knownTails) put(key []byte, log float64) {
	k.mu.Lock()
	defer k.mu.Unlock()
	if k.logs == nil || k.bytes > knownBytes {
		k.logs, k.bytes = map[string]float64{}, 0
	}
	k.logs[string(key)] = log
	k.bytes += len(key) + bytesPerEntry
}

// tails is a tester's scratch space for working them out.
type tails struct {
	laws []int32
	key  []byte
	convolution
}

// logTail returns the log of the chance that the cases on one side of the connector are at least this many above their fewest.
func (t *Tester) logTail(side int, atLeast int32) float64 {
	if atLeast > t.sum.most-t.sum.fewest {
		return math.Inf(-1)
	}
	e, scratch := t.study.exact, &t.tails
	scratch.laws = scratch.laws[:0]
	for _, margin := range t.margins {
		if t.study.terms[margin].variance > 0 {
			scratch.laws = append(scratch.laws, e.margins[margin].laws[side])
		}
	}
	slices.Sort(scratch.laws)
	scratch.key, scratch.parts = binary.AppendUvarint(scratch.key[:0], uint64(atLeast)), scratch.parts[:0]
	for rest := scratch.laws; len(rest) > 0; {
		times, _ := slices.BinarySearch(rest, rest[0]+1)
		scratch.key = binary.AppendUvarint(binary.AppendUvarint(scratch.key, uint64(rest[0])), uint64(times))
		scratch.parts = append(scratch.parts, part{draw: e.margins[rest[0]].draw, times: times})
		rest = rest[times:]
	}
	log, ok := e.known.get(scratch.key)
	if !ok {
		log = scratch.logTail(int(atLeast))
		e.known.put(scratch.key, log)
	}
	return log
}
