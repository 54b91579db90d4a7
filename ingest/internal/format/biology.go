package format

import (
	"slices"

	"github.com/cooma/cooma/ingest/internal/table"
)

const (
	holdsAnnotations  = "this file holds annotations, not edges: are --edges and --items swapped?"
	holdsInteractions = "this file holds interactions, not items: are --edges and --items swapped?"
)

// kinds returns the identifiers that stand in these columns, of which each takes so many.
func kinds(each int, columns ...string) (ids []table.Identifier) {
	for some := range slices.Chunk(columns, each) {
		ids = append(ids, table.Identifier{Columns: some})
	}
	return ids
}

// listed says that the cells of these identifiers may hold several names.
func listed(separator byte, ids []table.Identifier) []table.Identifier {
	for i := range ids {
		ids[i].Separator = separator
	}
	return ids
}

// gaf is the Gene Ontology's annotation file, versions 1.0 to 2.2.
var gaf = []table.Schema{{
	Marks: []string{"DB Object ID", "DB Object Symbol", "Qualifier", "GO ID"},
	Headings: []string{
		"DB", "DB_Object_ID", "DB_Object_Symbol", "Qualifier", "GO_ID", "Reference", "Evidence_Code", "With_From", "Aspect",
		"DB_Object_Name", "DB_Object_Synonym", "DB_Object_Type", "Taxon", "Date", "Assigned_By", "Annotation_Extension", "Gene_Product_Form_ID",
	},
	// Yeast's systematic names stand first among the synonyms. The later ones are not unique to a gene.
	Identifiers: append(kinds(1, "DB_Object_Symbol", "DB_Object_ID"),
		table.Identifier{Name: "the first DB_Object_Synonym", Columns: []string{"DB_Object_Synonym"}, Separator: '|', FirstOnly: true}),
	Item: "GO_ID", Qualifier: "Qualifier", Comment: '!',
}}

// gene2go is NCBI's table of GO terms by Entrez gene.
var gene2go = []table.Schema{{
	Marks:       []string{"tax_id", "GeneID", "GO_ID"},
	Headings:    []string{"tax_id", "GeneID", "GO_ID", "Evidence", "Qualifier", "GO_term", "PubMed", "Category"},
	Identifiers: kinds(1, "GeneID"), Item: "GO_ID", Qualifier: "Qualifier",
}}

var stringExport = kinds(2, "node1", "node2", "node1_string_id", "node2_string_id", "node1_external_id", "node2_external_id", "node1_accession", "node2_accession")

var stringInteractions = []table.Schema{
	// The downloads: protein.links and protein.physical.links, each also detailed or full; COG.links; protein.actions.
	{Marks: []string{"protein1", "protein2", "combined_score"}, Identifiers: kinds(2, "protein1", "protein2")},
	{Marks: []string{"group1", "group2", "combined_score"}, Identifiers: kinds(2, "group1", "group2")},
	{Marks: []string{"item_id_a", "item_id_b", "mode"}, Identifiers: kinds(2, "item_id_a", "item_id_b")},
	// The web site's exports, and the network from its API.
	{Marks: []string{"node1", "node2", "combined_score"}, Identifiers: stringExport},
	{Marks: []string{"node1", "node2", "node1_string_id"}, Identifiers: stringExport},
	{Marks: []string{"node1", "node2", "node1_accession"}, Identifiers: stringExport},
	{Marks: []string{"stringId_A", "stringId_B"}, Identifiers: kinds(2, "preferredName_A", "preferredName_B", "stringId_A", "stringId_B")},
}

var stringAnnotations = []table.Schema{
	// The downloads: protein.enrichment.terms, clusters.proteins, COG.mappings.
	{Marks: []string{"string_protein_id", "category", "term"}, Identifiers: kinds(1, "string_protein_id"), Item: "term"},
	{Marks: []string{"string_taxon_id", "cluster_id", "protein_id"}, Identifiers: kinds(1, "protein_id"), Item: "cluster_id"},
	{Marks: []string{"protein", "start_position", "orthologous_group"}, Identifiers: kinds(1, "protein"), Item: "orthologous_group"},
	// The web site's functional annotations; its enrichment table and the API's, which have a row for each term.
	{Marks: []string{"node", "identifier", "term ID"}, Identifiers: kinds(1, "node", "identifier"), Item: "term ID"},
	{
		Marks: []string{"term ID", "matching proteins in your network (labels)"}, Item: "term ID",
		Identifiers: listed(',', kinds(1, "matching proteins in your network (labels)", "matching proteins in your network (IDs)")),
	},
	{Marks: []string{"term", "inputGenes", "preferredNames"}, Identifiers: listed(',', kinds(1, "preferredNames", "inputGenes")), Item: "term"},
}

// interactors returns the headings of BioGRID's two ends for each kind of identifier.
func interactors(kinds ...string) (columns []string) {
	for _, kind := range kinds {
		columns = append(columns, kind+" Interactor A", kind+" Interactor B")
	}
	return columns
}

var bioGRIDKinds = append(kinds(2, interactors("Official Symbol", "Entrez Gene", "Systematic Name", "BioGRID ID")...),
	listed('|', kinds(2, interactors("SWISS-PROT Accessions", "TREMBL Accessions", "REFSEQ Accessions")...))...)

// bioGRID is TAB 2.0 and 3.0, and TAB 1.0, whose header stands below a page of prose.
var bioGRID = []table.Schema{
	{Marks: interactors("Official Symbol"), Identifiers: bioGRIDKinds},
	{Marks: interactors("Entrez Gene"), Identifiers: bioGRIDKinds},
	{
		Marks:       []string{"INTERACTOR_A", "INTERACTOR_B", "OFFICIAL_SYMBOL_A", "OFFICIAL_SYMBOL_B"},
		Identifiers: kinds(2, "OFFICIAL_SYMBOL_A", "OFFICIAL_SYMBOL_B", "INTERACTOR_A", "INTERACTOR_B"),
	},
}
