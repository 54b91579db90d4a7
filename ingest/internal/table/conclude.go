package table

import (
	"errors"

	"github.com/cooma/cooma/ingest/internal/collect"
	"github.com/cooma/cooma/ingest/internal/detect"
	"github.com/cooma/cooma/ingest/internal/text"
	"github.com/cooma/cooma/internal/diagnostic"
)

// sighting is the first time that a loader met something.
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
	if fault, ok := errors.AsType[*diagnostic.Diagnostic](err); ok {
		return sighting{line: max(fault.Line, 1), err: err}
	}
	return sighting{}
}

func (l *loader) absorb(other *loader) {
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
func (l *loader) conclude(reading *collect.Reading) error {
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
	return l.study.Confirm(detect.Totals{Rows: l.count, Vertices: reading.Len()})
}
