package parquet

import (
	"errors"
	"io"

	"github.com/cooma/cooma/ingest/internal/text"
)

// Columns are read so many rows at a time, or fewer if they are many or hold lists.
// A batch is as many of those as make batchBytes of text.
const (
	readRows   = 4096
	listRows   = 256
	readCells  = 1 << 18
	batchBytes = 1 << 20
)

// batch reads a row group, and is the latest of its batches.
type batch struct {
	source  *text.Source
	cursors []*cursor // by column; nil for one that is not wanted
	step    int
	unread  int64 // rows

	// The cursors hold count rows, which have so many of the file above them. The batch is those from first up to end.
	above, count, first, end int

	maker text.RowMaker
	lines []text.Line
	cells []string
}

func (f *file) openGroup(g *rowGroup, above int, wanted func(column int) bool) *batch {
	b := &batch{
		source: f.source, cursors: make([]*cursor, len(f.columns)), step: min(readRows, 1+readCells/len(f.columns)),
		unread: g.Rows, above: above,
	}
	budget, stored := new(int64), int64(0)
	for i := range f.columns {
		if !wanted(i) {
			continue
		}
		c := &f.columns[i]
		if c.counted != nil {
			b.cursors[i] = &cursor{pages: pages{column: c}}
			continue
		}
		meta := &g.Chunks[c.leaf].Meta
		start := meta.Data
		if meta.Dictionary > 0 && (meta.Dictionary < start || start == 0) {
			start = meta.Dictionary
		}
		b.cursors[i] = &cursor{pages: pages{
			column: c, file: f, codec: meta.Codec, offset: start, end: start + meta.Bytes,
			unread: meta.Values, budget: budget,
		}}
		if stored += meta.Bytes; c.List {
			b.step = min(b.step, listRows)
		}
	}
	*budget = text.MemoryBudget(stored)
	return b
}

// advance makes b the next batch. Its error is io.EOF after the last.
func (b *batch) advance() error {
	if b.end == b.count {
		if b.unread == 0 {
			return io.EOF
		}
		if err := guarded(b.readColumns); err != nil {
			return err
		}
	}
	b.first, b.end = b.end, b.count
	if total := b.sum(func(c *cursor) int { return c.bytes }); total <= batchBytes {
		return nil
	}
	size := 0
	for b.end = b.first; b.end < b.count && size < batchBytes; b.end++ {
		size += b.sum(func(c *cursor) int { return len(c.names[b.end]) })
	}
	return text.Locate(b.source.CheckTokenLength(int64(size)), "", b.above+b.end)
}

// sum adds up over the cursors that hold names.
func (b *batch) sum(of func(*cursor) int) (total int) {
	for _, c := range b.cursors {
		if c != nil && len(c.names) > 0 {
			total += of(c)
		}
	}
	return total
}

func (b *batch) readColumns() error {
	b.above, b.count, b.end = b.above+b.count, int(min(int64(b.step), b.unread)), 0
	b.unread -= int64(b.count)
	for _, c := range b.cursors {
		if c == nil {
			continue
		}
		if c.counted != nil {
			c.count(b.above, b.count)
			continue
		}
		if err := c.read(b.count); err != nil {
			return err
		}
		if b.unread == 0 && !c.exhausted() {
			return errors.New("a column has too many rows")
		}
	}
	return nil
}

func (b *batch) Above() int { return b.above + b.first }

func (b *batch) Numbers(column int, limit uint32) []uint32 {
	c := b.cursors[column]
	if len(c.numbers) == 0 {
		return nil
	}
	c.narrow = resize(c.narrow, b.end-b.first)
	for i, number := range c.numbers[b.first:b.end] {
		if uint64(number) >= uint64(limit) {
			return nil
		}
		c.narrow[i] = uint32(number)
	}
	return c.narrow
}

func (b *batch) Names(column int) []string {
	c := b.cursors[column]
	c.spellNumbers()
	return c.names[b.first:b.end]
}

func (b *batch) Lines() *text.LineReader {
	b.lines = b.lines[:0]
	for row := b.first; row < b.end; row++ {
		b.lines = append(b.lines, b.maker.Row(b.row(row), b.above+row+1))
	}
	return text.BlockOfRows(b.lines, b.Above())
}

// row returns the cells of one that the cursors hold. It uses the slice again.
func (b *batch) row(row int) []string {
	b.cells = b.cells[:0]
	for _, c := range b.cursors {
		cell := "..."
		if c != nil {
			c.spellNumbers()
			cell = c.names[row]
		}
		b.cells = append(b.cells, cell)
	}
	return b.cells
}

func (f *file) split(wanted func(column int) bool) (parts []text.Part) {
	rows := 0
	for i := range f.groups {
		above := rows
		rows += int(f.groups[i].Rows)
		parts = append(parts, func(yield func(text.Batch, error) bool) {
			for b := f.openGroup(&f.groups[i], above, wanted); ; {
				err := f.source.ReportProgress()
				if err == nil {
					err = b.advance()
				}
				if errors.Is(err, io.EOF) || !yield(b, err) || err != nil {
					return
				}
			}
		})
	}
	return parts
}

// rows returns a reader of all the rows, with all their columns.
func (f *file) rows() func() ([]string, error) {
	b, groups := new(batch), f.groups
	return func() ([]string, error) {
		if b.first == b.end {
			err := b.advance()
			for ; errors.Is(err, io.EOF) && len(groups) > 0; err = b.advance() {
				b, groups = f.openGroup(&groups[0], b.above+b.count, func(int) bool { return true }), groups[1:]
			}
			if err != nil {
				return nil, err
			}
		}
		b.first++
		return b.row(b.first - 1), nil
	}
}
