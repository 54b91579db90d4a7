package ingest

import (
	"errors"
	"strings"
	"testing"

	"github.com/cooma/cooma/internal/diagnostic"

	"github.com/cooma/cooma/ingest/internal/text"
)

const (
	letterEdges = "a,b\nb,c\n"
	letterItems = "a,x\nb,x\nb,y\nc,y\n"
	letters     = "a-b b-c / a:x b:x+y c:y"
	numberItems = "1\tx\n2\tx,y\n3\ty\n"
	numbers     = "1-2 2-3 / 1:x 2:x+y 3:y"

	graphMLText = `<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="d0" for="node" attr.name="label" attr.type="string"/>
<key id="d1" for="node" attr.name="likes" attr.type="string"><default>y</default></key>
<key id="d2" for="edge" attr.name="weight" attr.type="double"/>
<graph edgedefault="directed">
<node id="a"><data key="d0">Doe, Jo</data><data key="d1">x</data></node>
<node id="b"><data key="d1">x,y</data></node><node id="c"/>
<edge source="a" target="b"><data key="d2">1.5</data></edge><edge source="c" target="b"/>
</graph></graphml>`
	matrixMarketText = "%%MatrixMarket matrix coordinate real symmetric\n% note\n9 9 2\n2 1 0.5\n3 2 1\n"
)

var readable = []struct{ name, edges, items, want string }{
	{"one row each", "a b", "a x", "a-b / a:x b:"},
	{"one numeric row each", "1 2", "1 1", "1-2 / 1:1 2:"},
	{"one labelled row", "1\t1\t2\n", "1\t1\n2\t1,2\n", "1-2 / 1:1 2:1+2"},
	{"one labelled row with no loop", "2\t1\t3\n", "1\t1\n2\t1\n3\t1\n", "2-3 / 1:1 2:1 3:1"},
	{"one SIF row", "a pp b c", "a x", "a-b a-c / a:x b: c:"},
	{"one weighted row", "1 2 5", "1 x\n2 x", "1-2 / 1:x 2:x"},
	{"no edges", "", "v1\ti1,i2\n", "/ v1:i1+i2"},
	{"no edges and a list after a space", "", "1 1,2\n2 1,3\n", "/ 1:1+2 2:1+3"},
	{"no edges under a header", "source,target\n", "alice,rock\n", "/ alice:rock"},
	{"nothing", "", "", "/"},
	{"no items", letterEdges, "a\nb\t!\nc\t\n", "a-b b-c / a: b: c:"},
	{"first vertex alone", letterEdges, "a\nb,x,y\nc,y\n", "a-b b-c / a: b:x+y c:y"},
	{"first vertex isolated", "bob,cy\n", "alice,rock\nbob,rock\ncy,pop\n", "bob-cy / alice:rock bob:rock cy:pop"},
	{"first edge without items", "v8 v9\nv1 v2\n", "v1 x\nv2 x\n", "v1-v2 v8-v9 / v1:x v2:x v8: v9:"},
	{"foreign headers", "Wer;Wen\n1;2\n2;3\n", "Wer;Was\n1;x\n2;x\n2;y\n3;y\n", numbers},
	{"u v header", "u v\na b\nb c\n", letterItems, letters},
	{"vertices named like headings", "source,target\ntarget,b\n", "source,x\ntarget,x\nb,y\n", "b-target source-target / b:y source:x target:x"},
	{"header and a vertex named like it", "source,target\nsource,b\n", "vertex,item\nsource,x\nb,y\n", "b-source / b:y source:x"},
	{"joined files", "from,to\na,b\nfrom,to\nb,c\n", letterItems, letters},
	{"titles", "My network,,\nExported 2024,,\n,,\nSource,Target,Weight\na,b,1\nb,c,2\n", "Our items\n\n" + letterItems, letters},
	{"sep line", "sep=;\na;b\nb;c\n", letterItems, letters},
	{"row names of R", "\"from\" \"to\"\n\"1\" \"a\" \"b\"\n\"2\" \"b\" \"c\"\n", "\"x\" \"y\"\n\"a\" 1 0\n\"b\" 1 1\n\"c\" 0 1\n", letters},
	{"index of pandas", ",0,1\n0,a,b\n1,b,c\n", ",user,tags\n0,a,['x']\n1,b,\"['x', 'y']\"\n2,c,['y']\n", letters},
	{"Gephi", "Source,Target,Label\na,b,\"two\nlines\"\nb,c,\n", "Id,Label,tags\na,A,x\nb,B,x|y\nc,C,y\n", letters},
	{"Cytoscape", "SUID,interaction,name,Source,Target\n7,pp,a (pp) b,a,b\n8,pp,b (pp) c,b,c\n", letterItems, letters},
	{"SNAP", "# Nodes: 3\n# FromNodeId\tToNodeId\n1\t2\n2\t1\n2\t3\n3\t3\n", numberItems, numbers},
	{"KONECT", "% sym\n1 2 1 1700000000\n2 3 1 1700000001\n", numberItems, numbers},
	{"NetworkX", "1 2 {'weight': 3, 'k': 1}\n2 3 {}\n", numberItems, numbers},
	{"decimal commas", "1;2;0,5\n2;3;1,5\n", "1;x;3,5\n2;x;1\n2;y;2,5\n3;y;4\n", numbers},
	{"weights like vertices", "1 2 3\n2 3 1\n", numberItems, numbers},
	{"weights of one", "1 2 1\n2 3 1\n", "1 x 1\n2 x 1\n2 y 1\n3 y 1\n", numbers},
	{"a weight left out", "1,2,0.5\n2,3,\n", numberItems, numbers},
	{"triangle as adjacency", "1 2 3\n2 1 3\n3 1 2\n", numberItems, "1-2 1-3 2-3 / 1:x 2:x+y 3:y"},
	{"star as adjacency", "b a c\n", letterItems, letters},
	{"neighbours in a cell", "1\t2\n2\t1,3\n3\t2\n", numberItems, numbers},
	{"colons", "1: 2\n2: 1 3\n3:\n", "1: x\n2: x, y\n3: y\n", numbers},
	{"mixed blanks", "  1   2\n2\t3  \n", "1 x\n2 x,y\n3 y\n", numbers},
	{"empty first column", ",a,b\n,b,c\n", letterItems, letters},
	{"Matrix Market", matrixMarketText, numberItems, numbers},
	{"Matrix Market items", "1 2", "%%MatrixMarket matrix coordinate integer general\n2 5 2\n1 5 1\n2 4 0\n", "1-2 / 1:5 2:"},
	{"GraphML", graphMLText, "", letters},
	{"GraphML with an item file", graphMLText, "a,z\nb,z\n", "a-b b-c / a:z b:z c:"},
	{"list after a space", letterEdges, "a x\nb x, y\nc y\n", letters},
	{"list of spaces", letterEdges, "a\tx\nb\tx y\nc\ty\n", letters},
	{"list of semicolons", letterEdges, "a,x;y\nb,x;y\n", "a-b b-c / a:x+y b:x+y c:"},
	{"unquoted brackets", letterEdges, "a,[x]\nb,[x, y]\nc,[y]\n", letters},
	{"numbered item columns", letterEdges, "id,item1,item2\na,x,\nb,x,y\nc,y,\n", letters},
	{"two items each", letterEdges, "a,x,y\nb,y,z\n", "a-b b-c / a:x+y b:y+z c:"},
	{"one weighted item each", letterEdges, "a,x,3\nb,y,4\n", "a-b b-c / a:x b:y c:"},
	{"item before vertex", letterEdges, "item,vertex\nx,a\nx,b\ny,b\ny,c\n", letters},
	{"matrix of one item", letterEdges, "id,x\na,1\nb,0\n", "a-b b-c / a:x b: c:"},
	{"items 0 and 1", letterEdges, "vertex,item\na,1\nb,0\n", "a-b b-c / a:1 b:0 c:"},
	{"lists of 0 and 1", "0 1\n1 2\n", "0 2 3\n1 0 1\n2 1\n", "0-1 1-2 / 0:2+3 1:0+1 2:1"},
	{"matrix under a comment", letterEdges, "#id\tx\ty\na\t1\t0\nb\t1\t1\nc\t0\t1\n", letters},
	{"matrix with blanks", letterEdges, "id,x,y\na,1,\nb,1,1\nc,,1\n", letters},
	{"JSON", "12 a", `{"12": [12, "12", 1e5], "a": null, "\u00e9": "x"}`, "12-a / 12:1e5+12 a: é:x"},
	{"opaque names", "NA,null\nnan,1e5\n007,7\n7,SEPT2\n", "NA,C#\nnull,NA\nnan,007\n1e5,7\n7,nan\n",
		"1e5-nan 007-7 7-SEPT2 NA-null / 1e5:7 007: 7:nan NA:C# SEPT2: nan:007 null:NA"},
	{"huge ids", "1 1000000000000000000", "1 x\n5 x", "1-1000000000000000000 / 1:x 5:x 1000000000000000000:"},
	{"normalisation", "e\u0301,b\n", "\u00e9,x\nb,x\n", "b-é / b:x é:x"},
	{"commas and quotes in names", "\"Doe, Jo\",\"Al \"\"B\"\"\"\n", "\"Doe, Jo\",\"x, y\"\n\"Doe, Jo\",5\" disk\nAl \"B\",\"x, y\"\n",
		`Al "B"-Doe, Jo / Al "B":x, y Doe, Jo:5" disk+x, y`},
	{"unquoted commas in names", "Doe, Jo;Roe, Al\n", "Doe, Jo\tHip Hop\nRoe, Al\tPop\n", "Doe, Jo-Roe, Al / Doe, Jo:Hip Hop Roe, Al:Pop"},
	{"a quoted name among bare lists", "a,b", "a\t\"Doe, Jo\",x\nb\t\"Doe, Jo\"\nc\tx,y\n", "a-b / a:Doe, Jo+x b:Doe, Jo c:x+y"},
	{"doubled tabs", "1\t\t2\n2\t\t3\n", "1\t\tx\n2\t\tx,y\n3\t\ty\n", numbers},
	{"Windows-1252", "Jos\xe9,b\n", "José,x\nb,x\n", "José-b / José:x b:x"},
	{"byte-order mark", "\ufeff" + letterEdges, "\ufeff" + `{"a":["x"],"b":["x","y"],"c":["y"]}`, letters},
}

func TestReadsWithNoOption(t *testing.T) {
	for _, c := range readable {
		t.Run(c.name, func(t *testing.T) { expectInstance(t, c.edges, c.items, Options{}, c.want) })
	}
}

func expectInstance(t *testing.T, edges, items string, opts Options, want string) {
	t.Helper()
	g, _, err := readText(edges, items, opts)
	if err != nil {
		t.Fatal(err)
	}
	if got := render(g); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func expectError(t *testing.T, err error, want ...string) {
	t.Helper()
	if _, ok := errors.AsType[*Error](err); !ok {
		t.Fatalf("got %v, want an *Error", err)
	}
	said := diagnostic.Of(err).Message().ForCommand()
	for _, part := range want {
		if !strings.Contains(said, part) {
			t.Errorf("%q lacks %q", said, part)
		}
	}
}

var unreadable = []struct{ name, edges, items, place, cause string }{
	{"edge with one end", "a,b\nb,c\nc\n", letterItems, "edges: line 3", "lacks one end"},
	{"edge with an empty end", "a,b,1\r\n\r\nb,,1\r\n", letterItems, "edges: line 3", "lacks one end"},
	{"edge with an extra cell", "from,to\na,b\nb,c\na,c,b\n", letterItems, "edges: line 4", "--edges-layout"},
	{"first edge with another separator", "a b\nb,c\nc,a\n", letterItems, "edges: line 1", "lacks one end"},
	{"open quote", "a,b\n\"b,c\nc,a\n", letterItems, "edges: line 2", "quote"},
	{"item without a vertex", letterEdges, "a,x\n,y\nb,x\n", "items: line 2", "missing"},
	{"unclear header", "Wer,Wen\nal,bo\nbo,cy\ncy,al\n", "al,x\nbo,x\ncy,x\n", "edges: line 1", "--edges-header"},
	{"star or labels", "2 1 3\n3 1 2\n", numberItems, "edges: line 1", "--edges-layout labelled"},
	{"lists or ratings", "1 2", "1 10 5\n2 11 3\n3 12 4\n", "items: line 1", "--items-layout"},
	{"matrix with a bad cell", letterEdges, "id,x,y\na,1,0\nb,1,2\nc,0,1\n", "items: line 3", `"2"`},
	{"matrix with a short row", letterEdges, "id,x,y\na,1,0\nb,1\nc,0,1\n", "items: line 3", "cells"},
	{"decimal ids", "1.0,2.0\n2.0,3.0\n", numberItems, `"1.0"`, "--edges-strip '\\.0+$'"},
	{"letter case", "A,B\nB,C\n", letterItems, `"A"`, "letter case"},
	{"swapped", "v1\ti1\nv2\ti1\nv3\ti2\n", "v1 v2\nv2 v3\n", "edges", "swapped"},
	{"swapped with headers", "user,item\n1,2\n", "source,target\n1,2\n", "items: line 1", "swapped"},
	{"swapped COOMA files", "1\t1,2\n2\t2\n3\t1\n", "1\t1\t2\n2\t1\t1\n2\t1\t3\n3\t1\t2\n", "items: line 1", "swapped"},
	{"swapped JSON", `{"a":["x"]}`, letterEdges, "edges", "swapped"},
	{"empty item file", letterEdges, "", "edges", "no vertex"},
	{"workbook", "PK\x03\x04...", letterItems, "edges", "CSV"},
	{"Pajek", "*Vertices 2\n1 a\n", numberItems, "edges", "Pajek"},
	{"mixed encodings", "é,b\n\xe9,c\n", letterItems, "edges: line 2", "--edges-encoding"},
	{"cut-off JSON", letterEdges, "{\"a\": [\"x\"],\n\"b\": [", "items: line 2", "cut off"},
	{"deep JSON", letterEdges, `{"a":` + strings.Repeat("[", 1000), "items: line 1", "object of lists"},
	{"two JSON objects", letterEdges, `{"a":[]}{"b":[]}`, "items: line 1", "no key in common"},
	{"cut-off GraphML", graphMLText[:len(graphMLText)-12], "", "edges: line 10", "cut off"},
	{"deep XML", "<graphml>" + strings.Repeat("<a>", 1000), "", "edges: line 1", "limit"},
	{"two list attributes", strings.Replace(graphMLText, "label", "places", 1), "", "edges", "--attribute"},
	{"cut-off Matrix Market", strings.TrimSuffix(matrixMarketText, "3 2 1\n"), numberItems, "edges: line 4", "cut off"},
	{"long name", "a,b\nb," + strings.Repeat("c", text.MaxNameBytes+1), letterItems, "edges: line 2", "limit"},
	{"terminal escapes", "a,b\nb,c\nb,a\n\x1b[2J\n", letterItems, "edges: line 4", `\x1b`},
}

func TestRefusalsNamePlaceAndCause(t *testing.T) {
	for _, c := range unreadable {
		t.Run(c.name, func(t *testing.T) {
			_, _, err := readText(c.edges, c.items, Options{})
			expectError(t, err, c.place, c.cause)
		})
	}
}

func TestOptionsOverruleDetection(t *testing.T) {
	for name, c := range map[string]struct {
		edges, items string
		opts         Options
		want         string
	}{
		"labelled":  {"2 1 3\n1 1 2\n", numberItems, Options{EdgeFormat: Format{Layout: Labelled}}, numbers},
		"adjacency": {"a,b\nb,c\nc\n", letterItems, Options{EdgeFormat: Format{Layout: Adjacency}}, letters},
		"header":    {"a,c\n" + letterEdges, letterItems, Options{EdgeFormat: Format{Header: WithHeader}}, letters},
		"no header": {"from,to\na,b\n", "a,x\n", Options{EdgeFormat: Format{Header: NoHeader}}, "a-b from-to / a:x b: from: to:"},
		"skip":      {"a,c\nc,a\n" + letterEdges, letterItems, Options{EdgeFormat: Format{Skip: 2}}, letters},
		"separator": {"a=b\nb=c\n", letterItems, Options{EdgeFormat: Format{Separator: "="}}, letters},
		"columns": {"k,p,q\n9,a,b\n9,b,c\n", "x,a\nx,b\ny,b\ny,c\n",
			Options{EdgeFormat: Format{Columns: []string{"p", "q"}}, ItemFormat: Format{Columns: []string{"2", "1"}}}, letters},
		"encoding":    {"\x82\xa0,b\n", "あ,x\n", Options{EdgeFormat: Format{Encoding: "shift_jis"}}, "b-あ / b: あ:x"},
		"pairs":       {"a,b", "a,x,y\n", Options{ItemFormat: Format{Layout: Pairs}}, "a-b / a:x b:"},
		"whole cells": {"a,b", "a\tx,y\n", Options{ListSeparator: "none"}, "a-b / a:x,y b:"},
		"attribute":   {graphMLText, "", Options{Attribute: "label"}, "a-b b-c / a:Doe+Jo b: c:"},
	} {
		t.Run(name, func(t *testing.T) { expectInstance(t, c.edges, c.items, c.opts, c.want) })
	}
}

func TestBadOptionsNameTheirFlag(t *testing.T) {
	for flag, opts := range map[string]Options{
		"--edges-layout":    {EdgeFormat: Format{Layout: GMT}},
		"--items-header":    {ItemFormat: Format{Header: "maybe"}},
		"--edges-separator": {EdgeFormat: Format{Separator: "ab"}},
		"--items-encoding":  {ItemFormat: Format{Encoding: "morse"}},
		"--edges-columns":   {EdgeFormat: Format{Columns: []string{"1", "9"}}},
		"--items-columns":   {ItemFormat: Format{Columns: []string{"1"}}},
		"--edges-skip":      {EdgeFormat: Format{Skip: -1}},
		"--list-separator":  {ListSeparator: "ab"},
		"--attribute":       {Attribute: "tags"},
	} {
		_, _, err := readText(letterEdges, letterItems, opts)
		expectError(t, err, flag)
	}
}

func TestReportCountsWhatWasFolded(t *testing.T) {
	_, r, err := readText("from,to\na,b\nb,a\nb,b\nb,C\nC,D\n", "a,x\na,x\nb,x\nc,x\n", Options{})
	if err != nil {
		t.Fatal(err)
	}
	if got := [...]int{r.Loops, r.RepeatedEdges, r.RepeatedItems, r.OnlyInEdges, r.OnlyInItems}; got != [...]int{1, 1, 1, 2, 1} {
		t.Errorf("counts are %v", got)
	}
	if len(r.Warnings) != 1 || !strings.Contains(r.Warnings[0], "letter case") {
		t.Errorf("warnings are %q", r.Warnings)
	}
}
