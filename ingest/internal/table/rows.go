package table

import (
	"slices"
	"strings"

	"github.com/cooma/cooma/ingest/internal/collect"
	"github.com/cooma/cooma/ingest/internal/detect"
	"github.com/cooma/cooma/ingest/internal/syntax"
	"github.com/cooma/cooma/ingest/internal/text"
	"github.com/cooma/cooma/internal/diagnostic"
)

// hubCells is more than a stray separator or a few further columns explain.
const hubCells = 16

// eachName visits the names in a cell.
func eachName(list syntax.List, cell string, visit func(name string)) error {
	if !list.Each(cell, visit) {
		return detect.NoNames(cell)
	}
	return nil
}

// addAll gives v each name in a cell.
func addAll(s *collect.Sink, v uint32, list syntax.List, cell string) error {
	return eachName(list, cell, func(name string) { s.Add(v, name) })
}

// readColumns reads a row of which two columns count.
func (l *loader) readColumns(c *text.Cells) error {
	head, tail := l.lead, ""
	for column := 0; l.Width > 0 || column <= max(l.Head, l.Tail) || l.Weights>>column != 0; column++ {
		cell, ok := c.Next()
		if !ok {
			break
		}
		switch {
		case column == l.Head:
			head = cell
		case column == l.Tail:
			tail = cell
		case l.Width > 0 && column >= l.Width && cell != "":
			return l.readIrregular(l.tooManyCells)
		case l.Weights>>column&1 != 0 && syntax.IsZero(cell):
			l.zero, l.Weights = firstOccurrence{line: l.line.Number, column: column}, 0
		}
	}
	if l.Role == text.ItemRole || l.Layout == detect.Adjacency {
		return addAll(l.sink, l.sink.Head(head), l.List, tail)
	}
	if head == "" || tail == "" {
		if l.skipsBlankEnd(head, max(l.Head, l.Tail)) {
			return nil
		}
		return l.readIrregular(l.lacksEnd)
	}
	l.sink.Add(l.sink.Head(head), tail)
	return nil
}

// refuseRow faults the row that is being read. The message follows the row's text.
func (l *loader) refuseRow(code, format string, args ...any) error {
	return text.Errorf(l.line.Number, code, "%s %s", text.Excerpt(l.line.Text), diagnostic.Textf(format, args...))
}

func (l *loader) tooManyCells() error {
	return l.refuseRow("too-many-cells", "has more than the %d cells of the rows above: "+
		"quote a name that holds the separator, or choose a layout with %s", l.Width, l.Role.Of("layout"))
}

func (l *loader) lacksEnd() error {
	return l.refuseRow("too-few-cells", "lacks one end of an edge: mend the row, or set %s, or say %s "+
		"if a vertex may stand alone", l.Role.Of("separator"), l.Role.Of("layout").With(detect.Adjacency))
}

// readIrregular takes a row that is no pair for an adjacency list, where the plan admits hubs, and otherwise fails.
func (l *loader) readIrregular(fault func() error) error {
	if !l.Hubs {
		return fault()
	}
	c := l.CellsOf(l.line)
	if whole := c; len(whole.Take(hubCells)) == hubCells {
		l.hub.note(firstOccurrence{line: l.line.Number})
	} else if l.irregular.line == 0 {
		l.irregular = occurrenceOf(fault())
	}
	return l.readList(new(detect.EdgeReading(detect.Adjacency)), &c)
}

// readList reads a row that goes on to its end.
func (l *loader) readList(r *detect.Reading, c *text.Cells) error {
	head, skipped := l.lead, ""
	for column := range r.Tail {
		if cell, _ := c.Next(); column == r.Head {
			head = cell
		} else {
			skipped = cell
		}
	}
	if r.Layout == detect.SIF && skipped != "" && c.Remainder() == "" && l.skipsBlankEnd("", r.Tail) {
		return nil
	}
	v := l.sink.Head(head)
	if r.Reach == detect.RestOfLine {
		return addAll(l.sink, v, r.List, c.Remainder())
	}
	if r.Layout == detect.SIF && skipped != "" && c.Remainder() == "" {
		return l.refuseRow("too-few-cells", "has a relation but no neighbour: mend the row, or choose another %s",
			l.Role.Of("layout"))
	}
	for cell, ok := c.Next(); ok; cell, ok = c.Next() {
		if err := addAll(l.sink, v, r.List, cell); err != nil {
			return err
		}
	}
	return nil
}

func (l *loader) readTraits() error {
	v := l.sink.Head(l.cell(l.Head))
	for _, t := range l.Traits {
		add := func(value string) { l.sink.AddTrait(v, t.Prefix, value) }
		if err := eachName(t.List, l.cell(t.Column), add); err != nil {
			return err
		}
	}
	return nil
}

// readBare reads a row of a bare list of vertices.
func (l *loader) readBare(c *text.Cells) error {
	if l.Width > 0 && len(c.Take(l.Width+1)) > l.Width {
		return l.refuseRow("too-many-cells", "has several cells, and the rows above are a bare list of vertices: "+
			"mend it, or name an %s that it lacks", l.Role.Of("separator"))
	}
	l.sink.Add(l.sink.Head(l.cell(l.Head)), l.Item)
	return nil
}

// readSet gives the row's set, as an item, to each of its members.
func (l *loader) readSet(c *text.Cells) (err error) {
	l.last = max(l.last, l.Tail)
	l.split(*c)
	set := l.cell(l.Head)
	if l.Layout == detect.GMT && len(l.cells) < 2 {
		return l.refuseRow("too-few-cells", "is no row of GMT: part the set, its description and its members with tabs")
	}
	l.sink.MentionItem(set)
	add := func(member string) {
		// Enrichr's libraries give a weight, as in TP53,1.0.
		name, weight, found := strings.Cut(member, ",")
		if found && l.Layout == detect.GMT && syntax.IsNumber(weight) && strings.Contains(weight, ".") {
			member = name
		}
		if member != "" && !slices.Contains(l.Forced.Missing, member) {
			l.sink.Add(l.sink.Head(member), set)
		}
	}
	for _, t := range l.Traits {
		if err := eachName(t.List, l.cell(t.Column), add); err != nil {
			return err
		}
	}
	for column := 0; l.Traits == nil && err == nil && (column <= l.Tail || l.Reach == detect.AllCells); column++ {
		cell, ok := c.Next()
		if !ok {
			break
		} else if column >= l.Tail {
			err = eachName(l.List, cell, add)
		}
	}
	return err
}

// readIdentified reads a row once for each kind of identifier.
func (l *loader) readIdentified() (err error) {
	if len(l.cells) <= max(l.Identifiers[0].Head, l.Identifiers[0].Tail) {
		return l.refuseRow("too-few-cells",
			"has too few cells for the format %s: mend the row, or fetch the file again",
			l.Report.Layout)
	}
	for i := range l.Identifiers {
		id, s, named := &l.Identifiers[i], l.sinks[i], false
		id.Each(l.cell(id.Head), func(head string) {
			if l.Role == text.EdgeRole {
				id.Each(l.cell(id.Tail), func(tail string) {
					named = true
					s.Add(s.Head(head), tail)
				})
			} else if named = true; l.cell(id.Tail) != "-" {
				err = addAll(s, s.Head(head), l.List, l.cell(id.Tail))
			}
		})
		if !named {
			s.Unnamed++
		}
	}
	return err
}
