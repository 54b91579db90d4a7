package parquet

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/cooma/cooma/ingest/internal/text"
)

// cursor reads one column of a row group, a batch of rows at a time.
type cursor struct {
	pages
	// The batch's cells are numbers for as long as all are whole, and after that names.
	numbers []int64
	names   []string
	bytes   int // of the names
	narrow  []uint32

	levels, repeated, found []uint32

	// In a column of lists, entries are the next names, of which repeated tells those that continue a list.
	entries []string
	next    int
	list    []byte
}

func (c *cursor) read(rows int) error {
	if c.List {
		*c.budget += int64(c.bytes)
	}
	c.numbers, c.names, c.bytes = c.numbers[:0], c.names[:0], 0
	if c.List {
		return c.readLists(rows)
	}
	for rows > 0 {
		from, err := c.advance(rows)
		if err != nil {
			return err
		}
		rows -= len(c.levels)
		if from.whole != nil && len(c.found) == len(c.levels) && len(c.names) == 0 {
			for _, at := range c.found {
				c.numbers = append(c.numbers, from.whole[at])
			}
			continue
		}
		c.spellNumbers()
		c.names = c.appendNames(c.names, from)
	}
	for _, name := range c.names {
		c.bytes += len(name)
	}
	return nil
}

// advance reads up to so many definition levels from one page, and finds the values of those that have one.
func (c *cursor) advance(most int) (*values, error) {
	if err := c.nextPage(); err != nil {
		return nil, err
	}
	count := min(most, c.left)
	c.left, c.levels = c.left-count, resize(c.levels, count)
	if err := c.definitions.fill(c.levels); err != nil {
		return nil, err
	}
	for _, level := range c.levels {
		if level != c.present {
			count--
		}
	}
	c.found = resize(c.found, count)
	return c.places(c.found)
}

func resize[T uint32 | int64](buffer []T, length int) []T {
	return slices.Grow(buffer[:0], length)[:length]
}

// appendNames appends one for each level that was just read.
func (c *cursor) appendNames(names []string, from *values) []string {
	found := c.found
	for _, level := range c.levels {
		name := ""
		if level == c.present {
			name, found = from.spell(found[0]), found[1:]
		}
		names = append(names, name)
	}
	return names
}

// count makes up the cells of a range of pandas.
func (c *cursor) count(above, rows int) {
	c.numbers, c.names = c.numbers[:0], c.names[:0]
	for row := range rows {
		c.numbers = append(c.numbers, c.counted.Start+c.counted.Step*int64(above+row))
	}
}

func (c *cursor) spellNumbers() {
	if len(c.numbers) == 0 {
		return
	}
	var all strings.Builder
	var digits [20]byte
	all.Grow(8 * len(c.numbers))
	for _, number := range c.numbers {
		start := all.Len()
		all.Write(strconv.AppendInt(digits[:0], number, 10))
		c.names = append(c.names, all.String()[start:])
	}
	c.numbers = c.numbers[:0]
}

// readLists ends a row where the next begins, which may be some pages on.
func (c *cursor) readLists(rows int) error {
	for range rows {
		c.list = append(c.list[:0], '[')
		for first := true; first || !c.exhausted(); first = false {
			if err := c.moreEntries(); err != nil {
				return err
			}
			if begins := c.repeated[c.next] == 0; begins && !first {
				break
			} else if first && !begins {
				return errors.New("a list has no beginning")
			}
			c.list, c.next = text.AppendListed(c.list, c.entries[c.next]), c.next+1
			if err := c.file.source.CheckTokenLength(int64(len(c.list))); err != nil {
				return err
			}
		}
		c.list = append(c.list, ']')
		c.names, c.bytes, *c.budget = append(c.names, string(c.list)), c.bytes+len(c.list), *c.budget-int64(len(c.list))
		if err := c.charge(0); err != nil {
			return err
		}
	}
	return nil
}

func (c *cursor) exhausted() bool { return c.next == len(c.entries) && c.left == 0 && c.unread == 0 }

func (c *cursor) moreEntries() error {
	const atOnce = 64
	if c.next < len(c.entries) {
		return nil
	}
	from, err := c.advance(atOnce)
	if err != nil {
		return err
	}
	c.entries, c.next, c.repeated = c.appendNames(c.entries[:0], from), 0, resize(c.repeated, len(c.levels))
	return c.repetitions.fill(c.repeated)
}
