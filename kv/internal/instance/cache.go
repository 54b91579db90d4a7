package instance

import (
	"cmp"
	"slices"
	"sync"

	"github.com/cooma/cooma/internal/flat"
)

const cacheBytes = 16 << 20

// decoded is one piece, whose entries count from its first. It never changes.
type decoded struct {
	entries     flat.Graph // has only the piece's part
	first, last uint32
	bytes       int
}

// cache holds decoded pieces up to a limit, and then starts afresh: they are cheap to read again.
type cache struct {
	mu           sync.RWMutex
	pieces       [parts][]*decoded // ascending
	bytes, limit int
}

// place returns where the piece that holds an entry is, or would be.
func (c *cache) place(part Part, entry uint32) (at int, found bool) {
	at, _ = slices.BinarySearchFunc(c.pieces[part], entry, func(d *decoded, entry uint32) int {
		return cmp.Compare(d.last, entry)
	})
	return at, at < len(c.pieces[part]) && c.pieces[part][at].first <= entry
}

func (c *cache) find(part Part, entry uint32) *decoded {
	c.mu.RLock()
	defer c.mu.RUnlock()
	if at, found := c.place(part, entry); found {
		return c.pieces[part][at]
	}
	return nil
}

func (c *cache) add(part Part, d *decoded) {
	if d.bytes > c.limit/2 {
		return
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.bytes+d.bytes > c.limit {
		c.pieces, c.bytes = [parts][]*decoded{}, 0
	}
	if at, found := c.place(part, d.first); !found {
		c.pieces[part], c.bytes = slices.Insert(c.pieces[part], at, d), c.bytes+d.bytes
	}
}
