package ingest

import (
	"fmt"
	"strings"
	"testing"

	"github.com/cooma/cooma/graph"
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

func TestStatedColumnsOfParquetMatchAsTheyStand(t *testing.T) {
	type row struct{ Name, Label string }
	b := new(graph.Builder)
	for _, name := range []string{" padded ", "#a", "NA", "a\nb"} {
		b.AddItem(b.Vertex(name), b.Item("x"))
	}
	g := b.Build()
	file := parquetOf(t, []row{{" padded ", "NA"}, {"#a", "1"}, {"NA", "#two"}, {"a\nb", "b, c"}})
	opts := TableOptions{Path: "file", Reader: strings.NewReader(file), Format: Format{Columns: []string{"1", "2"}}}
	labels, told, err := ReadVertexLabels(t.Context(), opts, g)
	if got := strings.Join(labels, "/"); err != nil || got != "NA/1/#two/b, c" || len(told) != 1 {
		t.Errorf("got %q, %v, %v", got, told, err)
	}
}

func TestReadSamples(t *testing.T) {
	g, _, err := readText("a b", "vertex,item\na,s1\na,s2\nb,s3\n", Options{})
	if err != nil {
		t.Fatal(err)
	}
	for name, c := range map[string]struct {
		file string
		opts SampleOptions
		want string
	}{
		"usual headings": {"case,sample,stratum\nyes,s1,n\nno,s2,n\n#N/A,s3,m\n", SampleOptions{}, "s1+n s2-n"},
		"no header":      {"s1 1.0\ns2 0.0\ns3 -9\n", SampleOptions{}, "s1+ s2-"},
		"case as both":   {"strain,case\ns1,case\ns2,control\n", SampleOptions{}, "s1+ s2-"},
		"a named trait":  {"who,amp,tet\ns1,R,S\ns3,S,S\n", SampleOptions{Trait: "amp", Case: "S"}, "s1- s3+"},
		"absent items":   {"item,case\ns1,1\ns2,0\ns9,1\n", SampleOptions{ItemsAbsent: true}, "s1+ s2-"},
		"other values":   {"item,case\ns1,R\ns2,S\n", SampleOptions{}, `with Case="R" or Case="S"`},
	} {
		c.opts.Table = TableOptions{Path: "file", Reader: strings.NewReader(c.file)}
		samples, _, err := ReadSamples(t.Context(), c.opts, g)
		var got []string
		for _, s := range samples {
			got = append(got, s.Item+map[bool]string{true: "+", false: "-"}[s.Case]+s.Stratum)
		}
		if strings.Join(got, " ") != c.want && (err == nil || !strings.Contains(err.Error(), c.want)) {
			t.Errorf("%s: got %v, %v", name, got, err)
		}
	}
}
