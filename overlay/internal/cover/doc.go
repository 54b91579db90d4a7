// Package cover makes an instance ready to be searched, and then answers which base connectors hold a set.
// It knows no search, and a search changes nothing that it returns.
//
// A base connector is a component of the vertices that hold one item (bases.go, after reduce.go).
// A base cover packs them into blocks of disjoint sets (pack.go), and numbers them (cover.go).
// Unfinished stores refer to those numbers, so they are part of the store's format.
package cover
