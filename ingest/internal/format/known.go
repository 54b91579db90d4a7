package format

import (
	"regexp"
	"sync"

	"github.com/cooma/cooma/ingest/internal/detect"
	"github.com/cooma/cooma/ingest/internal/text"
	"github.com/cooma/cooma/internal/diagnostic"
)

const (
	noRole     text.Role     = "neither"
	jsonLayout detect.Layout = "json"
)

// formats are tried in this order. Signatures and headings outrank the names of files.
var formats = []*Format{
	exactFormat,
	{name: "mtx", begins: signature(`^(?i:%%matrixmarket)`), read: readMatrixMarket},
	{name: jsonLayout, role: text.ItemRole, begins: beginsAsJSON, read: readJSON},
	{name: "node-link", role: text.EdgeRole, begins: beginsAsJSON, parse: parseJSONEdges, HoldsItems: true},
	{name: jsonLayout, role: text.EdgeRole, parse: parseJSONEdges, HoldsItems: true},
	{
		name: "gexf", role: text.EdgeRole, refusal: holdsGraph, parse: parseGEXF, HoldsItems: true,
		begins: signature(`^(<[?!](?s:.*?)>\s*)?<(\w+:)?gexf[\s>]`),
	},
	{
		name: "graphml", role: text.EdgeRole, refusal: holdsGraph, parse: parseGraphML, HoldsItems: true,
		begins: signature(`^<(\?xml|!--|!DOCTYPE|(\w+:)?graphml|gexf|html)`),
	},
	{
		name: "gml", role: text.EdgeRole, refusal: holdsGraph, parse: parseGML, HoldsItems: true,
		begins: signature(`^(?i:((#|creator\b|version\b|comment\b).*\s+)*graph\s*\[)`),
	},
	{
		name: "gfa", role: text.EdgeRole, refusal: holdsInteractions, suffix: ".gfa", read: readGFA,
		begins: signature(`^(#.*\n+)*(H\t\w\w:[A-Zif]:|S\t\S+\t(\d+\t)?([ACGTNacgtn]{16}|\*\tLN:i:)|` +
			`([HS]\b.*\n+)*L(\t\S+\t[+-]){2}\t(\*|\d+[A-Z=]))`),
	},

	// These would otherwise pass for rows of words.
	unsupported("Pajek, GDF and DOT files are not read: export GraphML, GML or an edge list",
		signature(`^(?i:(([%#]|//).*\s+|/\*(?s:.*?)\*/\s*)*`+
			`(\*(vertices|network)\s|(strict\s+)?(di)?graph(\s+\S+)?\s*\{|nodedef>))`)),
	unsupported("this is a script of SQL, not a table: export the one table as CSV, "+asWithDatabaseClients,
		signature(`^((--|/\*|\\).*\s+)*(SET \w+ ?=|PRAGMA \w+=|BEGIN( TRANSACTION)?;|(CREATE|DROP) (TABLE|DATABASE) |`+
			`INSERT INTO |COPY .* FROM stdin;)`)),
	unsupported("this table is printed in boxes, or a field a line: export it as CSV, "+asWithDatabaseClients,
		signature(`^((shape: .*\s+)?[┌╭]─|-\[ RECORD 1 \]|\*+ 1\. row \*|( *\w+ = .*\n){2,}\n+ *\w+ = )`)),
	unsupported("its rows are a tag, a count and the neighbours of a vertex that they do not name, as for DGCNN: "+
		"export an edge list", beginsAsDGCNN),

	gafFormat,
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
		name: "dbgwas", role: text.ItemRole, refusal: holdsAnnotations, suffix: "all_rows.binary", schemas: dbgwas,
		begins: signature(`^ps( \S+){2,} *\n+0( [01])+ *\n`), warning: codedByMinorAllele,
	},
	{name: detect.GMT, role: text.ItemRole, refusal: holdsAnnotations, suffix: ".gmt"},
	{name: detect.GMX, role: text.ItemRole, refusal: holdsAnnotations, suffix: ".gmx"},
	{name: detect.SIF, role: text.EdgeRole, refusal: holdsInteractions, suffix: ".sif"},
}

var exactFormat = &Format{
	name: "exact", read: readExact, ReadFirst: true,
	begins: signature(`^"?cooma_(vertex|source)"?[,;\t]"?cooma_(neighbour|target|item|absent_item)"?(\n|$)`),
}

var gafFormat = &Format{
	name: "gaf", role: text.ItemRole, refusal: holdsAnnotations, suffix: ".gaf", schemas: gaf,
	begins: signature(`^("?!\s*gaf-version|(!.*\s+)*([^\t\n]*\t){4}GO:\d{7}(\t[^\t\n]*){10})`),
}

var beginsAsJSON = signature(`^(\{\s*(["}]|'[^']*':|\d+:|$)|\[\s*[\[{\]"])`)

// The refusals of a file in the wrong role.
var (
	holdsAnnotations  = diagnostic.Errorf("swapped", "this file holds annotations, not edges: %s", askSwapped)
	holdsInteractions = diagnostic.Errorf("swapped", "this file holds interactions, not items: %s", askSwapped)
	holdsGraph        = diagnostic.Errorf("swapped", "this is a file of a whole graph: "+
		"pass it as %s, and leave out %s if it holds the items too", edgesOption, itemsOption)
)

const asWithDatabaseClients = "as with psql --csv, sqlite3 -csv -header or mysql --batch"

// unsupported returns a format that is recognised only to be refused.
func unsupported(message string, begins func(start string) bool) *Format {
	return &Format{role: noRole, refusal: diagnostic.Errorf("unread-format", "%s", message), begins: begins}
}

// signature compiles its pattern only when it is first used, since most commands read no file.
func signature(pattern string) func(start string) bool {
	compiled := sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
	return func(start string) bool { return compiled().MatchString(start) }
}
