// Package bitrow is sets as rows of bits, the transposition of matrices of them, the components of a graph in one
// word or in such a matrix, and a stack of words that is searched by bit. It knows no items. Each routine in assembly
// has a twin in Go.
package bitrow
