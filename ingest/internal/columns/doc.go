// Package columns makes every choice of a column: the ends of an edge, the vertices and the items of an item file,
// the two columns of a table of aliases, the labels, the columns of a table of samples, and the attribute that names
// a graph file's nodes. It reads no file.
//
// [Survey] describes each column of the top of a table once, as a [Column]. Each choice is then a list of rules over
// those descriptions, applied in order by [Narrow]. Where candidates can be counted against each other, [Best] picks
// one. If several remain, the table is refused with the option that picks each. docs/detection.md states the rules.
package columns
