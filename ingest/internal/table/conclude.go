package table

import (
	"errors"

	"github.com/cooma/cooma/ingest/internal/collect"
	"github.com/cooma/cooma/ingest/internal/detect"
	"github.com/cooma/cooma/ingest/internal/text"
	"github.com/cooma/cooma/internal/diagnostic"
)

// firstOccurrence is the first time that a loader met something.
type firstOccurrence struct {
	line   int // 0 for never
	column int
	err    error
}

func (s *firstOccurrence) note(other firstOccurrence) {
	if other.line > 0 && (s.line == 0 || other.line < s.line) {
		*s = other
	}
}

func occurrenceOf(err error) firstOccurrence {
	err = text.Locate(err, "", 0)
	if fault, ok := errors.AsType[*diagnostic.Diagnostic](err); ok {
		return firstOccurrence{line: max(fault.Line, 1), err: err}
	}
	return firstOccurrence{}
}

func (l *loader) absorb(other *loader) {
	first := occurrenceOf(l.fault)
	first.note(occurrenceOf(other.fault))
	l.fault = first.err
	l.zero.note(other.zero)
	l.hub.note(other.hub)
	l.irregular.note(other.irregular)
	l.count += other.count
	l.filter.absorb(&other.filter)
}

// conclude judges what only the whole table shows.
func (l *loader) conclude(reading *collect.Reading) error {
	var first firstOccurrence
	if l.hub.line == 0 || l.irregular.line < l.hub.line {
		first = l.irregular
	}
	if first.note(occurrenceOf(l.fault)); first.err != nil {
		return first.err
	}
	if l.hub.line > 0 {
		l.Report.Layout = detect.Adjacency
	}
	if l.Grid != nil && l.Role == text.EdgeRole {
		l.filter.Report("cell")
		return checkSquare(l.Grid, l.count, reading.Len())
	} else if l.Grid != nil {
		l.mentionColumns()
	}
	l.filter.Report("row")
	if l.zero.line > 0 {
		l.WarnOfZero(l.zero.line, l.Reference(l.zero.column), l.Signed>>l.zero.column&1 != 0)
	}
	return l.study.Confirm(detect.Totals{Rows: l.count, Vertices: reading.Len()})
}
