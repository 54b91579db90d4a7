package table

import (
	"errors"
	"slices"
	"strconv"

	"github.com/cooma/cooma/ingest/internal/collect"
	"github.com/cooma/cooma/ingest/internal/detect"
	"github.com/cooma/cooma/ingest/internal/text"
)

// sighting is the first time that a lane met something.
type sighting struct {
	line   int // 0 for never
	column int
	err    error
}

func (s *sighting) note(other sighting) {
	if other.line > 0 && (s.line == 0 || other.line < s.line) {
		*s = other
	}
}

func sightingOf(err error) sighting {
	err = text.Locate(err, "", 0)
	if fault, ok := errors.AsType[*text.Fault](err); ok {
		return sighting{line: max(fault.Line, 1), err: err}
	}
	return sighting{}
}

func (l *lane) absorb(other *lane) {
	first := sightingOf(l.fault)
	first.note(sightingOf(other.fault))
	l.fault = first.err
	l.zero.note(other.zero)
	l.hub.note(other.hub)
	l.irregular.note(other.irregular)
	l.count += other.count
	l.sieve.absorb(&other.sieve)
}

// conclude judges what only the whole table shows.
func (l *lane) conclude(reading *collect.Reading, isVertex func(name string) bool) error {
	var first sighting
	if l.hub.line == 0 || l.irregular.line < l.hub.line {
		first = l.irregular
	}
	if first.note(sightingOf(l.fault)); first.err != nil {
		return first.err
	}
	if l.hub.line > 0 {
		l.Report.Layout = detect.Adjacency
	}
	if l.Grid != nil && l.Role == text.EdgeRole {
		l.sieve.Report("cell")
		return checkSquare(l.Grid, l.count, reading.Len())
	} else if l.Grid != nil {
		l.mentionColumns()
	}
	l.sieve.Report("row")
	if l.zero.line > 0 {
		l.WarnOfZero(l.zero.line, l.Reference(l.zero.column), l.Signed>>l.zero.column&1 != 0)
	}
	switch {
	case l.Rows > 0 && l.Rows != l.count:
		return text.ErrorAt(0, "it has %d rows, and its top says %d: fetch the file again, or mend that count", l.count, l.Rows)
	case l.IfRepeated != nil && l.count > l.Sampled && l.Forced.Where == nil && 10*reading.Len() < 9*l.count:
		return l.IfRepeated
	}
	for back := 1; l.IfKeyFits != nil && back <= fewRows; back++ {
		if isVertex(strconv.Itoa(l.FirstKey + l.count - back)) {
			return l.IfKeyFits
		}
	}
	return l.checkCounts(reading)
}

// fewRows are too few for a count that fits them to be more than chance.
const fewRows = 8

// checkCounts refuses a first row "n m" where m other rows follow, and n is about the number of vertices.
func (l *lane) checkCounts(reading *collect.Reading) error {
	first, rows := l.Counts, l.count-1
	if rows < fewRows || first.Cells == nil || !slices.Contains(first.Cells[1:], strconv.Itoa(rows)) {
		return nil
	}
	if n, _ := strconv.Atoi(first.Cells[0]); l.Forced.Where == nil && (n < reading.Len()-2 || n > 4*reading.Len()) {
		return nil
	}
	return text.ErrorAt(first.Number, "%s seems to count the vertices and the %d rows below it: pass over it with %s-skip %d, or say %[3]s-header no if it is a row like the others",
		text.Excerpt(first.Text), rows, l.Role, first.Number)
}
