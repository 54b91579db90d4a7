package text

import "iter"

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
	// Refusal, if not nil, says why its cells cannot be trusted. The table can still be read without it.
	Refusal error
}

// CheckColumns returns the Refusal of a column that is wanted. The table may be nil.
func (t *Typed) CheckColumns(wanted func(column int) bool) error {
	for at := 0; t != nil && at < len(t.Columns); at++ {
		if refusal := t.Columns[at].Refusal; refusal != nil && wanted(at) {
			return refusal
		}
	}
	return nil
}

// Part yields batches until it fails. Each is valid until the next.
type Part = iter.Seq2[Batch, error]

// Batch is some thousands of rows that follow each other.
// Lines is the general way to read it; the other two are short cuts.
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
