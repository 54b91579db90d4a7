// Package bitrow is sets as rows of bits, the transposition of matrices of them, and a stack of words that is searched
// by bit. It knows no graph. Each routine in assembly has a twin in Go.
package bitrow
