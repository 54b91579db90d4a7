package table

import (
	"slices"
	"strings"

	"github.com/cooma/cooma/ingest/internal/collect"
	"github.com/cooma/cooma/ingest/internal/detect"
	"github.com/cooma/cooma/ingest/internal/syntax"
	"github.com/cooma/cooma/ingest/internal/text"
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
func (l *lane) readColumns(c *text.Cells) error {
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
			return l.readIrregular("%s has more than the %d cells of the rows above: quote a name that holds the separator, or choose a layout with %s-layout", l.Width, l.Role)
		case l.Weights>>column&1 != 0 && syntax.IsZero(cell):
			l.zero, l.Weights = sighting{line: l.line.Number, column: column}, 0
		}
	}
	if l.Role == text.ItemRole || l.Layout == detect.Adjacency {
		return addAll(l.sink, l.sink.Head(head), l.List, tail)
	}
	if head == "" || tail == "" {
		if l.skipsBlankEnd(head) {
			return nil
		}
		return l.readIrregular("%s lacks one end of an edge: mend the row, or set --edges-separator, or say --edges-layout adjacency if a vertex may stand alone")
	}
	l.sink.Add(l.sink.Head(head), tail)
	return nil
}

// readIrregular takes a row that is no pair for an adjacency list, where the plan admits hubs, and otherwise fails.
func (l *lane) readIrregular(message string, more ...any) error {
	fault := func() error {
		return text.ErrorAt(l.line.Number, message, append([]any{text.Excerpt(l.line.Text)}, more...)...)
	}
	if !l.Hubs {
		return fault()
	}
	c := l.CellsOf(l.line)
	if whole := c; len(whole.Take(hubCells)) == hubCells {
		l.hub.note(sighting{line: l.line.Number})
	} else if l.irregular.line == 0 {
		l.irregular = sightingOf(fault())
	}
	return l.readList(new(detect.EdgeReading(detect.Adjacency)), &c)
}

// readList reads a row that goes on to its end.
func (l *lane) readList(r *detect.Reading, c *text.Cells) error {
	head, skipped := l.lead, ""
	for column := range r.Tail {
		if cell, _ := c.Next(); column == r.Head {
			head = cell
		} else {
			skipped = cell
		}
	}
	v := l.sink.Head(head)
	if r.Reach == detect.RestOfLine {
		return addAll(l.sink, v, r.List, c.Remainder())
	}
	if r.Layout == detect.SIF && skipped != "" && c.Remainder() == "" {
		return text.ErrorAt(0, "%s has a relation but no neighbour: mend the row, or choose another --edges-layout", text.Excerpt(l.line.Text))
	}
	for cell, ok := c.Next(); ok; cell, ok = c.Next() {
		if err := addAll(l.sink, v, r.List, cell); err != nil {
			return err
		}
	}
	return nil
}

func (l *lane) readTraits() error {
	v := l.sink.Head(l.cell(l.Head))
	for _, t := range l.Traits {
		if err := eachName(t.List, l.cell(t.Column), func(value string) { l.sink.AddTrait(v, t.Prefix, value) }); err != nil {
			return err
		}
	}
	return nil
}

// readBare reads a row of a bare list of vertices.
func (l *lane) readBare(c *text.Cells) error {
	if l.Width > 0 && len(c.Take(l.Width+1)) > l.Width {
		return text.ErrorAt(0, "%s has several cells, and the rows above are a bare list of vertices: mend it, or name an --items-separator that it lacks", text.Excerpt(l.line.Text))
	}
	l.sink.Add(l.sink.Head(l.cell(l.Head)), l.Item)
	return nil
}

// readSet gives the row's set, as an item, to each of its members.
func (l *lane) readSet(c *text.Cells) (err error) {
	l.last = max(l.last, l.Tail)
	l.split(*c)
	set := l.cell(l.Head)
	if l.Layout == detect.GMT && len(l.cells) < 2 {
		return text.ErrorAt(0, "%s is no row of GMT: part the set, its description and its members with tabs", text.Excerpt(l.line.Text))
	}
	l.sink.MentionItem(set)
	add := func(member string) {
		// Enrichr's libraries give a weight, as in TP53,1.0.
		if name, weight, found := strings.Cut(member, ","); found && l.Layout == detect.GMT && syntax.IsNumber(weight) && strings.Contains(weight, ".") {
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
func (l *lane) readIdentified() (err error) {
	if len(l.cells) <= max(l.Identifiers[0].Head, l.Identifiers[0].Tail) {
		return text.ErrorAt(0, "%s has too few cells for the format %s: mend the row, or fetch the file again", text.Excerpt(l.line.Text), l.Report.Layout)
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
