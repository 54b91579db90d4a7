//go:build unix

package main

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strconv"

	"github.com/parquet-go/parquet-go"

	"github.com/cooma/cooma/graph"
)

// parquet measures a dry run on the same edges as CSV and as Parquet, with pyarrow's codec and row groups.
func (b *bench) parquet() {
	header("instance", "names", "CSV", "Parquet", "ratio")
	for _, in := range b.instances("social") {
		g := in.graph()
		for _, kind := range []string{"integers", "text"} {
			stem := filepath.Join(b.work, kind)
			if kind == "text" {
				writeTables(stem, g, func(v uint32) string { return "v" + strconv.Itoa(int(v)) })
			} else {
				writeTables(stem, g, func(v uint32) int64 { return int64(v) })
			}
			load := func(edges string) func() measure {
				return func() measure {
					return execute(nil, b.cooma, "mine", b.store(), "--dry-run", "--edges", stem+edges, "--items", stem+".items")
				}
			}
			text, typed := b.medianPair(load(".csv"), load(".parquet"))
			row(in.name, kind, seconds(text.wall), seconds(typed.wall), times(typed.wall/text.wall))
		}
	}
}

// writeTables gives one vertex in a hundred an item, so that the edges take the time.
func writeTables[Name int64 | string](stem string, g *graph.Graph, name func(uint32) Name) {
	type edge struct {
		Source Name `parquet:"source"`
		Target Name `parquet:"target"`
	}
	var edges []edge
	text, items := bytes.NewBufferString("source,target\n"), bytes.NewBufferString("vertex,item\n")
	for u := range uint32(g.NumVertices()) {
		if u%100 == 0 {
			fmt.Fprintf(items, "%v,tag%d\n", name(u), u%7)
		}
		for _, v := range g.Neighbours(u) {
			if u < v {
				edges = append(edges, edge{name(u), name(v)})
				fmt.Fprintf(text, "%v,%v\n", name(u), name(v))
			}
		}
	}
	check(os.WriteFile(stem+".csv", text.Bytes(), 0o600))
	check(os.WriteFile(stem+".items", items.Bytes(), 0o600))
	check(parquet.WriteFile(stem+".parquet", edges, parquet.Compression(&parquet.Snappy), parquet.MaxRowsPerRowGroup(1<<20)))
}
