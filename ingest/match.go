package ingest

import (
	"fmt"
	"slices"

	"github.com/cooma/cooma/ingest/internal/collect"
	"github.com/cooma/cooma/ingest/internal/table"
	"github.com/cooma/cooma/ingest/internal/text"
	"github.com/cooma/cooma/internal/flat"
)

// match compares the vertices that the two files name.
type match struct {
	edgeFile, itemFile input
	edges, items       *collect.Reading
	built              *flat.Instance
}

// comparedNames bounds the unmatched names of each file in which a cause is sought.
const comparedNames = 50_000

// check refuses two files that name different vertices, and warns when they share few or nearly share more.
func (m match) check(report *Report) error {
	shared := m.edges.Shared(m.items)
	report.OnlyInEdges, report.OnlyInItems = m.edges.Len()-shared, m.items.Len()-m.items.Shared(m.edges)
	report.SomeOnlyInEdges, report.SomeOnlyInItems = m.edges.Unshared(m.items, 3), m.items.Unshared(m.edges, 3)
	m.warnOfHash()
	itemFile := text.Printable(m.itemFile.Name)
	switch {
	case report.OnlyInEdges == 0:
	case shared+report.OnlyInItems == 0 && len(m.itemFile.Removals) > 0:
		return text.ErrorAt(0, "none of its vertices appear in %s, of which --items-where leaves nothing: check the conditions", itemFile)
	case shared+report.OnlyInItems == 0:
		return text.ErrorAt(0, "none of its vertices appear in %s, which lists no vertex: check that file", itemFile)
	case shared == 0:
		return text.ErrorAt(0, "none of its %d vertices appear in %s: %s", report.OnlyInEdges, itemFile, m.explain())
	case m.itemFile.Forced.Layout == "" && m.seemSwapped():
		return text.ErrorAt(0, "no edge joins two vertices of %s, whose items, such as %s, are vertices: the files seem swapped. "+
			"Exchange --edges and --items, or confirm with --items-layout %s", itemFile, text.Excerpt(m.built.ItemNames.At(0)), m.itemFile.Report.Layout)
	case shared <= report.OnlyInEdges:
		m.edgeFile.Warn(fmt.Sprintf("only %d of its %d vertices appear in %s: %s", shared, shared+report.OnlyInEdges, itemFile, m.explain()))
	case report.OnlyInItems > 0:
		if cause := m.unmatched().cause(); cause != "" {
			m.edgeFile.Warn("some of its vertices nearly match those of " + itemFile + ": " + cause)
		}
	}
	return nil
}

func (m match) warnOfHash() {
	names := &m.built.VertexNames
	if at, _ := names.Find("#"); int(at) < names.Len() && names.At(at)[0] == '#' && m.edges.Names(names.At(at)) {
		m.edgeFile.Warn("lines that begin with # are comments, yet " + text.Excerpt(names.At(at)) + " is a vertex: quote it where it begins a line")
	}
}

// seemSwapped reports whether the items are vertices, and no edge joins two vertices of the item file.
func (m match) seemSwapped() bool {
	vertices, items := &m.built.VertexNames, &m.built.ItemNames
	tried, found := min(items.Len(), 1000), 0
	for item := range uint32(tried) {
		if _, ok := vertices.Find(items.At(item)); ok {
			found++
		}
	}
	if found <= 1 || 2*found <= tried || table.IsNumber(items.At(0)) {
		return false
	}
	listed := func(v uint32) bool { return m.items.Names(vertices.At(v)) }
	for v := range uint32(vertices.Len()) {
		if listed(v) && slices.ContainsFunc(m.built.Neighbours.At(v), listed) {
			return false
		}
	}
	return true
}

func (m match) unmatched() unmatched {
	return unmatched{
		side{"here", m.edges.Unshared(m.items, comparedNames), m.items.Names},
		side{"there", m.items.Unshared(m.edges, comparedNames), m.edges.Names},
	}
}

func (m match) explain() string {
	u := m.unmatched()
	if cause := u.cause(); cause != "" {
		return cause
	}
	shown := "it has " + text.Examples(u.ours.names)
	if len(u.theirs.names) == 0 {
		return shown + ", which have no items"
	}
	shown += ", and that file has " + text.Examples(u.theirs.names)
	isItem := func(name string) bool { _, ok := m.built.ItemNames.Find(name); return ok && !table.IsNumber(name) }
	switch {
	case m.itemFile.Schema != nil || m.itemFile.Forced.Layout == table.GMT:
		return shown + "; the files may be of different organisms, or use kinds of identifier that must first be mapped to each other"
	case !slices.ContainsFunc(u.ours.names, isItem):
		return shown + "; the files may be swapped or unrelated, or need --edges-columns or --items-columns"
	case m.itemFile.Report.Layout == table.Matrix:
		return shown + " with these as items; transpose the matrix, so that each row is a vertex"
	case m.itemFile.Report.Layout == table.Lists:
		return shown + " with these as items; if each row is a set, its description and its members, say --items-layout gmt"
	}
	columns := []int{1, 2}
	if read := m.itemFile.Report.Columns; read != nil {
		columns = read
	}
	return fmt.Sprintf("%s with these as items; if its columns are swapped, use --items-columns %d,%d", shown, columns[1], columns[0])
}
