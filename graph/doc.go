// Package graph holds an instance: a simple graph whose vertices carry sets of
// items. Its edges may also have a direction: see [Builder.AddArc].
//
// Vertices and items are numbered from 0 in the natural order of their names
// (v2 before v10), so the order in which they were added never shows. Names are
// opaque text, compared in Unicode normal form C.
//
// A [Graph] never changes and is safe for concurrent use. The slices that its
// methods return are its own: do not modify them.
package graph
