// Package strata estimates the tree of a search by stratified sampling: Pang C. Chen, "Heuristic
// sampling: a method for predicting the performance of tree searching programs", SIAM Journal on
// Computing 21(2), 1992. It pools like nodes, and expands a few of each pool, which hand the
// pool's weight to their children. The weights add up to an unbiased count.
//
// Where a sample would cost about as much as the search, [Counts] give the exact figures in the same form.
package strata
