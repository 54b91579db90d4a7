// Package input turns the input flags into a graph, and tells what was understood.
// Every guess about a file is package ingest's.
package input
