package format

import (
	"github.com/cooma/cooma/ingest/internal/collect"
	"github.com/cooma/cooma/ingest/internal/table"
	"github.com/cooma/cooma/internal/diagnostic"
	"github.com/cooma/cooma/internal/flat"
)

// Job is one file to read.
type Job struct {
	*table.File
	Collector *collect.Collector
	// Items is nil if there is an item file. Otherwise it is this file again, with what the user said of the items.
	Items *table.File
	// Attributes are those of the nodes that hold the items, and VertexAttribute the one that names them.
	Attributes      []string
	VertexAttribute string
	// Inverting says that each vertex of the item files is to be given the items that it lacks.
	Inverting bool
	// KeepsDirection says that it matters which way an edge runs.
	KeepsDirection bool
	// Stored is the graph of a store, and nil for a file.
	Stored *flat.Graph

	// Traits is for the reader to fill in.
	Traits *Traits
}

// Traits are what a file says of itself.
type Traits struct {
	Direction Direction
	// Exact says that a program wrote each name just as it is meant.
	Exact bool
	// Mined says that it is a store or a dump.
	Mined bool
	// ItemsAbsent says that its items are those that each vertex lacked in an earlier reading.
	ItemsAbsent bool
}

// The options that the formats' messages name.
const (
	edgesOption           diagnostic.Option = "edges"
	itemsOption           diagnostic.Option = "items"
	attributeOption       diagnostic.Option = "attribute"
	vertexAttributeOption diagnostic.Option = "vertex-attribute"
)

var askSwapped = diagnostic.Textf("are %s and %s swapped?", edgesOption, itemsOption)

// option returns one of the settings of the file's role, such as its "layout".
func (j Job) option(setting string) diagnostic.Option { return j.Role.Of(setting) }

// skipTableOptions refuses the options that choose rows, columns or values, unless other files may use them.
func (j Job) skipTableOptions() error {
	forced := j.Forced
	chooses := forced.Where != nil || forced.Columns != nil || forced.Above != nil || forced.FirstVertex != nil
	if chooses && !forced.Several {
		return diagnostic.Errorf("unused-option", "it has no rows or columns to choose among: "+
			"drop %s, %s and their like", j.option("where"), j.option("columns"))
	}
	for _, condition := range forced.Where {
		j.Report.Unapplied = append(j.Report.Unapplied, condition.Text)
	}
	j.Report.ColumnsUnapplied = forced.Columns != nil
	return nil
}

// addItemless adds a vertex of a store or a dump that holds no item. The original item files may not have listed it,
// so it must not be given every item as absent.
func (j Job) addItemless(s *collect.Sink, name string) {
	if j.Inverting && !j.Traits.ItemsAbsent {
		s.Mention(name)
	} else {
		s.Head(name)
	}
}
