package ingest

import (
	"fmt"
	"strings"
	"testing"
)

func gafRow(id, symbol, qualifier, term, aspect string) string {
	return tabs(fmt.Sprintf("DB|%s|%s|%s|%s|PMID:1|IDA||%s|\"5' protein|Y%[1]s¦other|protein|taxon:1|20240101|DB||\n", id, symbol, qualifier, term, aspect))
}

var (
	gafRows = gafRow("P1", "a", "enables", "GO:0000001", "F") + "!late comment\n" + gafRow("P2", "b", "", "GO:0000001", "F") +
		gafRow("P2", "b", "NOT¦enables", "GO:0000002", "F") + gafRow("P3", "c", "NOT", "GO:0000001", "F") + gafRow("P3", "c", "involved_in", "GO:0000003", "P")
	gafText = "!gaf-version: 2.2\n!\n" + gafRows

	gene2goRows = tabs("9606|1|GO:0000001|IEA|enables|a b|-|Function\n9606|2|GO:0000001|IEA|-|a b|7¦8|Function\n" +
		"9606|3|GO:0000001|IEA|NOT enables|a b|-|Function\n10090|9|GO:0000002|IEA|-|c|-|Process\n")
	bioGRIDText = tabs("#BioGRID Interaction ID|Entrez Gene Interactor A|Entrez Gene Interactor B|Official Symbol Interactor A|Official Symbol Interactor B|Score|" +
		"SWISS-PROT Accessions Interactor A|SWISS-PROT Accessions Interactor B\n7|1|2|a|b|0.9|P1|P2\n8|2|3|b|c|-|P2|P3¦P4\n9|3|-|c|c|0.1|P3|-\n")
	stringExportText = tabs("#node1|node2|node1_string_id|node2_string_id|homology|combined_score\na|b|9.A|9.B|0|0.9\nb|c|9.B|9.C|0|0.4\n")
	stringLinksText  = "protein1 protein2 fusion combined_score\n9.A 9.B 0 900\n9.B 9.A 0 900\n9.B 9.C 0 400\n"
	stringTermsText  = tabs("#node|identifier|category|term ID|term description\na|9.A|GO|x|One, two\nb|9.B|GO|x|One, two\nb|9.B|KEGG|y|Three\nc|9.C|KEGG|y|Three\n")
	gmtText          = tabs("x|http://example.org/x|a|b\ny|http://example.org/y|b|c|\n")
)

const (
	annotated = "a-b b-c / a:GO:0000001 b:GO:0000001 c:GO:0000003"
	byGeneID  = "1-2 2-3 / 1:GO:0000001 2:GO:0000001 3: 9:GO:0000002"
	byString  = "9.A-9.B 9.B-9.C / 9.A:x 9.B:x+y 9.C:y"
)

func TestAnnotationFormats(t *testing.T) {
	runTrials(t, map[string]trial{
		"GAF by symbol": {
			edges: letterEdges, items: gafText, want: annotated, says: says("DB_Object_Symbol", "NOT row 2"),
		},
		"GAF by id": {
			edges: "P1 P2\n", items: gafText, want: "P1-P2 / P1:GO:0000001 P2:GO:0000001 P3:GO:0000003",
			says: says("DB_Object_ID"),
		},
		"GAF by synonym": {
			edges: "YP1 YP2\n", items: gafText, want: "YP1-YP2 / YP1:GO:0000001 YP2:GO:0000001 YP3:GO:0000003",
		},
		"GAF, headless": {edges: letterEdges, items: gafRows, want: annotated},
		"GAF with columns": {
			edges: letterEdges, items: gafText,
			opts: Options{ItemFormat: Format{Layout: Pairs, Columns: []string{"3", "5"}}}, want: annotated,
		},
		"GAF by aspect": {
			edges: letterEdges, items: gafText, opts: itemsWhere("aspect=F"),
			want: "a-b b-c / a:GO:0000001 b:GO:0000001 c:",
		},
		"GAF whose shared genes come late": {
			edges: "P1 P2\n",
			items: "!gaf-version: 2.2\n" + strings.Repeat(gafRow("P3", "c", "", "GO:0000003", "P"), 6000) + gafRows,
			want:  "P1-P2 / P1:GO:0000001 P2:GO:0000001 P3:GO:0000003",
		},
		"GAF, cut":     {edges: letterEdges, items: gafText + "DB\tP4\n", says: says("line 9", "too few cells")},
		"GAF as edges": {edges: gafText, items: letterItems, says: says("swapped")},
		"gene2go": {
			edges: "1 2\n2 3\n",
			items: tabs("#tax_id|GeneID|GO_ID|Evidence|Qualifier|GO_term|PubMed|Category\n") + gene2goRows,
			want:  byGeneID,
		},
		"gene2go, old": {
			edges: "1 2\n2 3\n",
			items: "#Format: tax_id GeneID GO_ID Evidence Qualifier GO_term PubMed Category (tab is used)\n" + gene2goRows,
			want:  byGeneID,
		},
		"gene2go, bare": {
			edges: "1 2\n2 3\n", items: gene2goRows, opts: itemsWhere("tax_id=9606"),
			want: "1-2 2-3 / 1:GO:0000001 2:GO:0000001 3:",
		},

		"GMT by name": {
			edges: letterEdges, items: tabs("x|\"odd|a|b\ny||b,1.0|c,0.5\nz|empty\n"),
			opts: Options{Items: "sets.GMT.gz"}, want: letters,
		},
		"GMT by its URL": {edges: letterEdges, items: gmtText, want: letters},
		"GMT by its use": {edges: letterEdges, items: tabs("x|na|a|b\ny|na|b|c\n"), want: letters},
		"GMT with no descriptions": {
			edges: letterEdges, items: tabs("x|a|b|c\ny|b|a\n"), opts: Options{Items: "s.gmt"},
			want: "a-b b-c / a:y b:x c:x", says: says("is its description"),
		},
		"GMT of numbers": {
			edges: "1 2\n2 3\n", items: tabs("x|set one|1|2\ny|set two|2|3\n"), opts: Options{Items: "entrez.gmt"},
			want: numbers,
		},
	})
}

func TestInteractionFormats(t *testing.T) {
	runTrials(t, map[string]trial{
		"STRING export": {edges: stringExportText, items: stringTermsText, want: letters},
		"STRING export by id": {
			edges: stringExportText,
			items: tabs("#string_protein_id|category|term|description\n9.A|GO|x|d\n9.B|GO|x|d\n9.B|K|y|e\n9.C|K|y|e\n"),
			want:  byString, says: says("node1_string_id"),
		},
		"STRING links": {
			edges: stringLinksText, items: stringTermsText, want: byString, says: says("identifier"),
		},
		"STRING as R saves it": {
			edges: "\"X.node1\",\"node2\",\"combined_score\"\n\"a\",\"b\",1\n\"b\",\"c\",1\n", items: letterItems,
			want: letters,
		},
		"STRING enrichment": {
			edges: stringLinksText,
			items: tabs("#term ID|term description|matching proteins in your network (IDs)|matching proteins in your network (labels)\nx|d|9.A,9.B|a,b\ny|e|9.B,9.C|b,c\n"),
			want:  byString,
		},
		"STRING with its rows cut": {
			edges: stringExportText, items: stringTermsText, want: "a-b / a:x b:x",
			says: says("'combined_score>=0.7' row 1", "category=GO row 2"),
			opts: Options{EdgeFormat: Format{Where: []string{"combined_score>=0.7"}}, ItemFormat: Format{Where: []string{"category=GO"}}},
		},
		"STRING's descriptions": {
			edges: stringExportText, items: stringTermsText, opts: itemColumns("node", "term description"),
			want: "a-b b-c / a:One, two b:One, two+Three c:Three",
		},

		"BioGRID by symbol": {edges: bioGRIDText, items: letterItems, want: letters, says: says("Official Symbol")},
		"BioGRID by Entrez": {
			edges: bioGRIDText, items: numberItems, want: numbers, says: says("Entrez", "identifier in --edges row 1"),
		},
		"BioGRID by UniProt": {
			edges: bioGRIDText, items: "P1 x\nP2 x\nP4 x\n", want: "P1-P2 P2-P3 P2-P4 / P1:x P2:x P3: P4:x",
		},
		"BioGRID with a GAF": {edges: bioGRIDText, items: gafText, want: annotated},
		"BioGRID by score": {
			edges: bioGRIDText, items: letterItems, opts: edgesWhere("Score>0.5"),
			says: says("line 3", `"-"`, "'Score!=-'"),
		},
		"BioGRID, as advised": {
			edges: bioGRIDText, items: letterItems, opts: edgesWhere("Score>0.5", "Score!=-"),
			want: "a-b / a:x b:x+y c:y",
		},
		"BioGRID TAB 1.0": {
			edges: strings.Repeat("A line of prose, about INTERACTOR_A.\n\n", 17) + tabs("INTERACTOR_A|INTERACTOR_B|OFFICIAL_SYMBOL_A|OFFICIAL_SYMBOL_B\nE1|E2|a|b\nE2|E3|b|c\n"),
			items: letterItems, want: letters,
		},

		"SIF with several targets": {
			edges: "a pp b e\nb pp c f\nc pp d g\n", items: "a,x\nb,x\nc,x\nd,x\ng,x\n",
			want: "a-b a-e b-c b-f c-d c-g / a:x b:x c:x d:x e: f: g:x",
		},
		"SIF, a lone vertex first": {
			edges: "lone\ng1 binds g2\n", items: "g1,x\ng2,x\n", opts: Options{Edges: "n.sif"},
			want: "g1-g2 / g1:x g2:x lone:",
		},
		"SIF with spaces in names": {
			edges: tabs("a 1|binds to|b 1\nc 1\n"), items: "a 1,x\nb 1,x\n", opts: Options{Edges: "n.sif"},
			want: "a 1-b 1 / a 1:x b 1:x c 1:",
		},
		"SIF with numbered relations": {
			edges: "1 2 2\n2 1 3\n", items: numberItems, opts: Options{Edges: "n.sif"}, want: numbers,
		},
		"SIF with tabs and spaces": {
			edges: "a\tpp\tb\nb pp c\n", items: letterItems, opts: Options{Edges: "n.sif"}, want: letters,
		},
		"SIF with late rows": {
			edges: strings.Repeat("a binds b\n", 3000) + "d\nb binds c a\n", items: letterItems, want: letters + " d:",
		},
	})
}

func TestASampleMayBeCalledAsAColumnOfRoary(t *testing.T) {
	const head, want = "Gene,Non-unique Gene name,Annotation,", "a-b b-c / a:QC+S1 b:QC c:S1"
	runTrials(t, map[string]trial{
		"Panaroo":        {edges: letterEdges, items: head + "S1,QC\na,,p,t1,u1\nb,,q,,u2\nc,,r,t3,\n", want: want},
		"Panaroo, first": {edges: letterEdges, items: head + "QC,S1\na,,p,u1,t1\nb,,q,u2,\nc,,r,,t3\n", want: want},
		"Roary": {
			edges: letterEdges, want: want,
			items: head + "Accessory Order with Fragment,QC,S1,QC\na,,p,1,,t1,u1\nb,,q,2,,,u2\nc,,r,3,Hypothetical,t3,\n",
		},
	})
}

func TestGMXIsKnownByItsName(t *testing.T) {
	sets := tabs("x|y\nna|na\na|b\nb|c\n")
	runTrials(t, map[string]trial{
		"as items": {edges: letterEdges, items: sets, opts: Options{Items: "sets.gmx"}, want: letters},
		"as edges": {edges: sets, items: letterItems, opts: Options{Edges: "sets.gmx"}, says: says("swapped")},
	})
}
