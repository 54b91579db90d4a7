// Package grow finds connectors from the small to the large, so that a least number of items and a
// greatest size both prune. It lists closed sets as in Boley, Horváth, Poigné and Wrobel, "Listing
// closed sets of strongly accessible set systems with applications to data mining", Theoretical
// Computer Science 411, 2010.
//
// Each vertex is a root in turn, the one with the fewest items first, and is banned afterwards (network.go):
// no later connector may contain it.
// The frontier of a connector is its neighbours that would leave it enough items (items.go). Its candidates
// are those whose shared items no banned neighbour holds too, again with the fewest items first. A child is the
// closure of the connector and one candidate: it takes in every reachable vertex that holds what the
// two share. It is dropped if that meets a banned vertex or grows too large, and either way the
// candidate is banned for its later siblings (search.go, step.go). So each connector is made once.
//
// Tasks (task.go) and shards (shards.go) name connectors by their places among the candidates.
// The order of roots and of candidates is therefore part of the store's format.
package grow
