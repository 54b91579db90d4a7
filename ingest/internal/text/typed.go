package text

import (
	"iter"
	"strings"
)

// JSONLines is the one typed format whose rows are the lines of its file.
const JSONLines = "JSON Lines"

// Typed is what a source knows of its table when its columns have types, as in Parquet and JSON records.
//
// Its rows have no titles, header or comments among them. A null is an empty cell, a number is spelt by [Float],
// and a list is a JSON array. The rows of a sheet are cells too, but a sheet has no Typed.
type Typed struct {
	// Format is "Parquet", "JSON Lines" or "JSON records".
	Format  string
	Columns []Column
	// Partitioned says that the last columns come from the names of folders.
	Partitioned bool
	// Split, if not nil, is a quicker way than a LineReader to all the rows, from the first. It reads only
	// the columns that are wanted. The parts are in the order of the file, and each may have its own goroutine.
	Split func(wanted func(column int) bool) []Part
}

// Column is one of a typed table.
type Column struct {
	Heading string
	// List says that its cells are lists. Other text may still spell a list, as in "a;b".
	List bool
}

// Part yields batches until it fails. Each is valid until the next.
type Part = iter.Seq2[Batch, error]

// Batch is some thousands of rows that follow each other. Lines is the general way to read it; the other two are short cuts.
type Batch interface {
	// Lines returns the rows with "..." for each cell that is not wanted.
	Lines() *LineReader
	// Above counts the rows of the file above the batch.
	Above() int
	// Numbers returns a wanted column's cells if all are whole numbers from 0 and below a limit, and otherwise nil.
	Numbers(column int, limit uint32) []uint32
	// Names returns a wanted column's cells.
	Names(column int) []string
}

// AppendCell writes a clean cell to a typed source's line, in quotes if it might pass for two or for a comment.
func AppendCell(line []byte, cell string) []byte {
	if cell == "" || strings.IndexByte(`"#%!`, cell[0]) < 0 && strings.IndexByte(cell, '\t') < 0 {
		return append(line, cell...)
	}
	return AppendQuoted(line, cell)
}

// AppendQuoted writes a cell in quotes.
func AppendQuoted(line []byte, cell string) []byte {
	return append(append(append(line, '"'), strings.ReplaceAll(cell, `"`, `""`)...), '"')
}

// Producer is text that is made as it is read.
type Producer struct {
	// More appends some lines, or fails. Its last error is io.EOF.
	More func(lines []byte) ([]byte, error)

	made []byte
	used int
	err  error
}

func (p *Producer) Read(into []byte) (int, error) {
	for p.used == len(p.made) {
		if p.err != nil {
			return 0, p.err
		}
		p.used = 0
		if p.made, p.err = p.More(p.made[:0]); p.err != nil {
			p.made = nil
		}
	}
	n := copy(into, p.made[p.used:])
	p.used += n
	return n, nil
}
