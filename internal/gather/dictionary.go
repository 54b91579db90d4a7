package gather

import (
	"hash/maphash"
	"math/bits"
	"strconv"
	"sync"
	"sync/atomic"

	"golang.org/x/text/unicode/norm"
)

// NumberKeys bounds the decimal names that are their own keys, and so need no lookup. Other names have keys from here up.
const NumberKeys = 1 << 28

const (
	shardBits = 6
	// A name costs two slots, its end, a sortEntry and its places, and its text is held three times. A shard counts this many at once.
	bytesPerName, counted = 96, 256
)

// Dictionary gives each name a key, which means nothing but the name. It is safe for concurrent use, and its zero value is ready.
type Dictionary struct {
	shards [1 << shardBits]shard
	bytes  atomic.Int64
}

// BytesToNumber is about what its names take, in it and while Build puts them in order. Numbers take nothing.
func (d *Dictionary) BytesToNumber() int64 { return d.bytes.Load() }

// shard is a hash table that keeps the start of each name in its slot. A lookup
// then costs one cache miss where a map of strings costs three, and on a large
// graph those are most of the time that reading takes.
type shard struct {
	sync.Mutex
	slots []slot
	text  []byte // the names, end to end
	ends  []int
	_     [48]byte // keeps the locks a cache line apart
}

type slot struct {
	key  uint32 // 0 in an empty slot
	head nameHead
}

// nameHead is a name's length, up to 255, and as much of it as fits.
type nameHead [28]byte

var seed = maphash.MakeSeed()

func headOf(name string) (head nameHead) {
	head[0] = byte(min(len(name), 255))
	copy(head[1:], name)
	return head
}

// numberKey returns the value of a name that is a small number with no leading zero.
func numberKey(name string) (key uint32, ok bool) {
	if name == "" || len(name) > 9 || (name[0] == '0' && len(name) > 1) {
		return 0, false
	}
	for i := range len(name) {
		digit := name[i] - '0'
		if digit > 9 {
			return 0, false
		}
		key = key*10 + uint32(digit)
	}
	return key, key < NumberKeys
}

// Key returns the key of a name, which it adds if need be.
func (d *Dictionary) Key(name string) uint32 {
	if key, ok := numberKey(name); ok {
		return key
	}
	return d.textKey(name, maphash.String(seed, name))
}

func (d *Dictionary) textKey(name string, hash uint64) uint32 {
	index := uint32(hash >> (64 - shardBits))
	s := &d.shards[index]
	s.Lock()
	s.makeRoom()
	at := s.find(name, hash)
	if at.key == 0 {
		if normal := norm.NFC.String(name); normal != name {
			s.Unlock()
			return d.Key(normal)
		}
		*at = slot{NumberKeys + uint32(len(s.ends))<<shardBits + index, headOf(name)}
		s.text = append(s.text, name...)
		if s.ends = append(s.ends, len(s.text)); len(s.ends)%counted == 0 {
			d.bytes.Add(counted * int64(bytesPerName+3*len(s.text)/len(s.ends)))
		}
	}
	key := at.key
	s.Unlock()
	return key
}

// Find returns the key of a name, if it has one. It must not run beside Key.
func (d *Dictionary) Find(name string) (uint32, bool) {
	if key, ok := numberKey(name); ok {
		return key, true
	}
	name = norm.NFC.String(name)
	hash := maphash.String(seed, name)
	s := &d.shards[hash>>(64-shardBits)]
	if s.slots == nil {
		return 0, false
	}
	key := s.find(name, hash).key
	return key, key != 0
}

// AppendName appends the name that a key stands for. It must not run beside Key.
func (d *Dictionary) AppendName(to []byte, key uint32) []byte {
	if key < NumberKeys {
		return strconv.AppendUint(to, uint64(key), 10)
	}
	return append(to, d.shards[key%(1<<shardBits)].name(key)...)
}

// bytesFor bounds the length of the names of some keys together.
func (d *Dictionary) bytesFor(keys *Set) (bytes int) {
	for first, word := range keys.words {
		if first < NumberKeys {
			bytes += bits.OnesCount64(word) * len(strconv.Itoa(int(first+63)))
		}
	}
	for i := 0; d != nil && i < len(d.shards); i++ {
		bytes += len(d.shards[i].text)
	}
	return bytes
}

func (s *shard) name(key uint32) []byte {
	i := (key - NumberKeys) >> shardBits
	if i == 0 {
		return s.text[:s.ends[0]]
	}
	return s.text[s.ends[i-1]:s.ends[i]]
}

// find returns the name's slot, or the empty one where it belongs.
func (s *shard) find(name string, hash uint64) *slot {
	head, mask := headOf(name), uint64(len(s.slots)-1)
	for ; ; hash++ {
		at := &s.slots[hash&mask]
		if at.key == 0 || (at.head == head && (len(name) < len(head) || string(s.name(at.key)) == name)) {
			return at
		}
	}
}

func (s *shard) makeRoom() {
	if 3*len(s.ends) < 2*len(s.slots) {
		return
	}
	old := s.slots
	s.slots = make([]slot, max(2*len(old), 8))
	mask := uint64(len(s.slots) - 1)
	for i := range old {
		moved := &old[i]
		if moved.key == 0 {
			continue
		}
		var hash uint64
		if length := int(moved.head[0]); length < len(moved.head) {
			hash = maphash.Bytes(seed, moved.head[1:1+length])
		} else {
			hash = maphash.Bytes(seed, s.name(moved.key))
		}
		for s.slots[hash&mask].key != 0 {
			hash++
		}
		s.slots[hash&mask] = *moved
	}
}

// Cache is one goroutine's way to a Dictionary. It spares the lock for short names that recur, as items do.
type Cache struct {
	Dictionary *Dictionary
	recent     [512]slot
}

// Key is that of the Dictionary.
func (c *Cache) Key(name string) uint32 {
	if key, ok := numberKey(name); ok {
		return key
	}
	hash := maphash.String(seed, name)
	if len(name) >= len(nameHead{}) {
		return c.Dictionary.textKey(name, hash)
	}
	at, head := &c.recent[hash%uint64(len(c.recent))], headOf(name)
	if at.key == 0 || at.head != head {
		*at = slot{c.Dictionary.textKey(name, hash), head}
	}
	return at.key
}
