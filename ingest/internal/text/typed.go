package text

import (
	"encoding/hex"
	"iter"
	"strings"
	"time"
	"unicode/utf8"
)

// JSONLines is the one typed format whose rows are the lines of its file.
const JSONLines = "JSON Lines"

// Typed is what a source knows of its table when its columns have types, as in Parquet and JSON records.
//
// The text of such a source is its rows, a line each, with tabs between the cells and no titles, header
// or comments. A null is an empty cell, a whole number has no fraction, and a list is a JSON array.
type Typed struct {
	// Format is "Parquet", "JSON Lines" or "JSON records".
	Format  string
	Columns []Column
	// Split, if not nil, is a quicker way than the text to all the rows, from the first. It reads only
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
	// Lines returns the rows as a block of the source's text, with "..." for each cell that is not wanted.
	Lines() *LineReader
	// Above counts the rows of the file above the batch.
	Above() int
	// Numbers returns a wanted column's cells if all are whole numbers from 0 and below a limit, and otherwise nil.
	Numbers(column int, limit uint32) []uint32
	// Names returns a wanted column's cells, as Cells would give them from the lines.
	Names(column int) []string
}

var lineEnds = strings.NewReplacer("\n", `\n`, "\r", `\r`)

// Clean makes a typed value a cell: trimmed, on one line, and in hexadecimal if it is not text.
func Clean(value string) string {
	odd := false
	for i := range len(value) {
		odd = odd || value[i]-' ' >= utf8.RuneSelf-' '
	}
	switch {
	case !odd:
		return Trim(value)
	case !utf8.ValidString(value) || strings.IndexByte(value, 0) >= 0:
		return hex.EncodeToString([]byte(value))
	}
	return lineEnds.Replace(Trim(value))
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

// AppendListed adds a clean name to a JSON array that has its opening bracket and lacks the other. An empty name is none.
func AppendListed(list []byte, name string) []byte {
	if name == "" {
		return list
	}
	if list[len(list)-1] != '[' {
		list = append(list, ',')
	}
	list = append(list, '"')
	for i := range len(name) {
		switch b := name[i]; {
		case b == '"' || b == '\\':
			list = append(list, '\\', b)
		case b < ' ':
			list = hex.AppendEncode(append(list, `\u00`...), []byte{b})
		default:
			list = append(list, b)
		}
	}
	return append(list, '"')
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

// Moment spells a time in UTC, and midnight as its date alone.
func Moment(t time.Time) string {
	return strings.TrimSuffix(t.UTC().Format("2006-01-02 15:04:05.999999999"), " 00:00:00")
}
