// Package dump holds what the writer of a store's dump and its reader must agree on.
//
// A dump is two tables of two columns each, or one GraphML file. Headings and keys that no other program uses tell
// the reader to take every name as it is. An empty cell is no name:
//
//	cooma_vertex,cooma_neighbour      cooma_vertex,cooma_item
//	a,b                               a,x
//	c,            (c has no edge)     c,     (c has no item)
//	                                  ,y     (no vertex holds y)
package dump

import "strings"

// Headings are those of one table.
type Headings [2]string

// The tables of a dump.
var (
	Edges = Headings{"cooma_vertex", "cooma_neighbour"}
	Arcs  = Headings{"cooma_source", "cooma_target"}
	Items = Headings{"cooma_vertex", "cooma_item"}
	// AbsentItems are the items that each vertex lacked in the files that were first read.
	AbsentItems = Headings{"cooma_vertex", "cooma_absent_item"}
)

// The keys of a dump in GraphML, where a node's id is its name.
const (
	// ItemsKey gives the items of a node, as a JSON list.
	ItemsKey = "items"
	// UnheldKey gives the items of the graph that no node holds, as a JSON list. Every dump declares it.
	UnheldKey = "cooma_unheld_items"
	// AbsentKey is declared if the items are absent ones.
	AbsentKey = "cooma_items_absent"
)

// Escape returns a name as a cell of CSV or TSV. A name that a spreadsheet would run as a formula gains
// an apostrophe, and so does one that looks as if it had gained one, so that [Unescape] is never in doubt.
func Escape(name string) string {
	if isFormula(name) {
		return "'" + name
	}
	return name
}

// Unescape undoes [Escape].
func Unescape(cell string) string {
	if name, found := strings.CutPrefix(cell, "'"); found && isFormula(name) {
		return name
	}
	return cell
}

// isFormula looks past apostrophes and white space. A negative number is no formula.
func isFormula(name string) bool {
	if name == "" || name[0] > '@' {
		return false
	}
	name = strings.TrimLeft(name, "' \t\r\n")
	if digits, negative := strings.CutPrefix(name, "-"); negative {
		return strings.Trim(digits, "0123456789.") != ""
	}
	return name != "" && strings.IndexByte("=+@", name[0]) >= 0
}
