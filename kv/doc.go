// Package kv keeps connectors in a Pebble database, and answers queries on them.
//
// [Open] a store and range over [Store.Query]. Any number of readers can share a
// store, also in a read-only folder, but none can open it while a run writes to
// it; [Stat] works even then. A store that is not finished can be read too, more
// slowly, and holds only some of the connectors: see [Info].
//
// Stores are made by package checkpoint.
package kv
