// Package detect finds out how a table is to be read: a sample goes in, and a [Plan] or a refusal comes out.
// It reads no file. docs/detection.md states the rules for users.
//
// Each file is evidence about the other (evidence.go), and the phases come in a fixed order:
//
//  1. the separator (separator.go)
//  2. a shape that leaves little to guess (schema.go, square.go, lookalikes.go, sets.go, unnamed.go), or else the
//     titles and the header (header.go, firstrow.go)
//  3. the columns that matter, which package columns chooses
//  4. what the other cells are (edges.go; items.go, itemshape.go, matrix.go), and the lists in them (list.go)
//  5. once the file is read, the check of what its top could not prove (confirm.go)
package detect
