// Package syntax says what the text of one cell means: a number, a truth, a list or a condition. It knows no table.
package syntax
