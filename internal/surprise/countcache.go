package surprise

import (
	"hash/maphash"
	"sync"
)

// count is a number of holders or, if counting stopped early, a lower bound.
type count struct {
	holders uint32
	exact   bool
}

// countCache remembers counts by their items, for all goroutines: in a large graph, many
// connectors share the same common items. A shard that is full starts again.
type countCache struct {
	seed     maphash.Seed
	perShard int
	shards   [64]countShard
}

type countShard struct {
	mu     sync.Mutex
	counts map[string]count
}

func newCountCache(entries int) *countCache {
	k := &countCache{seed: maphash.MakeSeed()}
	k.perShard = entries / len(k.shards)
	return k
}

func (k *countCache) shard(key []byte) *countShard {
	return &k.shards[maphash.Bytes(k.seed, key)%uint64(len(k.shards))]
}

func (k *countCache) get(key []byte) count {
	s := k.shard(key)
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.counts[string(key)]
}

func (k *countCache) put(key []byte, c count) {
	s := k.shard(key)
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.counts == nil || len(s.counts) >= k.perShard {
		s.counts = map[string]count{}
	}
	s.counts[string(key)] = c
}
