package table

import (
	"cmp"

	"github.com/cooma/cooma/ingest/internal/detect"
	"github.com/cooma/cooma/ingest/internal/syntax"
	"github.com/cooma/cooma/ingest/internal/text"
)

// batchNames is about how many names go to the sink at once.
const batchNames = 512

// nameBatch holds rows that were skimmed, as collect.Sink.AddRows takes them.
type nameBatch struct {
	heads, tails []string
	ends         []int
	// heading is the header's first cell, if a row that begins so may be the header again.
	heading string
}

// skimAny reads plain lines from the start of a block, whether their names are numbers or text.
func (l *loader) skimAny(block string) (used, lines int) {
	used, lines = l.skim(block)
	if !l.sink.TakesRows() || l.List != (syntax.List{Separator: l.List.Separator}) {
		return used, lines
	}
	more, moreLines := l.skimNames(block[used:])
	return used + more, lines + moreLines
}

// skimNames is skim for names that are text. It reads a line only where that needs none of the rules for
// comments, trimming, empty cells or escapes, and then gives what readRow would.
func (l *loader) skimNames(block string) (used, lines int) {
	b, pairs := &l.batch, l.Head == 0 && l.Tail == 1
	for used < len(block) {
		head, end := "", -1
		if pairs {
			head, end = l.skimPair(block, used)
			pairs = end >= 0
		}
		if end < 0 {
			tails := len(b.tails)
			if head, end = l.skimNameLine(block, used); end < 0 {
				b.tails = b.tails[:tails]
				break
			}
		}
		if last := len(b.heads) - 1; last >= 0 && b.heads[last] == head {
			b.ends[last] = len(b.tails)
		} else {
			b.heads, b.ends = append(b.heads, head), append(b.ends, len(b.tails))
		}
		if used, lines = end, lines+1; len(b.tails) >= batchNames {
			l.flushNames()
		}
	}
	l.flushNames()
	l.count += lines
	return used, lines
}

// skimPair is skimNameLine for the commonest line: just two names, without quotes, that begin and end in ASCII.
func (l *loader) skimPair(block string, start int) (head string, end int) {
	middle := text.FindStop(block, start, l.Separator, l.Separator)
	if first := block[start]; block[middle] != l.Separator || mayBeNoRow[first] || first == l.commentMark {
		return "", -1
	}
	stop := text.FindStop(block, middle+1, l.Separator, cmp.Or(l.List.Separator, l.Separator))
	head, tail := block[start:middle], block[middle+1:stop]
	if !isBare(head) || !isBare(tail) || stop-start > text.MaxNameBytes || head == l.batch.heading {
		return "", -1
	}
	if end = endOfLine(block, stop); end >= 0 {
		l.batch.tails = append(l.batch.tails, tail)
	}
	return head, end
}

// isBare reports whether a cell is no quote and no syntax.None, and has nothing to trim.
func isBare(cell string) bool {
	return cell != "" && cell[0]-'#' <= '~'-'#' && cell[len(cell)-1]-'!' <= '~'-'!'
}

func (l *loader) flushNames() {
	b := &l.batch
	l.sink.AddRows(b.heads, b.tails, b.ends)
	b.heads, b.tails, b.ends = b.heads[:0], b.tails[:0], b.ends[:0]
}

// skimNameLine returns a line's vertex and where the next line begins, or -1. It appends the targets to the batch.
func (l *loader) skimNameLine(block string, at int) (head string, end int) {
	if first := block[at]; mayBeNoRow[first] || first == l.commentMark {
		return "", -1
	}
	for column := 0; ; at++ {
		target := column == l.Tail || column > l.Tail && l.Reach == detect.AllCells
		var cell string
		if cell, at = l.cutCell(block, at, target); at < 0 || !l.isPlain(cell, column, target) {
			return "", -1
		}
		if target {
			l.batch.tails = append(l.batch.tails, cell)
		} else if column == l.Head {
			head = cell
		}
		switch b := block[at]; {
		case b == l.Separator:
			if column++; column == l.Width || target && l.Reach == detect.RestOfLine {
				return "", -1
			}
		case b == l.List.Separator && target:
		case column < max(l.Head, l.Tail):
			return "", -1
		default:
			return head, endOfLine(block, at)
		}
	}
}

// mayBeNoRow holds the bytes that may begin a comment, or a line that is drawn around a printed table.
var mayBeNoRow = [256]bool{'#': true, '-': true, '+': true, '|': true, ':': true, '(': true, '\\': true, '`': true}

// endOfLine returns the start of the next line if this one ends here, and otherwise -1.
func endOfLine(block string, at int) int {
	switch {
	case block[at] == '\n':
		return at + 1
	case block[at] == '\r' && block[at+1] == '\n':
		return at + 2
	}
	return -1
}

// isPlain reports whether a cell means just what it says.
func (l *loader) isPlain(cell string, column int, target bool) bool {
	switch {
	case cell == "" || len(cell) > text.MaxNameBytes || column == 0 && cell == l.batch.heading:
		return false
	case (cell[0]-'!' > '~'-'!' || cell[len(cell)-1]-'!' > '~'-'!') && len(text.Trim(cell)) != len(cell):
		return false
	case target:
		return cell != syntax.None
	}
	return l.Weights>>column&1 == 0 || !syntax.IsZero(cell)
}

// cutCell returns a cell, or a name in a target's list, and where it ends, or -1.
func (l *loader) cutCell(block string, start int, target bool) (cell string, end int) {
	separator, other := l.Separator, l.Separator
	if target && l.List.Separator != 0 {
		other = l.List.Separator
	}
	if block[start] != '"' {
		end = text.FindStop(block, start, separator, other)
		return block[start:end], end
	}
	if l.Unquoted || target && (l.List.Separator != 0 || l.Reach == detect.RestOfLine) {
		return "", -1
	}
	if end = text.FindStop(block, start+1, '"', '\\'); block[end] != '"' {
		return "", -1
	}
	return block[start+1 : end], end + 1
}
