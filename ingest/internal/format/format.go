package format

import (
	"regexp"
	"sync"

	"github.com/cooma/cooma/ingest/internal/detect"
	"github.com/cooma/cooma/ingest/internal/text"
	"github.com/cooma/cooma/internal/diagnostic"
)

// Format is a kind of file that is known by how it begins, by its headings or by its name.
type Format struct {
	name detect.Layout
	// role is the one that it can have, if not both. In another role the file is refused with refusal, if that is set.
	role    text.Role
	refusal *diagnostic.Diagnostic

	begins func(start string) bool
	suffix string // of its name
	// headed, if not nil, knows it by the headings of a typed table.
	headed func(headings []string) bool

	// A format is read at once, or parsed into a Document, or else it is a table:
	// one of these schemas, or of the layout that it is named for.
	read    func(Job) error
	parse   func(*Document) error
	schemas []detect.Schema
	// caveat is a warning for every file of the format.
	caveat *diagnostic.Diagnostic

	// HoldsItems says that a file of edges may hold the items too.
	HoldsItems bool
	// ReadFirst says that, as edges, it needs no evidence from the item files, and is read before them.
	ReadFirst bool
}

const (
	noRole     text.Role     = "neither"
	jsonLayout detect.Layout = "json"
)

var (
	holdsAnnotations  = diagnostic.Errorf("swapped", "this file holds annotations, not edges: %s", askSwapped)
	holdsInteractions = diagnostic.Errorf("swapped", "this file holds interactions, not items: %s", askSwapped)
	holdsGraph        = diagnostic.Errorf("swapped",
		"this is a file of a whole graph: pass it as %s, and leave out %s if it holds the items too", edgesOption, itemsOption)
)

func unread(message string) *diagnostic.Diagnostic {
	return diagnostic.Errorf("unread-format", "%s", message)
}

// signature compiles its pattern only when it is first used, since most commands read no file.
func signature(pattern string) func(start string) bool {
	compiled := sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
	return func(start string) bool { return compiled().MatchString(start) }
}

var (
	beginsAsJSON = signature(`^(\{\s*(["}]|'[^']*':|\d+:|$)|\[\s*[\[{\]"])`)
	beginsAsXML  = signature(`^<(\?xml|!--|!DOCTYPE|(\w+:)?graphml|gexf|html)`)
)

// formats are tried in this order. Signatures and headings outrank names.
var formats = []*Format{
	{
		name: "exact", read: readExact, ReadFirst: true, headed: isDumpHeader,
		begins: signature(`^"?cooma_(vertex|source)"?[,\t]"?cooma_(neighbour|target|item|absent_item)"?(\n|$)`),
	},
	{name: "mtx", begins: signature(`^(?i:%%matrixmarket)`), read: readMatrixMarket},
	{name: jsonLayout, role: text.ItemRole, begins: beginsAsJSON, read: readJSON},
	{name: "node-link", role: text.EdgeRole, begins: beginsAsJSON, parse: parseJSONEdges, HoldsItems: true},
	{name: jsonLayout, role: text.EdgeRole, parse: parseJSONEdges, HoldsItems: true},
	{
		name: "gexf", role: text.EdgeRole, refusal: holdsGraph, parse: parseGEXF, HoldsItems: true,
		begins: signature(`^(<[?!](?s:.*?)>\s*)?<(\w+:)?gexf[\s>]`),
	},
	{name: "graphml", role: text.EdgeRole, refusal: holdsGraph, begins: beginsAsXML, parse: parseGraphML, HoldsItems: true},
	{
		name: "gml", role: text.EdgeRole, refusal: holdsGraph, parse: parseGML, HoldsItems: true,
		begins: signature(`^(?i:((#|creator\b|version\b|comment\b).*\s+)*graph\s*\[)`),
	},
	{
		name: "gfa", role: text.EdgeRole, refusal: holdsInteractions, suffix: ".gfa", read: readGFA,
		begins: signature(`^(#.*\n+)*(H\t\w\w:[A-Zif]:|S\t\S+\t(\d+\t)?([ACGTNacgtn]{16}|\*\tLN:i:)|([HS]\b.*\n+)*L(\t\S+\t[+-]){2}\t(\*|\d+[A-Z=]))`),
	},
	{name: "dgcnn", role: text.EdgeRole, begins: beginsAsDGCNN, read: readDGCNN},
	{
		// These would otherwise pass for rows of words.
		role: noRole, refusal: unread("Pajek, GDF and DOT files are not read: export GraphML, GML or an edge list"),
		begins: signature(`^(?i:(([%#]|//).*\s+|/\*(?s:.*?)\*/\s*)*(\*(vertices|network)\s|(strict\s+)?(di)?graph(\s+\S+)?\s*\{|nodedef>))`),
	},
	{
		role: noRole, refusal: unread("this is a script of SQL, not a table: export the one table as CSV, as with psql --csv, sqlite3 -csv -header or mysql --batch"),
		begins: signature(`^((--|/\*|\\).*\s+)*(SET \w+ ?=|PRAGMA \w+=|BEGIN( TRANSACTION)?;|(CREATE|DROP) (TABLE|DATABASE) |INSERT INTO |COPY .* FROM stdin;)`),
	},
	{
		role: noRole, refusal: unread("this table is printed in boxes, or a field a line: export it as CSV, as with psql --csv, sqlite3 -csv -header or mysql --batch"),
		begins: signature(`^((shape: .*\s+)?[┌╭]─|-\[ RECORD 1 \]|\*+ 1\. row \*|( *\w+ = .*\n){2,}\n+ *\w+ = )`),
	},
	{
		name: "gaf", role: text.ItemRole, refusal: holdsAnnotations, suffix: ".gaf", schemas: gaf,
		begins: signature(`^("?!\s*gaf-version|(!.*\s+)*([^\t\n]*\t){4}GO:\d{7}(\t[^\t\n]*){10})`),
	},
	{
		name: "gene2go", role: text.ItemRole, refusal: holdsAnnotations, schemas: gene2go,
		begins: signature(`^\d+\t\d+\tGO:\d{7}\t[A-Z]+(\t[^\t\n]*){4}`),
	},
	{name: "string", role: text.ItemRole, refusal: holdsAnnotations, schemas: stringAnnotations},
	{name: "string", role: text.EdgeRole, refusal: holdsInteractions, schemas: stringInteractions},
	{name: "biogrid", role: text.EdgeRole, refusal: holdsInteractions, schemas: bioGRID},
	{
		name: "mitab", role: text.EdgeRole, refusal: holdsInteractions, schemas: mitab,
		begins: signature(`^([\w /-]+:[^\t\n]+\t){2}([^\t\n]*\t){4}(psi-mi:"?)?MI:\d{4}([^\t\n]*\t){8}`),
	},
	{
		name: "gct", role: text.ItemRole, refusal: holdsAnnotations, schemas: gct,
		begins: signature(`^#1\.[23]\s+\d+\s+\d`),
	},
	{name: "pcl", role: text.ItemRole, refusal: holdsAnnotations, schemas: pcl},
	{name: "roary", role: text.ItemRole, refusal: holdsAnnotations, schemas: roary},
	{
		name: "pyseer", role: text.ItemRole, refusal: holdsAnnotations, schemas: pyseer,
		begins: signature(`^([ACGTN]+ \| *\n+)*([ACGTN]{3,} \| +\S+:\d+(\s|$)|[^\s|]+ \|( +\S+:1)+ *\n)`),
	},
	{
		name: "dbgwas", role: text.ItemRole, refusal: holdsAnnotations, suffix: "all_rows.binary", schemas: dbgwas, caveat: codedByMinorAllele,
		begins: signature(`^ps( \S+){2,} *\n+0( [01])+ *\n`),
	},
	{name: detect.GMT, role: text.ItemRole, refusal: holdsAnnotations, suffix: ".gmt"},
	{name: detect.SIF, role: text.EdgeRole, refusal: holdsInteractions, suffix: ".sif"},
}

func (f *Format) canBe(r text.Role) bool { return f.role == "" || f.role == r }

// IsTable reports whether package table reads the format. A table that has no name has a nil Format.
func (f *Format) IsTable() bool { return f == nil || f.read == nil && f.parse == nil }

// IsDocument reports whether a file is parsed whole, and delivered later.
func (f *Format) IsDocument() bool { return f != nil && f.parse != nil }

// Parse reads such a file.
func (f *Format) Parse(j Job) (*Document, error) {
	d := newDocument(j)
	return d, f.parse(d)
}

// Read reads a file that is neither a table nor a document.
func (f *Format) Read(j Job) error { return f.read(j) }

// Layouts lists what a file in this role can be said to be.
func Layouts(r text.Role) []detect.Layout {
	all := []detect.Layout{detect.Pairs, detect.Lists, detect.Sets, detect.Matrix}
	if r == text.EdgeRole {
		all = []detect.Layout{detect.Pairs, detect.Labelled, detect.Adjacency, detect.Matrix}
	}
	for _, f := range formats {
		if f.canBe(r) {
			all = append(all, f.name)
		}
	}
	return all
}
