package encode

import "strings"

// DumpHeadings are those of one table of a store's dump. This file has what its writer and its reader must agree on.
//
// A dump is two tables of two columns each, or one GraphML file. Headings and keys that no other program uses tell
// the reader to take every name as it is. An empty cell is no name:
//
//	cooma_vertex,cooma_neighbour      cooma_vertex,cooma_item
//	a,b                               a,x
//	c,            (c has no edge)     c,     (c has no item)
//	                                  ,y     (no vertex holds y)
type DumpHeadings [2]string

// The tables of a dump.
var (
	DumpedEdges = DumpHeadings{"cooma_vertex", "cooma_neighbour"}
	DumpedArcs  = DumpHeadings{"cooma_source", "cooma_target"}
	DumpedItems = DumpHeadings{"cooma_vertex", "cooma_item"}
	// DumpedAbsentItems are the items that each vertex lacked in the files that were first read.
	DumpedAbsentItems = DumpHeadings{"cooma_vertex", "cooma_absent_item"}
)

// The keys of a dump in GraphML, where a node's id is its name.
const (
	// DumpItemsKey gives the items of a node, as a JSON list.
	DumpItemsKey = "items"
	// DumpUnheldKey gives the items of the graph that no node holds, as a JSON list. Every dump declares it.
	DumpUnheldKey = "cooma_unheld_items"
	// DumpAbsentKey is declared if the items are absent ones.
	DumpAbsentKey = "cooma_items_absent"
)

// escapeDumped returns a name as a cell of CSV or TSV. A name that a spreadsheet would run as a formula gains
// an apostrophe, and so does one that looks as if it had gained one, so that [UnescapeDumped] is never in doubt.
func escapeDumped(name string) string {
	if needsApostrophe(name) {
		return "'" + name
	}
	return name
}

// UnescapeDumped undoes escapeDumped.
func UnescapeDumped(cell string) string {
	if name, found := strings.CutPrefix(cell, "'"); found && needsApostrophe(name) {
		return name
	}
	return cell
}

// needsApostrophe reports whether a formula follows any apostrophes and white space.
// A negative number is none.
func needsApostrophe(name string) bool {
	if name == "" || name[0] > '@' || name[0]-'0' <= 9 {
		return false
	}
	name = strings.TrimLeft(name, "' \t\r\n")
	if digits, negative := strings.CutPrefix(name, "-"); negative {
		return strings.Trim(digits, "0123456789.") != ""
	}
	return name != "" && strings.IndexByte("=+@", name[0]) >= 0
}
