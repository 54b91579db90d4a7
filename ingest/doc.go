// Package ingest reads an instance from files as people save them: edge lists, node tables, matrices, workbooks,
// Parquet, JSON, the graph formats GraphML, GEXF and GML, and those of biology's databases. They may be compressed,
// and in any of the usual separators and encodings. An [io.Reader] or a store may stand in for a file.
//
// [Read] recognises a named format by its first bytes, its headings or its file's name. It detects the layout of any
// other table from the first rows, using each file as evidence about the other.
//
// Where the evidence is too weak, Read returns an [*Error] or adds a warning to the [Report]; show both to the user.
// Their remedies name the fields of [Options]. Each is also a [Diagnostic], whose code a program can test.
//
// A program that writes the files itself should use the layout [Exact], under which nothing is guessed.
package ingest
