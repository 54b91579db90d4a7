package table

import (
	"errors"
	"fmt"
	"slices"

	"github.com/cooma/cooma/ingest/internal/collect"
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
	for i, n := range other.sieve.removed {
		l.sieve.removed[i] += n
	}
}

// conclude judges what only the whole table shows.
func (l *lane) conclude(reading *collect.Reading) error {
	var first sighting
	if l.hub.line == 0 || l.irregular.line < l.hub.line {
		first = l.irregular
	}
	if first.note(sightingOf(l.fault)); first.err != nil {
		return first.err
	}
	if l.hub.line > 0 {
		l.describe(edgePlan(Adjacency))
	}
	if l.matrix != nil && l.Role == text.EdgeRole {
		l.sieve.Report("cell")
		return l.matrix.checkSquare(l.count, reading.Len())
	}
	l.sieve.Report("row")
	if l.oneRowEach && l.count > len(l.rows) && l.Forced.Where == nil && 10*reading.Len() < 9*l.count {
		return l.ambiguous(listsOrPairs)
	}
	if l.zero.line > 0 {
		l.WarnOfZero(l.zero.line, l.reference(l.zero.column), slices.ContainsFunc(l.rows.column(l.zero.column), func(cell string) bool { return cell[0] == '-' }))
	}
	return nil
}

// WarnOfZero tells that a column which is ignored holds a 0. Where it is signed, the remedy keeps what is below 0.
func (f *File) WarnOfZero(line int, column string, signed bool) {
	condition := column + ">0"
	if signed {
		condition = column + "!=0"
	}
	f.Warn(fmt.Sprintf("the column %s is ignored, so a 0 in it, as on line %d, counts like any other value; if 0 means none, say %s-where %s",
		text.Excerpt(column), line, f.Role, text.ShellWord(condition)))
}
