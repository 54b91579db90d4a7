package encode

import (
	"io"
	"iter"
	"math"
	"slices"

	"github.com/cooma/cooma/internal/natural"
	"github.com/cooma/cooma/kv"
)

// HoldsChanges reports whether [Changes] can write this format.
func (f Format) HoldsChanges() bool { return f.HoldsRecords() || f == Parquet }

// Changes writes the rows of kv.Diff as a table or in a data format, and returns how many.
func Changes(w io.Writer, layout Layout, changes iter.Seq2[kv.Change, error]) (written int64, err error) {
	if layout.Format == Table {
		return changeTable(w, layout.Width, changes)
	}
	layout.Extra = []Column{
		{"change", Text("")}, {"gained", List(nil)}, {"lost", List(nil)},
		{"items_gained", List(nil)}, {"items_lost", List(nil)},
		{"surprise", Float(math.NaN())}, {"surprise_before", Float(math.NaN())},
	}
	return writeChanges(w, layout, changes, func(cells []Cell, c *kv.Change) []Cell {
		now, before := surprises(c)
		return append(cells, Text(string(c.Kind)), List(c.Gained), List(c.Lost),
			List(c.ItemsGained), List(c.ItemsLost), now, before)
	})
}

// AllChanges is [Changes] for the rows of kv.DiffAll, which have no scores and no counterparts.
func AllChanges(w io.Writer, layout Layout, changes iter.Seq2[kv.Change, error]) (written int64, err error) {
	layout.Extra = []Column{{"change", Text("")}}
	return writeChanges(w, layout, changes, func(cells []Cell, c *kv.Change) []Cell {
		return append(cells, Text(string(c.Kind)))
	})
}

func writeChanges(
	w io.Writer, layout Layout, changes iter.Seq2[kv.Change, error], extra func([]Cell, *kv.Change) []Cell,
) (int64, error) {
	return Connectors(w, layout, func(yield func(*Row, error) bool) {
		var row Row
		var change kv.Change // one variable, or each row would be allocated
		var err error
		for change, err = range changes {
			row.Connector, row.Extra = change.Connector, extra(row.Extra[:0], &change)
			if !yield(&row, err) {
				return
			}
		}
	})
}

// surprises returns the scores in the newer and in the older store. One that does not exist is NaN.
func surprises(c *kv.Change) (now, before Cell) {
	switch {
	case c.Kind == kv.Gone:
		return Float(math.NaN()), Float(c.Surprise)
	case c.Before == nil:
		return Float(c.Surprise), Float(math.NaN())
	}
	return Float(c.Surprise), Float(c.Before.Surprise)
}

// changeTable leaves out the columns that say least about a change, so that the lists fit on a screen.
func changeTable(w io.Writer, width int, changes iter.Seq2[kv.Change, error]) (written int64, err error) {
	columns := []string{
		"change", "surprise", "before", "size", "gained", "lost", "vertices", "items_gained", "items_lost",
	}
	table := NewRecords(w, Table, columns, width)
	for c, err := range changes {
		if err != nil {
			return written, err
		}
		old, gained, lost := c.Before, c.Gained, c.Lost
		if old == nil { // its vertices are shown once
			old, gained, lost = &c.Row, nil, nil
		}
		now, before := surprises(&c)
		err = table.Write(Text(string(c.Kind)), now, before, Int(c.Size()),
			marked("+", gained, c.Vertices, c.VertexLabels), marked("-", lost, old.Vertices, old.VertexLabels),
			List(ShownVertices(&c.Connector)),
			marked("+", c.ItemsGained, c.Items, c.ItemLabels), marked("-", c.ItemsLost, old.Items, old.ItemLabels))
		if err != nil {
			return written, err
		}
		written++
	}
	if written == 0 {
		return 0, nil
	}
	return written, table.Close()
}

// marked lists some of a row's names, by their labels if it has any. Each follows a sign, and a dot
// stands for none, so that the columns can be told apart where a long list puts them out of line.
func marked(sign string, some, names, labels []string) Cell {
	if len(some) == 0 {
		return Text(".")
	}
	shown := make([]string, len(some))
	for i, name := range some {
		if labels != nil {
			at, _ := slices.BinarySearchFunc(names, name, natural.Compare)
			name = labels[at]
		}
		shown[i] = sign + name
	}
	return List(shown)
}
