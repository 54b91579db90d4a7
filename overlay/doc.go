// Package overlay finds connectors by overlaying them on base connectors, as in
// Haraguchi, Momoi, Shurbevski and Nagamochi, "COOMA: A Components Overlaid
// Mining Algorithm for Enumerating Connected Subgraphs with Common Itemsets",
// Journal of Graph Algorithms and Applications 23(2), 2019.
//
// [Connectors] yields a graph's connectors in memory. Package checkpoint runs
// the same search on all cores, resumably, into a store. [Sets] yields ISS sets:
// separate subgraphs that share the same items. This package does no I/O.
//
// # From Algorithm 2
//
// A base connector is a component of the vertices that hold one item, and a base cover packs
// them into blocks of disjoint sets. Making those is the job of internal/cover alone.
// Algorithm 2 takes the blocks in order. It overlays each connector X
// found so far on each base connector C of the block, which is to take the
// components of X ∩ C, and asks a trie which of them are new. The block that
// makes a connector is its label.
//
// Here a component Y is kept only if no base connector earlier than C holds Y
// without holding X. Just one pair (X, C) passes that test for each Y, so nothing
// is looked up, and the connectors form a tree whose roots are base connectors.
// Subtrees can then be searched in any order, by any worker (worker.go), put aside
// as tasks (task.go), dealt to shards (shards.go) or sampled (sample.go).
//
// # The three widths
//
// Each step down the tree loses vertices, and the search changes its form as they go:
//
//   - Above 1,024 vertices, a connector is a subgraph in lists of neighbours (internal/region).
//     It is overlaid on the later blocks in their order, as in the paper (wide.go),
//     and each overlay becomes a subgraph of its own for the connectors inside it. There are three
//     shortcuts: for a large root or task (intersect.go), for overlays that lose little (shrink.go),
//     and for a connector that is mostly twins (twins.go).
//   - Up to 1,024, it is loaded into a frame (load.go, frame.go): its edges and the base
//     connectors that cut it as bit matrices. There the smallest overlays go first,
//     and "earlier" means those that are done (matrix.go).
//   - Up to 64, every set of vertices is one word, and equal overlays are folded (word.go).
//
// Two things prune at all three widths: a least degree (core.go), and a least number of items (bound.go).
package overlay
