package table

import (
	"cmp"

	"github.com/cooma/cooma/ingest/internal/collect"
	"github.com/cooma/cooma/ingest/internal/text"
)

// lane reads rows by a plan, on one goroutine. It does not change the table.
type lane struct {
	*Table
	plan
	sinks []*collect.Sink // one for each kind of identifier
	sink  *collect.Sink   // the first
	sieve Sieve

	weights uint64 // the columns to watch for a zero, as bits
	last    int    // the last column that cells must hold
	cells   []string
	numbers []uint32
	line    text.Line
	lead    string // the row's vertex, where it is unnamed
	count   int    // of rows
	empties int    // lines that count as rows

	// passed is the number of the line before this row, less the comments above it.
	passed int
	// Under plan.hubs, a row that is no pair is irregular: a fault, unless a hub stands above it.
	zero, hub, irregular sighting
	fault                error
}

// readRows reads up to limit rows, and reports whether more may follow.
func (l *lane) readRows(reader *text.RowReader, limit int) bool {
	for range limit {
		var ok bool
		if l.line, ok = reader.Next(); !ok {
			l.fault = reader.Err
			return false
		}
		isRow := l.line.Number > l.top && !l.repeatsHeader(l.line)
		if l.head == unnamed {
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
		if l.fault = text.Locate(cmp.Or(err, l.checkMargin(l.line)), "", l.line.Number); l.fault != nil {
			return false
		}
	}
	return true
}

// readBlock skims the lines that are plain numbers, and reads the others as rows.
func (l *lane) readBlock(lines *text.LineReader) {
	for _, s := range l.sinks {
		s.At(lines.Number())
	}
	reader := l.rowsOf(lines, l.separator)
	for skims := l.skims(); ; {
		if skims {
			lines.Skim(l.skim)
		}
		if !l.readRows(reader, 1) {
			return
		}
	}
}

func (l *lane) readRow() error {
	c := l.cellsOf(l.line)
	byRow := len(l.sieve.conditions) > 0 && (l.matrix == nil || l.Role == text.ItemRole)
	if byRow || l.traits != nil || l.identifiers != nil {
		l.split(c)
	}
	if byRow {
		if admitted, err := l.sieve.Admits(l.cells); !admitted {
			l.mention()
			return err
		}
	}
	switch {
	case l.identifiers != nil:
		return l.readIdentified()
	case l.traits != nil:
		l.readTraits()
		return nil
	case l.matrix != nil:
		return l.readMatrixRow(&c)
	case l.layout == GMT:
		return l.readGeneSet(&c)
	case l.reach == oneCell:
		return l.readColumns(&c)
	}
	return l.readList(&l.plan, &c)
}

func (l *lane) split(c text.Cells) {
	l.cells = l.cells[:0]
	for cell, ok := c.Next(); ok; cell, ok = c.Next() {
		if l.cells = append(l.cells, cell); len(l.cells) > l.last {
			break
		}
	}
}

// cell returns a cell of the row that has been split.
func (l *lane) cell(column int) string {
	if column == unnamed {
		return l.lead
	}
	return row{cells: l.cells}.cell(column)
}

// mention notes the vertex of an item row that is left out.
func (l *lane) mention() {
	if l.Role != text.ItemRole || l.layout == GMT {
		return
	}
	for i, id := range l.identifiers {
		id.each(l.cell(id.head), l.sinks[i].Mention)
	}
	if l.identifiers == nil {
		l.sink.Mention(l.cell(l.head))
	}
}

func (l *lane) readTraits() {
	v := l.sink.Head(l.cell(l.head))
	for _, t := range l.traits {
		t.list.Each(l.cell(t.column), func(value string) { l.sink.AddTrait(v, t.prefix, value) })
	}
}
