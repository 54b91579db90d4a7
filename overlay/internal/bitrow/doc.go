// Package bitrow is sets as rows of bits, and the transposition of matrices of them. It knows no graph.
package bitrow
