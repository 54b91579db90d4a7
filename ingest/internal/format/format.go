package format

import (
	"regexp"

	"github.com/cooma/cooma/ingest/internal/collect"
	"github.com/cooma/cooma/ingest/internal/detect"
	"github.com/cooma/cooma/ingest/internal/table"
	"github.com/cooma/cooma/ingest/internal/text"
)

// Format is a kind of file that announces itself, by how it begins, by its headings or by its name.
type Format struct {
	name detect.Layout
	// plays is the one part that it can play, if not both, and otherwise says why it cannot play the other.
	plays     text.Role
	otherwise string

	signature *regexp.Regexp // of the file's start
	suffix    string         // of its name

	// A format has a reader, or else it is a table: one of these schemas, or else of the layout that it is named for.
	read    func(Job) error
	schemas []detect.Schema
	// caveat is a warning for every file of the format.
	caveat string
	// HoldsItems says that a file of edges may hold the items too, as attributes of its nodes.
	HoldsItems bool
}

// Job is one file to read.
type Job struct {
	*table.File
	Collector *collect.Collector
	// Items is nil if there is an item file. Otherwise it is this file again, with what the user said of the items.
	Items *table.File
	// Attributes are those of the nodes that hold the items, and VertexAttribute the one that names them.
	Attributes      []string
	VertexAttribute string
}

const (
	noPart      = "neither"
	giveAsEdges = "this is a file of a whole graph: pass it as --edges, and leave out --items if it holds the items too"
	jsonStart   = `^(\{\s*(["}]|'[^']*':|\d+:|$)|\[\s*[\[{\]"])`
	xmlStart    = `^<(\?xml|!--|!DOCTYPE|(\w+:)?graphml|gexf|html)`
)

// formats are tried in this order. Signatures and headings outrank names.
var formats = []*Format{
	{name: "mtx", signature: regexp.MustCompile(`^(?i:%%matrixmarket)`), read: readMatrixMarket},
	{name: "json", plays: text.ItemRole, signature: regexp.MustCompile(jsonStart), read: readJSON},
	{name: "node-link", plays: text.EdgeRole, signature: regexp.MustCompile(jsonStart), read: readNodeLink, HoldsItems: true},
	{name: "gexf", plays: text.EdgeRole, otherwise: giveAsEdges, signature: regexp.MustCompile(`^(<[?!](?s:.*?)>\s*)?<(\w+:)?gexf[\s>]`), read: readGEXF, HoldsItems: true},
	{name: "graphml", plays: text.EdgeRole, otherwise: giveAsEdges, signature: regexp.MustCompile(xmlStart), read: readGraphML, HoldsItems: true},
	{
		name: "gml", plays: text.EdgeRole, otherwise: giveAsEdges, read: readGML, HoldsItems: true,
		signature: regexp.MustCompile(`^(?i:((#|creator\b|version\b|comment\b).*\s+)*graph\s*\[)`),
	},
	{
		name: "gfa", plays: text.EdgeRole, otherwise: holdsInteractions, suffix: ".gfa", read: readGFA,
		signature: regexp.MustCompile(`^(#.*\n+)*(H\t\w\w:[A-Zif]:|S\t\S+\t(\d+\t)?([ACGTNacgtn]{16}|\*\tLN:i:)|([HS]\b.*\n+)*L(\t\S+\t[+-]){2}\t(\*|\d+[A-Z=]))`),
	},
	{
		// These would otherwise pass for rows of words.
		plays: noPart, otherwise: "Pajek, GDF and DOT files are not read: export GraphML, GML or an edge list",
		signature: regexp.MustCompile(`^(?i:(([%#]|//).*\s+|/\*(?s:.*?)\*/\s*)*(\*(vertices|network)\s|(strict\s+)?(di)?graph(\s+\S+)?\s*\{|nodedef>))`),
	},
	{
		plays: noPart, otherwise: "this is a script of SQL, not a table: export the one table as CSV, as with psql --csv, sqlite3 -csv -header or mysql --batch",
		signature: regexp.MustCompile(`^((--|/\*|\\).*\s+)*(SET \w+ ?=|PRAGMA \w+=|BEGIN( TRANSACTION)?;|(CREATE|DROP) (TABLE|DATABASE) |INSERT INTO |COPY .* FROM stdin;)`),
	},
	{
		plays: noPart, otherwise: "this table is printed in boxes, or a field a line: export it as CSV, as with psql --csv, sqlite3 -csv -header or mysql --batch",
		signature: regexp.MustCompile(`^((shape: .*\s+)?[┌╭]─|-\[ RECORD 1 \]|\*+ 1\. row \*|( *\w+ = .*\n){2,}\n+ *\w+ = )`),
	},
	{
		name: "gaf", plays: text.ItemRole, otherwise: holdsAnnotations, suffix: ".gaf", schemas: gaf,
		signature: regexp.MustCompile(`^("?!\s*gaf-version|(!.*\s+)*([^\t\n]*\t){4}GO:\d{7}(\t[^\t\n]*){10})`),
	},
	{
		name: "gene2go", plays: text.ItemRole, otherwise: holdsAnnotations, schemas: gene2go,
		signature: regexp.MustCompile(`^\d+\t\d+\tGO:\d{7}\t[A-Z]+(\t[^\t\n]*){4}`),
	},
	{name: "string", plays: text.ItemRole, otherwise: holdsAnnotations, schemas: stringAnnotations},
	{name: "string", plays: text.EdgeRole, otherwise: holdsInteractions, schemas: stringInteractions},
	{name: "biogrid", plays: text.EdgeRole, otherwise: holdsInteractions, schemas: bioGRID},
	{
		name: "mitab", plays: text.EdgeRole, otherwise: holdsInteractions, schemas: mitab,
		signature: regexp.MustCompile(`^([\w /-]+:[^\t\n]+\t){2}([^\t\n]*\t){4}(psi-mi:"?)?MI:\d{4}([^\t\n]*\t){8}`),
	},
	{name: "gct", plays: text.ItemRole, otherwise: holdsAnnotations, signature: regexp.MustCompile(`^#1\.[23]\s+\d+\s+\d`), schemas: gct},
	{name: "pcl", plays: text.ItemRole, otherwise: holdsAnnotations, schemas: pcl},
	{name: "roary", plays: text.ItemRole, otherwise: holdsAnnotations, schemas: roary},
	{name: "pyseer", plays: text.ItemRole, otherwise: holdsAnnotations, signature: regexp.MustCompile(`^([ACGTN]+ \| *\n+)*([ACGTN]{3,} \| +\S+:\d+(\s|$)|[^\s|]+ \|( +\S+:1)+ *\n)`), schemas: pyseer},
	{
		name: "dbgwas", plays: text.ItemRole, otherwise: holdsAnnotations, suffix: "all_rows.binary", schemas: dbgwas, caveat: codedByMinorAllele,
		signature: regexp.MustCompile(`^ps( \S+){2,} *\n+0( [01])+ *\n`),
	},
	{name: detect.GMT, plays: text.ItemRole, otherwise: holdsAnnotations, suffix: ".gmt"},
	{name: detect.SIF, plays: text.EdgeRole, otherwise: holdsInteractions, suffix: ".sif"},
}

func (f *Format) canPlay(r text.Role) bool { return f.plays == "" || f.plays == r }

// IsTable reports whether package table reads the format. A table that has no name has a nil Format.
func (f *Format) IsTable() bool { return f == nil || f.read == nil }

// Read reads a file that is no table.
func (f *Format) Read(j Job) error { return f.read(j) }

// Layouts lists what a file in this role can be said to be.
func Layouts(r text.Role) []detect.Layout {
	all := []detect.Layout{detect.Pairs, detect.Lists, detect.Sets, detect.Matrix}
	if r == text.EdgeRole {
		all = []detect.Layout{detect.Pairs, detect.Labelled, detect.Adjacency, detect.Matrix}
	}
	for _, f := range formats {
		if f.canPlay(r) {
			all = append(all, f.name)
		}
	}
	return all
}
