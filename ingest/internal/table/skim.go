package table

import (
	"math/bits"
	"slices"
	"unicode/utf8"

	"github.com/cooma/cooma/ingest/internal/detect"
	"github.com/cooma/cooma/ingest/internal/syntax"
	"github.com/cooma/cooma/ingest/internal/text"
	"github.com/cooma/cooma/internal/gather"
)

// To skim is to read the usual lines of a block in a tight loop, and to leave each unusual one to readRow.

// skims reports whether the plan is simple enough for skimming to give just what readRow would.
func (l *loader) skims() bool {
	plainRows := l.Grid == nil && l.Traits == nil && l.Identifiers == nil && l.Item == "" && !l.listsSets()
	numbersAreNames := !slices.ContainsFunc(l.Forced.Missing, syntax.IsInteger) &&
		(!l.Repeats || !syntax.IsInteger(l.Header.Cell(l.Head)))
	return plainRows && numbersAreNames && len(l.filter.tests) == 0 && l.Margin == 0 &&
		!l.List.Bracketed && l.List.Separator != '\n' && l.Separator != '\n'
}

// skim reads the lines at the start of a block whose names are small numbers, as most huge files'
// are, with single separators between them. It stops before any other line, of which it has then
// added nothing. The block ends with LF, which ends every loop here.
func (l *loader) skim(block string) (used, lines int) {
	for used < len(block) {
		head, end := l.skimLine(block, used)
		if end < 0 {
			break
		}
		l.sink.AddNumbers(head, l.numbers)
		used, lines = end, lines+1
	}
	l.count += lines
	return used, lines
}

// skimLine returns a line's vertex and where the next line begins, or -1. It leaves the targets in l.numbers.
func (l *loader) skimLine(block string, at int) (head uint32, end int) {
	l.numbers = l.numbers[:0]
	for column := 0; ; at++ {
		target := column == l.Tail || column > l.Tail && l.Reach == detect.AllCells
		if target || column == l.Head {
			var value uint32
			if value, at = smallNumber(block, at); at < 0 {
				return 0, -1
			}
			if target {
				l.numbers = append(l.numbers, value)
			} else {
				head = value
			}
		} else if at = l.passCell(block, at, column); at < 0 {
			return 0, -1
		}
		switch b := block[at]; {
		case b == l.Separator && column+1 != l.Width && (!target || l.Reach != detect.RestOfLine):
			column++
		case b == l.List.Separator && target && b != l.Separator:
		case column < max(l.Head, l.Tail):
			return 0, -1
		case b == '\n':
			return head, at + 1
		case b == '\r' && block[at+1] == '\n':
			return head, at + 2
		default:
			return 0, -1
		}
	}
}

// passCell returns the end of an ignored cell, or -1 if it needs a closer look.
func (l *loader) passCell(block string, start, column int) int {
	at := start
	for block[at] > '#' && block[at] != l.Separator {
		at++
	}
	if at == start || block[start] >= utf8.RuneSelf || l.Weights>>column&1 != 0 && syntax.IsZero(block[start:at]) {
		return -1
	}
	return at
}

// smallNumber reads a number that is its own key, and returns where it ends, or -1.
func smallNumber(block string, start int) (value uint32, end int) {
	const ones = 0x0101010101010101
	length := 8
	if start+8 <= len(block) {
		word := text.WordAt(block, start)
		// Digits become 0 to 9. The first other byte has, or gains by adding 6, a bit in its upper half.
		word ^= '0' * ones
		length = bits.TrailingZeros64((word|(word+6*ones))&(0xf0*ones)) / 8
		word <<= (64 - 8*length) & 63
		word = (word*10 + word>>8) & 0x00ff00ff00ff00ff
		word = (word*100 + word>>16) & 0x0000ffff0000ffff
		value = uint32(word*10000 + word>>32)
	}
	if length == 8 {
		for value, length = 0, 0; block[start+length]-'0' <= 9; length++ {
			value = value*10 + uint32(block[start+length]-'0')
		}
	}
	if length == 0 || length > 9 || value >= gather.NumberKeys || block[start] == '0' && length > 1 {
		return 0, -1
	}
	return value, start + length
}
