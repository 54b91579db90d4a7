// Package format knows the files that announce themselves. Each is a row of the table in format.go.
package format
