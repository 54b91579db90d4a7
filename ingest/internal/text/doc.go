// Package text turns a file's bytes into lines and cells: it unpacks, decodes and splits, and knows nothing of graphs.
// A source that has cells of its own, such as Parquet, hands them over as they are, with [Source.SetRows].
package text
