// Package ingest reads an instance from files as people save them: edge lists,
// node tables, matrices, workbooks, JSON, the graph formats GraphML, GEXF and
// GML, and those of biology's databases, compressed or not, in the usual
// separators and encodings. It also reads a store's graph back.
//
// [Read] knows a named format by its signature, its headings or its file's name.
// It detects any other from its first rows, using either file as
// evidence about the other, and holds the remaining rows to that format. Where
// the evidence is short it returns an [*Error] or adds a warning to the
// [Report]; show both to the user. Their remedies name the fields of [Options].
// Each is also a [Diagnostic], whose code a program can test.
package ingest
