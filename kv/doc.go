// Package kv keeps connectors in a Pebble database, and answers queries on them.
//
// [Open] a store and range over [Store.Query]. Any number of readers can share a
// store, also in a read-only folder and while a run writes to it: each sees one
// checkpoint for as long as it is open. A store that is not finished is read more
// slowly, and holds only some of the connectors: see [Info].
//
// Two filters find the few connectors worth reading: [Top] those whose items beat chance, and
// [Communities] the tight groups. [Diff] says what became of them in a later store. A [View] looks up
// single vertices and items, and the labels that [Store.SetLabelsByName] gave them.
//
// Stores are made by package checkpoint.
package kv
