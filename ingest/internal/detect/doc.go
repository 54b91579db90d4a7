// Package detect finds out how a table is to be read: samples in, and a [Plan] or a refusal out. Every guess
// about tables is here, and no I/O.
//
// Each file is evidence about the other, and the phases come in a fixed order:
//
//  1. the separator (separator.go)
//  2. a format that leaves little to guess (schema.go, square.go, kindred.go, sets.go, unnamed.go), or else the titles and the header (header.go)
//  3. what each column holds, and how well it joins the other file's vertices (column.go)
//  4. the columns of vertices, by that join (join.go, ends.go)
//  5. what the other cells are (edges.go; items.go, itemshape.go, matrix.go, itemcolumn.go), and the lists in them (list.go)
package detect
