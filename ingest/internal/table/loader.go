package table

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/cooma/cooma/ingest/internal/collect"
	"github.com/cooma/cooma/ingest/internal/detect"
	"github.com/cooma/cooma/ingest/internal/text"
)

// loader is one goroutine that reads rows, by its own copy of the plan. It does not change the table.
type loader struct {
	*File
	detect.Plan
	sinks  []*collect.Sink // one for each kind of identifier
	sink   *collect.Sink   // the first
	filter RowFilter

	last        int // the last column that cells must hold
	cells       []string
	numbers     []uint32
	batch       nameBatch
	commentMark byte // the format's own
	line        text.Line
	lead        string // the row's vertex, where it is unnamed
	count       int    // of rows
	empties     int    // lines that count as rows

	// passed is the number of the line before this row, less the comments above it.
	passed int
	// Under Hubs, a row that is no pair is irregular: a fault, unless a hub stands above it.
	zero, hub, irregular firstOccurrence
	// alone are the blank rows that have a vertex and would be no fault among adjacency lists.
	blank, alone blankRows
	identities   identities
	fault        error
}

func newLoader(t *Table, filter *RowFilter) loader {
	l := loader{File: t.File, Plan: *t.plan, last: max(t.plan.Head, 0)}
	if l.commentMark = t.lines.Mark; l.Repeats {
		c := l.CellsOf(l.Header.Line)
		l.batch.heading, _ = c.Next()
	}
	for _, c := range filter.tests {
		l.last, l.Weights = max(l.last, c.at), l.Weights&^(1<<c.at)
	}
	for _, trait := range l.Traits {
		l.last = max(l.last, trait.Column)
	}
	for _, id := range l.Identifiers {
		l.last = max(l.last, id.Head, id.Tail)
	}
	return l
}

// readRows reads up to limit rows, and reports whether more may follow.
func (l *loader) readRows(reader *text.RowReader, limit int) bool {
	for range limit {
		var ok bool
		if l.line, ok = reader.Next(); !ok {
			l.fault = reader.Err
			return false
		}
		isRow := l.IsRow(l.line)
		if l.Head == detect.Unnamed {
			l.nameRow(isRow, reader.Lines.Comments)
		}
		if !isRow {
			continue
		}
		l.count++
		err := l.readRow()
		for _, s := range l.sinks {
			err = cmp.Or(err, s.Err)
		}
		if l.sink.SawBlank {
			l.sink.SawBlank = false
			l.blank.add(blankRows{1, l.line})
		}
		if l.fault = text.Locate(cmp.Or(err, checkMargin(&l.Plan, l.line)), "", l.line.Number); l.fault != nil {
			return false
		}
	}
	return true
}

// readBlock skims the lines that are plain, and reads the others as rows.
func (l *loader) readBlock(lines *text.LineReader) {
	for _, s := range l.sinks {
		s.At(lines.Number())
	}
	reader := l.RowsOf(lines)
	for skims := l.skims(); ; {
		if skims {
			lines.Skim(l.skimAny)
		}
		if !l.readRows(reader, 1) {
			return
		}
	}
}

func (l *loader) readRow() error {
	c := l.CellsOf(l.line)
	byRow := len(l.filter.tests) > 0 && (l.Grid == nil || l.Role == text.ItemRole)
	if byRow || l.Traits != nil || l.Identifiers != nil || l.Item != "" {
		l.split(c)
	}
	if byRow {
		if admitted, err := l.filter.Admits(l.cells); !admitted {
			l.mention()
			return err
		}
	}
	switch {
	case l.Identifiers != nil:
		l.noteIdentities()
		return l.readIdentified()
	case l.listsSets():
		return l.readSet(&c)
	case l.Traits != nil:
		return l.readTraits()
	case l.Item != "":
		return l.readBare(&c)
	case l.Grid != nil:
		return l.readMatrixRow(&c)
	case l.Reach == detect.OneCell:
		return l.readColumns(&c)
	}
	return l.readList(&l.Reading, &c)
}

func (l *loader) listsSets() bool { return l.Layout == detect.Sets || l.Layout == detect.GMT }

func (l *loader) split(c text.Cells) {
	l.cells = l.cells[:0]
	for cell, ok := c.Next(); ok; cell, ok = c.Next() {
		if l.cells = append(l.cells, cell); len(l.cells) > l.last {
			break
		}
	}
}

// cell returns a cell of the row that has been split.
func (l *loader) cell(column int) string {
	if column == detect.Unnamed {
		return l.lead
	}
	return detect.Row{Cells: l.cells}.Cell(column)
}

// mention notes the vertex of an item row that is left out.
func (l *loader) mention() {
	if l.Role != text.ItemRole || l.listsSets() {
		return
	}
	for i, id := range l.Identifiers {
		id.Each(l.cell(id.Head), l.sinks[i].Mention)
	}
	if l.Identifiers == nil {
		l.sink.Mention(l.cell(l.Head))
	}
}

// nameRow gives a row the vertex that its place stands for. Among lists, an empty line is a vertex without items.
func (l *loader) nameRow(isRow bool, comments int) {
	passed := l.line.Number - comments
	empty := passed - max(l.passed, l.Forced.Skip) - 1
	if isRow && empty > 0 && (l.Grid == nil && l.Traits == nil || l.Typed != nil) {
		if l.empties == 0 {
			l.Notef("empty-lines", "an empty line, such as one above line %d, counts as a vertex without items",
				l.line.Number)
		}
		for range empty {
			l.sink.Head(l.rowName())
			l.empties++
		}
	}
	if l.passed, l.lead = passed, l.rowName(); l.line.Values == nil {
		l.passed += strings.Count(l.line.Text, "\n")
	}
}

func (l *loader) rowName() string {
	index := l.count + l.empties
	if l.Role == text.EdgeRole && index < len(l.Grid.Names) { // checkSquare reports a row too many
		return l.Grid.Names[index]
	}
	return strconv.Itoa(l.FirstVertex + index)
}
