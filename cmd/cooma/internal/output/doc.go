// Package output sends a command's results where --output and --format say.
// The bytes of each format are package export's.
package output
