// Package bitrow is sets as rows of bits, the transposition of matrices of them, a graph within one word, and a stack
// of words that is searched by bit. It knows no items. Each routine in assembly has a twin in Go.
package bitrow
