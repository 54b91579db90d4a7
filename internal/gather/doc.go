// Package gather turns pairs of names into an instance, on all cores and in little memory.
//
// A [Dictionary] gives each name a key. Each goroutine adds pairs of keys to a
// [Part] of its own, and [Build] numbers the keys in the natural order of their
// names and groups the pairs by vertex. Packages graph and ingest both build this way.
package gather
