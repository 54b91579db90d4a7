package gather

import (
	"math/bits"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"

	"golang.org/x/text/unicode/norm"

	"github.com/cooma/cooma/internal/prefetch"
)

// NumberKeys bounds the decimal names that are their own keys, and so need no lookup.
// Other names have keys from here up.
const NumberKeys = 1 << 28

const (
	shardBits = 6
	// bytesPerName is for two slots, the name's end, a sortEntry and its places. Its text is held three times more.
	bytesPerName = 96
	// A shard adds to the dictionary's size once for so many names.
	namesPerCount = 256
)

// Dictionary gives each name a key, which means nothing but the name. Names that Unicode deems equal have one key.
// It is safe for concurrent use, and its zero value is ready. Only a new name takes a lock.
type Dictionary struct {
	tables [1 << shardBits]atomic.Pointer[table] // apart from the shards, which writers keep changing
	shards [1 << shardBits]shard
	bytes  atomic.Int64
}

// shard holds the names whose hashes begin alike.
type shard struct {
	sync.Mutex
	text []byte // the names, end to end
	ends []int
	// forms has the names that were written in a Unicode form other than NFC, by their NFC form.
	// One of those has a slot only once it is written in NFC too.
	forms map[string]*forms
}

// forms tells how one name was written.
type forms struct {
	key     uint32
	first   string
	several bool
}

// BytesToNumber estimates the memory of its names, both here and while Build sorts them. Numbers take none.
func (d *Dictionary) BytesToNumber() int64 { return d.bytes.Load() }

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
	var p probe
	p.set(name)
	if key := d.tables[p.shard()].Load().find(&p, name); key != 0 {
		return key
	}
	return d.add(&p, name)
}

// Keys is Key for many names. In a large dictionary it is several times as fast, since their cache misses overlap.
func (d *Dictionary) Keys(keys []uint32, names []string) {
	var probes [prefetch.Batch]probe
	for len(names) > 0 {
		n := min(len(names), prefetch.Batch)
		d.lookUp(keys[:n], names[:n], &probes)
		keys, names = keys[n:], names[n:]
	}
}

// lookUp makes three passes over a batch, so that no pass waits for memory. The first asks for each name's line of
// slots. The second reads that line, and asks for whatever else the name needs. The third finishes those names.
func (d *Dictionary) lookUp(keys []uint32, names []string, probes *[prefetch.Batch]probe) {
	var pending [prefetch.Batch]uint8
	n := 0
	for i, name := range names {
		var isNumber bool
		if keys[i], isNumber = numberKey(name); isNumber {
			continue
		}
		p := &probes[i]
		p.set(name)
		if p.table = d.tables[p.shard()].Load(); p.table != nil && len(p.table.slots) > cachedSlots {
			prefetch.One(&p.table.slots[p.table.home(p.hash)])
		}
		pending[n] = uint8(i)
		n++
	}
	unfinished := pending[:0]
	for _, i := range pending[:n] {
		if keys[i] = probes[i].findAtHome(); keys[i] == 0 {
			unfinished = append(unfinished, i)
		}
	}
	for _, i := range unfinished {
		p := &probes[i]
		if keys[i] = p.table.find(p, names[i]); keys[i] == 0 {
			keys[i] = d.add(p, names[i])
		}
	}
}

// add returns the key of a name that had no slot a moment ago.
func (d *Dictionary) add(p *probe, written string) uint32 {
	name := norm.NFC.String(written)
	if name != written {
		p.set(name)
	}
	s := &d.shards[p.shard()]
	s.Lock()
	defer s.Unlock()
	key, known := d.tables[p.shard()].Load().find(p, name), s.forms[name]
	hasSlot := key != 0
	if known != nil {
		key, known.several = known.key, known.several || written != known.first
	} else if !hasSlot {
		key = d.newKey(p.shard(), name)
	}
	switch {
	case name == written && !hasSlot:
		d.insert(p, key)
	case name != written && known == nil:
		if s.forms == nil {
			s.forms = map[string]*forms{}
		}
		s.forms[name] = &forms{key: key, first: strings.Clone(written), several: hasSlot}
	}
	return key
}

// newKey stores a name in a shard that is locked.
func (d *Dictionary) newKey(index uint32, name string) uint32 {
	s := &d.shards[index]
	key := NumberKeys + uint32(len(s.ends))<<shardBits + index
	s.text = append(s.text, name...)
	if s.ends = append(s.ends, len(s.text)); len(s.ends)%namesPerCount == 0 {
		d.bytes.Add(namesPerCount * int64(bytesPerName+3*len(s.text)/len(s.ends)))
	}
	return key
}

// insert gives a stored name its slot, in a shard that is locked.
func (d *Dictionary) insert(p *probe, key uint32) {
	s, t := &d.shards[p.shard()], d.tables[p.shard()].Load()
	if t == nil || 3*len(s.ends) > 2*len(t.slots) || len(t.text) != cap(s.text) {
		t = t.grown(len(s.ends), s.text)
		d.tables[p.shard()].Store(t)
	}
	start, _ := s.span(key)
	t.put(p, key, start)
}

// Find returns the key of a name, if it has one. It must not run beside Key.
func (d *Dictionary) Find(name string) (uint32, bool) {
	if key, ok := numberKey(name); ok {
		return key, true
	}
	name = norm.NFC.String(name)
	var p probe
	p.set(name)
	key := d.tables[p.shard()].Load().find(&p, name)
	if known := d.shards[p.shard()].forms[name]; known != nil {
		key = known.key
	}
	return key, key != 0
}

// InSeveralForms returns the names that were written in more than one Unicode form, in no order.
// It must not run beside Key.
func (d *Dictionary) InSeveralForms() (names []string) {
	for i := range d.shards {
		for name, f := range d.shards[i].forms {
			if f.several {
				names = append(names, name)
			}
		}
	}
	return names
}

// AppendName appends the name that a key stands for. It must not run beside Key.
func (d *Dictionary) AppendName(to []byte, key uint32) []byte {
	if key < NumberKeys {
		return strconv.AppendUint(to, uint64(key), 10)
	}
	s := &d.shards[key%(1<<shardBits)]
	start, end := s.span(key)
	return append(to, s.text[start:end]...)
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

// span returns where a key's name stands in the text.
func (s *shard) span(key uint32) (start, end int) {
	i := (key - NumberKeys) >> shardBits
	if i > 0 {
		start = s.ends[i-1]
	}
	return start, s.ends[i]
}
