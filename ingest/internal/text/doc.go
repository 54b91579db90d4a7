// Package text turns a file's bytes into lines and cells: it unpacks, decodes and splits, and knows nothing of graphs.
package text
