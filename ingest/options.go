package ingest

import "io"

// Options names the files to read. The other fields overrule detection, or choose among what the files hold.
type Options struct {
	// Edges and Items are the paths of files, of folders of parts or of stores, or else keys of Readers; "-" is
	// standard input. Items may be empty when Edges is a store, GraphML, GEXF, GML or node-link JSON.
	Edges, Items string

	// EdgeFormat and ItemFormat are for all files of their kind. Among several,
	// conditions and columns apply to the files that have them.
	EdgeFormat, ItemFormat Format

	// ListSeparator separates the items of a list that stands in one cell. It takes
	// the values of [Format.Separator], "newline", or "none" to keep each cell whole.
	ListSeparator string
	// Attribute is the node attribute that holds the items.
	Attribute string
	// MoreAttributes hold items too. With several in all, items are spelt attribute=value.
	MoreAttributes []string
	// VertexAttribute is the node attribute that names the vertices, in place of their ids.
	VertexAttribute string

	// ItemsAbove, if not nil, makes the item file a matrix of numbers: a vertex holds an item whose value is greater.
	ItemsAbove *float64
	// ItemsFirstVertex, if not nil, says that item rows do not name their vertex, and numbers them from it.
	ItemsFirstVertex *int
	// ItemsMissing are names, such as "NA", that stand for no item.
	ItemsMissing []string
	// MaxHolders, if not 0, drops the items that more vertices than this hold.
	MaxHolders int

	// Progress, if not nil, is called often, from one goroutine at a time, and must return at once.
	Progress func(Progress)

	// MoreEdges and MoreItems are further paths, in any formats. The graph is the union of all. Among several item
	// files, a bare list of vertices gives each one item: the file's name without its extension.
	MoreEdges, MoreItems []string

	// The rest join the files' names. They apply in this order, after the conditions and before MaxHolders.

	// EdgesStrip and ItemsStrip are regular expressions, whose matches are removed from the names
	// of those files' vertices.
	EdgesStrip, ItemsStrip string
	// ItemsOffset is added to the item files' vertices, which must be whole numbers.
	ItemsOffset int
	// Aliases is the path of a table that renames the item files' vertices to the edge files'. A name that leads to
	// none of those, or to several, stays as it is. AliasFormat.Columns are the two that join them, in that order.
	Aliases     string
	AliasFormat Format
	// ItemsAbsent gives each vertex that the item files list the items that it lacks, of all that they name.
	// The graph keeps a mark of this, and so does a store that is mined from it; its binary form does not.
	ItemsAbsent bool
	// DropIsolated leaves out the vertices that have no edge, and the items that only they hold.
	DropIsolated bool

	// From is a store that gives both edges and items, beside those of any files. Edges may then be empty.
	// To carry its labels over to a new store, give it as checkpoint.Options.From too.
	From string
	// Readers stand in for the files that their keys name, in any of the fields above. Each is read once, and is not
	// closed. A key's extension counts as a file's would, as in "sets.gmt". After a cancelled [Read], a reader may
	// still be in a call that had begun.
	Readers map[string]io.Reader

	// Directed keeps the direction of the edges: from the first column to the second, or from source to target.
	// A file that declares itself undirected is then refused.
	Directed bool
	// Mutual keeps only the edges that are given in both directions.
	// An edge that a file declares undirected counts as such.
	Mutual bool
}

// Progress tells how far [Read] has come.
type Progress struct {
	// Stage is "reading items", "reading edges" or "building the graph".
	Stage string
	// Done and Total count the bytes of the files as they are stored, or the steps of building. Total is 0 for a pipe.
	Done, Total int64
}

// Format forces the way one file is read. Fields left zero are detected.
type Format struct {
	Layout Layout
	Header Header
	// Separator is "comma", "semicolon", "tab", "space", "pipe" or one punctuation mark.
	Separator string
	// Columns picks columns, by heading or by number from 1: the ends of an edge, or a
	// vertex and its item. Several columns of items give items spelt column=value.
	Columns []string
	// Encoding is a WHATWG label, such as "utf-16le", "windows-1252" or "shift_jis".
	Encoding string
	// Skip is the number of lines to pass over at the top of a table.
	Skip int
	// Sheet picks a workbook's sheet, by name or by number from 1.
	Sheet string
	// Where holds conditions, such as "score>=700", that a row must all meet: a heading,
	// a column's number or an attribute, one of = != < <= > >=, and a value.
	Where []string
}

// Layout is the arrangement of a file's content.
type Layout string

// The layouts.
const (
	Pairs        Layout = "pairs"     // an edge, or a vertex and an item, a row; further columns are ignored
	Labelled     Layout = "labelled"  // edges: u label v
	SIF          Layout = "sif"       // edges: a vertex, a relation, any number of neighbours
	Adjacency    Layout = "adjacency" // edges: a vertex and its neighbours
	GraphML      Layout = "graphml"   // edges, and items in a node attribute
	MatrixMarket Layout = "mtx"       // edges or items: Matrix Market coordinates
	Lists        Layout = "lists"     // items: a vertex and its items
	Matrix       Layout = "matrix"    // items: a value for each vertex and item; edges: an adjacency matrix
	JSON         Layout = "json"      // an object of lists of items or of neighbours, or a list of pairs
	GML          Layout = "gml"       // edges, and items in a node attribute
	GEXF         Layout = "gexf"      // likewise
	NodeLink     Layout = "node-link" // likewise, in JSON
	GMT          Layout = "gmt"       // items: a gene set, its description and its members
	GAF          Layout = "gaf"       // items: the Gene Ontology's annotation file
	Gene2GO      Layout = "gene2go"   // items: NCBI's annotations
	STRING       Layout = "string"    // edges or items: the downloads and exports of STRING
	BioGRID      Layout = "biogrid"   // edges: TAB 1.0, 2.0 or 3.0
	GFA          Layout = "gfa"       // edges: an assembly graph, version 1 or 2
	Sets         Layout = "sets"      // items: an item and its vertices
	MITAB        Layout = "mitab"     // edges: the interactions of PSI-MI
	GCT          Layout = "gct"       // items: a matrix of expression
	PCL          Layout = "pcl"       // likewise
	Roary        Layout = "roary"     // items: the gene_presence_absence.csv of Roary and Panaroo
	Pyseer       Layout = "pyseer"    // items: the lines SEQUENCE | sample:1 of pyseer and unitig-caller
	GMX          Layout = "gmx"       // items: a set in each column
	// Exact is two columns of CSV, TSV or Parquet, with every cell taken as it is. The first row of a text is its
	// header, unless [NoHeader] is given. An empty cell leaves the other's vertex or item on its own.
	Exact Layout = "exact"
	// Store is what a report calls a store. It cannot be forced.
	Store Layout = "store"
)

// Header says whether a table begins with a row of headings.
type Header string

// The values that force a header or forbid one.
const (
	WithHeader Header = "yes"
	NoHeader   Header = "no"
)
