package ingest

import (
	"fmt"
	"strings"
	"testing"
)

const (
	labelsOBO = `format-version: 1.2

[Term]
id: GO:1
name: first, "one" ! a comment
alt_id: GO:2
alt_id: GO:3

[Term]
name: 5\' end \! {source="x"}
id: GO:3

[Term]
id: GO:4
name: unused

[Typedef]
id: part_of
name: part of
`
	labelsGAF = "!gaf-version: 2.2\n" +
		"SGD|S1|ABC1||GO:0000001|r|IDA||P|a long name|YAL1¦DEF2|gene|taxon:4932|20040202|SGD||\n! a comment\n" +
		"SGD|S1|ABC1||GO:0000002|r|IDA||P|a long name|YAL1¦DEF2|gene|taxon:4932|20040202|SGD||\n" +
		"SGD|S2|DEF2||GO:0000001|r|IDA||P|\"open|YAL2|gene|taxon:4932|20040202|SGD\n" +
		"SGD|S3|GHI3||GO:0000001|r|IDA||P||YAL3|gene|taxon:4932|20040202|SGD||\n"
	labelsSTRING = "#string_protein_id|preferred_name|protein_size|annotation\n4932.YAL1|ABC1|10|Text; more\n4932.YAL2|DEF2|20|Text\n4932.YAL3|GHI3|30|Text\n"
)

func TestLabelColumnsAndFormats(t *testing.T) {
	var others strings.Builder
	for i := range 3000 {
		fmt.Fprintf(&others, "label %d,x%d\n", i, i)
	}
	for name, c := range map[string]struct{ store, file, want, says string }{
		"OBO":               {"GO:1 GO:2 GO:3 GO:9", labelsOBO, `first, "one"/first, "one"/5' end !/`, ""},
		"GAF by id":         {"S1 S2 S9", labelsGAF, "ABC1/DEF2/", ""},
		"GAF by synonym":    {"YAL1 YAL2 YAL9", labelsGAF, "ABC1/DEF2/", ""},
		"GAF by symbol":     {"DEF2 GHI3", labelsGAF, "DEF2/GHI3", ""},
		"GAF, with a taxon": {"4932.YAL1 4932.YAL2", labelsGAF, "ABC1/DEF2", ""},
		"GAF for terms":     {"GO:0000001", labelsGAF, "", "OBO"},
		"STRING":            {"4932.YAL1 4932.YAL2 4932.YAL9", labelsSTRING, "ABC1/DEF2/", ""},
		"STRING, no taxon":  {"YAL1 YAL2 YAL9", labelsSTRING, "ABC1/DEF2/", ""},
		"a score":           {"a b", "id,score,town\na,1e-5,Ash\nb,NA,Elm\n", "Ash/Elm", "no heading says"},
		"only a score":      {"a b", "id,score\na,0.5\nb,0.25\n", "", "only numbers"},
		"a numeric label":   {"a b", "id,label,title\na,0,Ash\nb,1,Elm\n", "Ash/Elm", ""},
		"numeric ids":       {"a b", "id,entrez\na,7157\nb,672\n", "7157/672", "no heading says"},
		"a decimal":         {"5 25", "weight,id,name\n1.25,5,Ash\n1.5,25,Elm\n", "Ash/Elm", ""},
		"a term's name":     {"GO:1 GO:2", "Gene stable ID,Gene name,GO term accession,GO term name\ne1,A,GO:1,one\ne2,B,GO:2,two\n", "one/two", ""},
		"what follows":      {"t1 t2", "symbol,term,description\nA,t1,one\nB,t1,one\nC,t2,two\nD,t2,two\n", "one/two", ""},
		"a lone #":          {"a b", "# id name town\na Ash Ely\nb Elm Rye\n", "Ash/Elm", ""},
		"a lone # and tabs": {"a b", "#|id|name|town\na|Ash|Ely\nb|Elm|Rye\n", "Ash/Elm", ""},
		"names far down":    {"a b", "name,id\n" + others.String() + "Ash,a\nElm,b\n", "Ash/Elm", ""},
	} {
		t.Run(name, func(t *testing.T) {
			names := strings.Fields(c.store)
			g, _, err := readText(names[0]+" "+names[0], strings.Join(names, ",x\n")+",x", Options{
				EdgeFormat: Format{Header: NoHeader}, ItemFormat: Format{Header: NoHeader},
			})
			if err != nil {
				t.Fatal(err)
			}
			labels, told, err := ReadVertexLabels(t.Context(), TableOptions{Path: "file", Reader: strings.NewReader(tabs(c.file))}, g)
			got, said := strings.Join(labels, "/"), fmt.Sprint(told, err)
			if got != c.want || !strings.Contains(said, c.says) || c.says == "" && len(told) != 1 {
				t.Errorf("got %q and %s, want %q and %q", got, said, c.want, c.says)
			}
		})
	}
}
