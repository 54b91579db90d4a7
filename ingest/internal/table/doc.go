// Package table reads files of rows and cells. It samples one, has package detect make a plan, and applies that to
// every row, on all cores. It guesses nothing: a row that the plan does not explain is a fault.
package table
