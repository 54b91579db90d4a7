// Package syntax says what the text of one cell means: a number, a truth, a list, a missing value or a
// condition. It also has the tests that detection applies to a sample of cells. It knows no table.
package syntax
