// Package samples reads the table that says which items are cases, for associate.
// It does no statistics.
package samples
