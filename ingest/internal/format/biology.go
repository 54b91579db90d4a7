package format

import (
	"slices"
	"strings"

	"github.com/cooma/cooma/ingest/internal/detect"
	"github.com/cooma/cooma/ingest/internal/syntax"
	"github.com/cooma/cooma/ingest/internal/text"
)

// identifiers groups columns into kinds of identifier: each has 2 columns for an edge, or 1 for an annotation.
func identifiers(each int, columns ...string) (ids []detect.Identifier) {
	for some := range slices.Chunk(columns, each) {
		ids = append(ids, detect.Identifier{Columns: some})
	}
	return ids
}

// asLists says that the cells of these identifiers may hold several names.
func asLists(separator byte, ids []detect.Identifier) []detect.Identifier {
	for i := range ids {
		ids[i].Separator = separator
	}
	return ids
}

func firstListed(cell string) string {
	first, _, _ := strings.Cut(cell, "|")
	return text.Trim(first)
}

// alsoTrimmed appends a copy of the last identifier that removes a part of each name.
func alsoTrimmed(part string, trim func(string) string, ids []detect.Identifier) []detect.Identifier {
	last := ids[len(ids)-1]
	last.Name, last.Trim = last.Columns[0]+" without "+part, trim
	return append(slices.Clip(ids), last)
}

// proteinIDs is identifiers for STRING, in whose last kind 4932.YAL001C may also be YAL001C.
func proteinIDs(each int, columns ...string) []detect.Identifier {
	return alsoTrimmed("its taxon", func(id string) string {
		rest, _ := syntax.CutTaxon(id)
		return rest
	}, identifiers(each, columns...))
}

var qualifiedNot = [3]string{"Qualifier", "NOT", "the qualifier NOT"}

// gaf is the Gene Ontology's annotation file, versions 1.0 to 2.2.
var gaf = []detect.Schema{{
	Marks: []string{"DB Object ID", "DB Object Symbol", "Qualifier", "GO ID"},
	Headings: []string{
		"DB", "DB_Object_ID", "DB_Object_Symbol", "Qualifier", "GO_ID", "Reference", "Evidence_Code", "With_From",
		"Aspect", "DB_Object_Name", "DB_Object_Synonym", "DB_Object_Type", "Taxon", "Date", "Assigned_By",
		"Annotation_Extension", "Gene_Product_Form_ID",
	},
	// Yeast's systematic names stand first among the synonyms. The later ones are not unique to a gene.
	Identifiers: append(identifiers(1, "DB_Object_Symbol", "DB_Object_ID"), detect.Identifier{
		Name: "the first DB_Object_Synonym", Columns: []string{"DB_Object_Synonym"}, Trim: firstListed,
	}),
	Item: "GO_ID", Denial: qualifiedNot, Comment: '!',
}}

// gene2go is NCBI's table of GO terms by Entrez gene.
var gene2go = []detect.Schema{{
	Marks:       []string{"tax_id", "GeneID", "GO_ID"},
	Headings:    []string{"tax_id", "GeneID", "GO_ID", "Evidence", "Qualifier", "GO_term", "PubMed", "Category"},
	Identifiers: identifiers(1, "GeneID"), Item: "GO_ID", Denial: qualifiedNot,
}}

var stringExport = slices.Concat(proteinIDs(2, "node1", "node2", "node1_string_id", "node2_string_id"),
	proteinIDs(2, "node1_external_id", "node2_external_id"), identifiers(2, "node1_accession", "node2_accession"))

var stringInteractions = []detect.Schema{
	// The downloads: protein.links and protein.physical.links, each also detailed or full; COG.links; protein.actions.
	{Marks: []string{"protein1", "protein2", "combined_score"}, Identifiers: proteinIDs(2, "protein1", "protein2")},
	{Marks: []string{"group1", "group2", "combined_score"}, Identifiers: identifiers(2, "group1", "group2")},
	{Marks: []string{"item_id_a", "item_id_b", "mode"}, Identifiers: proteinIDs(2, "item_id_a", "item_id_b")},
	// The web site's exports, and the network from its API.
	{Marks: []string{"node1", "node2", "combined_score"}, Identifiers: stringExport},
	{Marks: []string{"node1", "node2", "node1_string_id"}, Identifiers: stringExport},
	{Marks: []string{"node1", "node2", "node1_accession"}, Identifiers: stringExport},
	{
		Marks:       []string{"stringId_A", "stringId_B"},
		Identifiers: proteinIDs(2, "preferredName_A", "preferredName_B", "stringId_A", "stringId_B"),
	},
}

var stringAnnotations = []detect.Schema{
	// The downloads: protein.enrichment.terms, clusters.proteins, COG.mappings.
	{
		Marks: []string{"string_protein_id", "category", "term"}, Item: "term",
		Identifiers: proteinIDs(1, "string_protein_id"),
	},
	{
		Marks: []string{"string_taxon_id", "cluster_id", "protein_id"}, Item: "cluster_id",
		Identifiers: proteinIDs(1, "protein_id"),
	},
	{
		Marks: []string{"protein", "start_position", "orthologous_group"}, Item: "orthologous_group",
		Identifiers: proteinIDs(1, "protein"),
	},
	// The web site's functional annotations; its enrichment table and the API's, which have a row for each term.
	{
		Marks: []string{"node", "identifier", "term ID"}, Item: "term ID",
		Identifiers: proteinIDs(1, "node", "identifier"),
	},
	{
		Marks: []string{"term ID", "matching proteins in your network (labels)"}, Item: "term ID",
		Identifiers: asLists(',',
			proteinIDs(1, "matching proteins in your network (labels)", "matching proteins in your network (IDs)")),
	},
	{
		Marks: []string{"term", "inputGenes", "preferredNames"}, Item: "term",
		Identifiers: asLists(',', identifiers(1, "preferredNames", "inputGenes")),
	},
}

// interactors returns the headings of BioGRID's two ends for each kind of identifier.
func interactors(kinds ...string) (columns []string) {
	for _, kind := range kinds {
		columns = append(columns, kind+" Interactor A", kind+" Interactor B")
	}
	return columns
}

var bioGRIDKinds = slices.Concat(
	identifiers(2, interactors("Official Symbol", "Entrez Gene", "Systematic Name", "BioGRID ID")...),
	asLists('|', identifiers(2, interactors("SWISS-PROT Accessions", "TREMBL Accessions", "REFSEQ Accessions")...)))

// bioGRID is TAB 2.0 and 3.0, and TAB 1.0, whose header stands below a page of prose.
var bioGRID = []detect.Schema{
	{Marks: interactors("Official Symbol"), Identifiers: bioGRIDKinds},
	{Marks: interactors("Entrez Gene"), Identifiers: bioGRIDKinds},
	{
		Marks:       []string{"INTERACTOR_A", "INTERACTOR_B", "OFFICIAL_SYMBOL_A", "OFFICIAL_SYMBOL_B"},
		Identifiers: identifiers(2, "OFFICIAL_SYMBOL_A", "OFFICIAL_SYMBOL_B", "INTERACTOR_A", "INTERACTOR_B"),
	},
}

// mitab is PSI-MI TAB 2.5 to 2.8, as IntAct and DIP, BioGRID and iRefIndex head it.
// Without a header it has the columns of 2.5.
var mitab = []detect.Schema{
	mitabHeaded("ID(s) interactor A", "ID(s) interactor B"),
	mitabHeaded("ID Interactor A", "ID Interactor B"),
	mitabHeaded("uidA", "uidB"),
}

func mitabHeaded(a, b string) detect.Schema {
	return detect.Schema{
		Marks: []string{a, b}, Identifiers: alsoTrimmed("its database", withoutDatabase, identifiers(2, a, b)),
		Headings: []string{
			a, b, "Alt_A", "Alt_B", "Alias_A", "Alias_B", "Method", "Author", "Publication", "Taxid_A", "Taxid_B",
			"Type", "Source", "Interaction", "Confidence",
		},
		Denial: [3]string{"Negative", "true", "the mark Negative"},
	}
}

// withoutDatabase returns P1 for uniprotkb:P1. Of several ids it takes UniProt's, or else the first.
func withoutDatabase(ids string) string {
	id := firstListed(ids[max(0, strings.Index(ids, "uniprotkb:")):])
	if _, rest, found := strings.Cut(id, ":"); found {
		id = rest
	}
	if quoted, ok := strings.CutPrefix(id, `"`); ok {
		id, _, _ = strings.Cut(quoted, `"`)
		return id
	}
	id, _, _ = strings.Cut(id, "(")
	return id
}
