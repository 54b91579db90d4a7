package gather

import (
	"hash/maphash"
	"math/bits"
	"math/rand/v2"
	"sync/atomic"

	"github.com/cooma/cooma/internal/prefetch"
)

const (
	// inlineBytes is the longest name that stands in its slot.
	inlineBytes = 24
	// cachedSlots is the size up to which all tables of a dictionary fit in the cache.
	cachedSlots = 256
	// lineSlots fill one cache line. A search begins at the start of a line, so that it seldom needs a second.
	lineSlots = 2
)

// table is one shard's hash table. A lookup costs one cache miss where a map of strings costs three, and on a
// large graph those are most of the time that reading takes.
//
// Readers take no lock. A slot is written once, its key last, and a table that is full is replaced by a copy.
// So a reader may miss a new name, and then looks again under the lock, but it never gets a wrong key.
type table struct {
	slots []slot
	text  []byte // the shard's, up to its capacity
}

type slot struct {
	// words hold a short name. For a long one they hold its hash, and its start in the text.
	words  [3]uint64
	length uint32
	key    uint32 // 0 in an empty slot
}

// probe is a name in the form in which slots are compared with it.
type probe struct {
	words  [3]uint64
	length uint32
	hash   uint64
	table  *table // the shard's, when a batch was begun; may be nil
}

var (
	longSeed  = maphash.MakeSeed()
	wordSeeds = [4]uint64{rand.Uint64(), rand.Uint64(), rand.Uint64(), rand.Uint64()}
)

// set packs a short name with loads that overlap, which together with its length tell it from any other.
func (p *probe) set(name string) {
	var a, b, c uint64
	switch n := len(name); {
	case n > inlineBytes:
		a = maphash.String(longSeed, name)
	case n > 16:
		a, b, c = load8(name), load8(name[8:]), load8(name[n-8:])
	case n >= 8:
		a, b = load8(name), load8(name[n-8:])
	case n >= 4:
		a = load4(name) | load4(name[n-4:])<<32
	case n > 0:
		a = uint64(name[0]) | uint64(name[n/2])<<8 | uint64(name[n-1])<<16
	}
	p.words[0], p.words[1], p.words[2], p.length = a, b, c, uint32(len(name))
	p.hash = hashWords(a, b, c, p.length)
}

func load4(s string) uint64 {
	_ = s[3]
	return uint64(uint32(s[0]) | uint32(s[1])<<8 | uint32(s[2])<<16 | uint32(s[3])<<24)
}

func load8(s string) uint64 {
	_ = s[7]
	return uint64(s[0]) | uint64(s[1])<<8 | uint64(s[2])<<16 | uint64(s[3])<<24 |
		uint64(s[4])<<32 | uint64(s[5])<<40 | uint64(s[6])<<48 | uint64(s[7])<<56
}

// hashWords mixes as wyhash does. Its seeds differ in each run, so that no file can be made to collide.
func hashWords(a, b, c uint64, length uint32) uint64 {
	high, low := bits.Mul64(a^wordSeeds[0], b^wordSeeds[1])
	high, low = bits.Mul64(high^low^uint64(length), c^wordSeeds[2])
	high, low = bits.Mul64(high^low, wordSeeds[3]|1)
	return high ^ low
}

func (p *probe) shard() uint32 { return uint32(p.hash >> (64 - shardBits)) }

func (t *table) home(hash uint64) uint64 { return hash & uint64(len(t.slots)-lineSlots) }

// findAtHome returns the key of a short name that stands in its first line of slots. Otherwise it returns 0,
// and asks for the memory that find will read next.
func (p *probe) findAtHome() uint32 {
	t := p.table
	if t == nil {
		return 0
	}
	home := t.home(p.hash)
	for at := range uint64(lineSlots) {
		s := &t.slots[home+at]
		key := atomic.LoadUint32(&s.key)
		switch {
		case key == 0:
			return 0
		case (s.words[0]^p.words[0])|(s.words[1]^p.words[1])|(s.words[2]^p.words[2])|uint64(s.length^p.length) == 0 &&
			p.length <= inlineBytes:
			return key
		case p.length > inlineBytes && s.words[0] == p.words[0] && s.words[1] < uint64(len(t.text)):
			prefetch.One(&t.text[s.words[1]])
			return 0
		}
	}
	prefetch.One(&t.slots[t.home(home+lineSlots)])
	return 0
}

// find returns the name's key, or 0. The table may be nil.
func (t *table) find(p *probe, name string) uint32 {
	if t == nil {
		return 0
	}
	for at, mask := t.home(p.hash), uint64(len(t.slots)-1); ; at++ {
		s := &t.slots[at&mask]
		key := atomic.LoadUint32(&s.key)
		switch {
		case key == 0:
			return 0
		case s.words[0] != p.words[0] || s.length != p.length:
		case p.length <= inlineBytes:
			if s.words[1] == p.words[1] && s.words[2] == p.words[2] {
				return key
			}
		default:
			end := s.words[1] + uint64(len(name))
			if end <= uint64(len(t.text)) && string(t.text[s.words[1]:end]) == name {
				return key
			}
		}
	}
}

// put fills a slot for a name that begins at start in the text.
func (t *table) put(p *probe, key uint32, start int) {
	s := t.vacant(p.hash)
	if s.words, s.length = p.words, p.length; p.length > inlineBytes {
		s.words[1] = uint64(start)
	}
	atomic.StoreUint32(&s.key, key)
}

func (t *table) vacant(hash uint64) *slot {
	at, mask := t.home(hash), uint64(len(t.slots)-1)
	for t.slots[at&mask].key != 0 {
		at++
	}
	return &t.slots[at&mask]
}

// grown returns a table that can hold so many names. It shares the slots if they suffice. The table may be nil.
func (t *table) grown(names int, text []byte) *table {
	larger := &table{text: text[:cap(text)]}
	var old []slot
	if t != nil {
		old = t.slots
	}
	if larger.slots = old; 3*names <= 2*len(old) {
		return larger
	}
	larger.slots = make([]slot, max(1<<bits.Len(uint(names*3/2)), 8))
	for i := range old {
		switch s := &old[i]; {
		case s.key == 0:
		case s.length > inlineBytes:
			*larger.vacant(hashWords(s.words[0], 0, 0, s.length)) = *s
		default:
			*larger.vacant(hashWords(s.words[0], s.words[1], s.words[2], s.length)) = *s
		}
	}
	return larger
}
