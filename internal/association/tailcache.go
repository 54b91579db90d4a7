package association

import (
	"encoding/binary"
	"math"
	"slices"
	"sync"
)

// tailCache remembers tails by their margins, for all the testers and passes of a study. When full it starts again.
type tailCache struct {
	mu    sync.RWMutex
	logs  map[string]float64
	bytes int
}

const maxCacheBytes, bytesPerEntry = 32 << 20, 64

func (k *tailCache) get(key []byte) (float64, bool) {
	k.mu.RLock()
	defer k.mu.RUnlock()
	log, ok := k.logs[string(key)]
	return log, ok
}

func (k *tailCache) put(key []byte, log float64) {
	k.mu.Lock()
	defer k.mu.Unlock()
	if k.logs == nil || k.bytes > maxCacheBytes {
		k.logs, k.bytes = map[string]float64{}, 0
	}
	k.logs[string(key)] = log
	k.bytes += len(key) + bytesPerEntry
}

// tails is a tester's scratch space for computing a tail.
type tails struct {
	distributions []int32
	key           []byte
	convolution
}

// logTail returns the log of the chance that the cases exceed their minimum by at least this many.
// The side says whether those are the cases among the shared samples or among the others.
func (t *Tester) logTail(side int, atLeast int32) float64 {
	if atLeast > t.sum.most-t.sum.fewest {
		return math.Inf(-1)
	}
	e, scratch := t.study.exact, &t.tails
	scratch.distributions = scratch.distributions[:0]
	for _, margin := range t.margins {
		if t.study.terms[margin].variance > 0 {
			scratch.distributions = append(scratch.distributions, e.margins[margin].distributions[side])
		}
	}
	slices.Sort(scratch.distributions)
	scratch.key, scratch.parts = binary.AppendUvarint(scratch.key[:0], uint64(atLeast)), scratch.parts[:0]
	for rest := scratch.distributions; len(rest) > 0; {
		times, _ := slices.BinarySearch(rest, rest[0]+1)
		scratch.key = binary.AppendUvarint(binary.AppendUvarint(scratch.key, uint64(rest[0])), uint64(times))
		scratch.parts = append(scratch.parts, part{draw: e.margins[rest[0]].draw, times: times})
		rest = rest[times:]
	}
	log, ok := e.cache.get(scratch.key)
	if !ok {
		log = scratch.logTail(int(atLeast))
		e.cache.put(scratch.key, log)
	}
	return log
}
