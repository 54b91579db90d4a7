// Package kv keeps connectors in a Pebble database, and answers queries on them.
//
// [Open] a store and range over [Store.Query]. Any number of readers can share a
// store, also in a read-only folder and while a run writes to it: each sees one
// checkpoint for as long as it is open. A store that is not finished is read more
// slowly, and holds only some of the connectors: see [Info].
//
// [Top] is the filter that finds the few connectors worth reading. A [View] looks up
// single vertices and items, and the labels that [Store.SetLabels] gave them.
//
// Stores are made by package checkpoint.
package kv
