// Package overlay finds connectors by overlaying them on base connectors, as in
// Haraguchi, Momoi, Shurbevski and Nagamochi, "COOMA: A Components Overlaid
// Mining Algorithm for Enumerating Connected Subgraphs with Common Itemsets",
// Journal of Graph Algorithms and Applications 23(2), 2019.
//
// A base connector is a component of the vertices that hold one item. A base
// cover packs the base connectors into blocks of disjoint sets. Every other
// connector Y is a component of X ∩ C for a connector X and a base connector C,
// and is kept from just one such pair: the one for which no base connector
// earlier than C holds Y without holding X. So nothing is ever looked up.
//
// The package does no I/O, and offers nothing to call directly: package
// checkpoint runs it.
package overlay
