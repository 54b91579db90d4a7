// Package export writes the results of a store to an [io.Writer], in each format of the cooma command:
// tables, data files, gene sets, graphs, pictures and an HTML report.
//
// [Query] is the usual way in, and the fastest. [Rows] writes rows that the caller has chosen, [Findings] the result
// of an association test, and [Changes] that of a comparison. [DumpEdges], [DumpItems] and [DumpGraph] write the graph
// that a store was mined from.
//
// All stream, in memory that does not grow with the number of rows. They buffer and flush, and never close
// the writer. A query that fails before its first row writes nothing.
//
// Names are escaped as each format requires, so that none is read as markup, a formula or a terminal command.
package export
