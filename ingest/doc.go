// Package ingest reads an instance from files as people save them: edge lists,
// adjacency lists, SIF, Matrix Market, item lists, 0/1 matrices, JSON and
// GraphML, compressed or not, in the usual separators and encodings.
//
// [Read] detects each file's format from its first rows, using either file as
// evidence about the other, and holds the remaining rows to that format. Where
// the evidence is short it returns an [*Error] or adds a warning to the
// [Report]; show both to the user. Their remedies name the flags of the cooma
// command, which match the fields of [Options].
package ingest
