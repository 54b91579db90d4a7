package ingest

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go"
)

var bothExact = Options{EdgeFormat: Format{Layout: Exact}, ItemFormat: Format{Layout: Exact}}

func TestExactTablesTakeEveryCellAsItIs(t *testing.T) {
	const items = "v,i\na,x\nb,x\n"
	with := func(change func(*Options)) Options {
		o := bothExact
		change(&o)
		return o
	}
	runTrials(t, map[string]trial{
		"no trimming, comments or lists": {
			edges: "u,v\n#a, b\n\"c,\"\"d\",#a\n", items: "v,i\n#a,x; y\n b,!\n\"c,\"\"d\",\"1\r\n2\"\n",
			opts: bothExact,
			want: " b-#a #a-c,\"d /  b:! #a:x; y c,\"d:1\r\n2", says: says("no two vertices share"),
		},
		"tabs and CRLF": {
			edges: "u\tv\r\na\tb\r\n\r\n", items: "v\ti\r\na\tx,y\r\nb\tx,y", opts: bothExact,
			want: "a-b / a:x,y b:x,y",
		},
		"CR, and a blank line": {edges: "u,v\ra,b\r \r", items: items, opts: bothExact, want: "a-b / a:x b:x"},
		"empty cells": {
			edges: "u,v\na,b\nc,\n", items: items + "c,\nd,\n", opts: bothExact, want: "a-b / a:x b:x c: d:",
		},
		"no header": {
			edges: "a,b\n", items: items, opts: with(func(o *Options) { o.EdgeFormat.Header = NoHeader }),
			want: "a-b / a:x b:x",
		},
		"a condition": {
			edges: "u,v\na,b\n", items: items, says: says("no rows or columns"),
			opts: with(func(o *Options) { o.EdgeFormat.Where = []string{"u=a"} }),
		},
		"a ragged row": {
			edges: "u,v\n\"a\nb\",c\na,b,c\n", items: items, opts: bothExact, says: says("line 4", "has 3"),
		},
		"an open quote": {edges: "u,v\na,\"b\n", items: items, opts: bothExact, says: says("line 2", "never closed")},
		"a stray quote": {edges: "u,v\n\"a\"b,c\n", items: items, opts: bothExact, says: says("line 2", `""`)},
		"one column":    {edges: "u\na\n", items: items, opts: bothExact, says: says("two columns")},
		"a dump's headings": {
			edges: "cooma_vertex,cooma_neighbour\n'=a,'b\n", items: "cooma_vertex,cooma_item\n'=a,''@x\n'b,''@x\n",
			want: "'b-=a / 'b:'@x =a:'@x",
		},
		"a dump's tables swapped": {
			edges: "cooma_vertex,cooma_item\na,x\n", items: "cooma_vertex,cooma_neighbour\na,b\n",
			says: says("swapped"),
		},
		"exact edges are evidence for a table of items": {
			edges: "cooma_vertex,cooma_neighbour\nal,bo\nbo,cy\n", items: "x,al\nx,bo\ny,cy\n",
			want: "al-bo bo-cy / al:x bo:x cy:y",
		},
	})
}

func TestExactRowsSpanBuffers(t *testing.T) {
	var edges, items strings.Builder
	edges.WriteString("u,v\r\n")
	items.WriteString("v,i\r\n")
	const n = 20_000
	for v := range n {
		fmt.Fprintf(&edges, "\"\"\"%d\",\"\"\"%d\"\r\n", v, v+1)
		fmt.Fprintf(&items, "\"\"\"%d\",%d\r\n", v, v%7)
	}
	g, _, err := readText(edges.String(), items.String(), bothExact)
	if err != nil || g.NumVertices() != n+1 || g.NumEdges() != n || g.NumItems() != 7 {
		t.Fatalf("got %v", err)
	}
}

func TestExactParquet(t *testing.T) {
	type row struct{ First, Second *string }
	table := func(cells ...string) string {
		var rows []row
		for i := 0; i < len(cells); i += 2 {
			if rows = append(rows, row{First: &cells[i]}); cells[i+1] != "" {
				rows[len(rows)-1].Second = &cells[i+1]
			}
		}
		var file bytes.Buffer
		if err := parquet.Write(&file, rows); err != nil {
			t.Fatal(err)
		}
		return file.String()
	}
	runTrials(t, map[string]trial{
		"whole": {
			edges: table(" a", "#b"), items: table(" a", "x\ny", "#b", "x\ny"), opts: bothExact,
			want: " a-#b /  a:x\ny #b:x\ny",
		},
		"with nulls": {
			edges: table("a", "b", "c", ""), items: table("a", "x ", "b", "x ", "c", ""), opts: bothExact,
			want: "a-b / a:x  b:x  c:",
		},
	})
}

func TestReadersStandInForFiles(t *testing.T) {
	opts := Options{Edges: "network", Items: "sets.gmt", Readers: map[string]io.Reader{
		"network": strings.NewReader("a,b\nb,c\n"), "sets.gmt": strings.NewReader("x\tna\ta\tb\tc\n"),
	}}
	g, report, err := Read(t.Context(), opts)
	if err != nil || render(g) != "a-b b-c / a:x b:x c:x" || report.Items.Layout != GMT {
		t.Errorf("got %+v, %v", report, err)
	}
	opts.Items, opts.Readers["network"] = "network", strings.NewReader("a,b\n")
	_, _, err = Read(t.Context(), opts)
	expectError(t, err, "only once")
}

func TestGoCallersAreToldOfFieldsAndCodes(t *testing.T) {
	_, _, err := readText(letterEdges, letterItems, Options{EdgeFormat: Format{Skip: -1}})
	d, ok := errors.AsType[*Diagnostic](err)
	if !ok || d.Code != "invalid-option" || !strings.HasPrefix(err.Error(), "EdgeFormat.Skip is -1") {
		t.Errorf("got %v as %+v", err, d)
	}
	_, report, err := readText(letterEdges, letterItems, Options{EdgesStrip: "z"})
	if err != nil || len(report.Warnings) != 1 || !strings.Contains(report.Warnings[0], `EdgesStrip="z"`) ||
		report.Diagnostics[0].Code != "strip-matches-nothing" || report.Diagnostics[0].File != "edges" {
		t.Errorf("got %+v, %v", report, err)
	}
}
