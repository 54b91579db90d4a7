// Package table reads files of rows and cells. All guessing about them is here, in the phases that [Pair] lists.
package table
