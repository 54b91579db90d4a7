package table

import "github.com/cooma/cooma/ingest/internal/text"

// readColumns reads a row of which two columns count.
func (l *lane) readColumns(c *text.Cells) error {
	head, tail := l.lead, ""
	for column := 0; l.width > 0 || column <= max(l.head, l.tail) || l.weights>>column != 0; column++ {
		cell, ok := c.Next()
		if !ok {
			break
		}
		switch {
		case column == l.head:
			head = cell
		case column == l.tail:
			tail = cell
		case l.width > 0 && column >= l.width && cell != "":
			return l.readIrregular("%s has more than the %d cells of the rows above: quote a name that holds the separator, or choose a layout with %s-layout", l.width, l.Role)
		case l.weights>>column&1 != 0 && isZero(cell):
			l.zero, l.weights = sighting{line: l.line.Number, column: column}, 0
		}
	}
	switch {
	case l.Role == text.ItemRole:
		l.list.AddAll(l.sink, l.sink.Head(head), tail)
	case head == "" || tail == "":
		return l.readIrregular("%s lacks one end of an edge: mend the row, or set --edges-separator, or say --edges-layout adjacency if a vertex may stand alone")
	default:
		l.sink.Add(l.sink.Head(head), tail)
	}
	return nil
}

// readIrregular takes a row that is no pair for an adjacency list, where the plan admits hubs, and otherwise fails.
func (l *lane) readIrregular(message string, more ...any) error {
	fault := func() error {
		return text.ErrorAt(l.line.Number, message, append([]any{text.Excerpt(l.line.Text)}, more...)...)
	}
	if !l.hubs {
		return fault()
	}
	c := l.cellsOf(l.line)
	if whole := c; len(whole.Take(hubCells)) == hubCells {
		l.hub.note(sighting{line: l.line.Number})
	} else if l.irregular.line == 0 {
		l.irregular = sightingOf(fault())
	}
	adjacency := edgePlan(Adjacency)
	return l.readList(&adjacency, &c)
}

// readList reads a row that goes on to its end.
func (l *lane) readList(p *plan, c *text.Cells) error {
	head, skipped := l.lead, ""
	for column := range p.tail {
		if cell, _ := c.Next(); column == p.head {
			head = cell
		} else {
			skipped = cell
		}
	}
	v := l.sink.Head(head)
	if p.reach == restOfLine {
		p.list.AddAll(l.sink, v, text.Trim(c.Rest))
		return nil
	}
	if p.layout == SIF && skipped != "" && text.Trim(c.Rest) == "" {
		return text.ErrorAt(0, "%s has a relation but no neighbour: mend the row, or choose another --edges-layout", text.Excerpt(l.line.Text))
	}
	for cell, ok := c.Next(); ok; cell, ok = c.Next() {
		p.list.AddAll(l.sink, v, cell)
	}
	return nil
}
