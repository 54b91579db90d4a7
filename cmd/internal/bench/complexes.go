//go:build unix

package main

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/cooma/cooma/internal/sorted"
	"github.com/cooma/cooma/kv"
)

// complexes counts the rows of top that match a known complex of yeast. It times nothing.
func (b *bench) complexes() {
	file := func(name string) string { return filepath.Join(b.data, "yeast", name) }
	catalogue, err := os.ReadFile(file("CYC_complexes.txt"))
	if err != nil {
		log.Printf("skipping complexes: %v", err)
		return
	}
	var known [][]string
	for line := range strings.Lines(string(catalogue)) {
		known = append(known, strings.Fields(line))
	}
	header("network", "flags", "of the first 20 rows", "of all rows", fmt.Sprint("complexes found, of ", len(known)))
	for _, network := range []struct {
		name, file string
		flags      []string
	}{
		{"STRING", "4932.protein.physical.links.v12.0.txt.gz", []string{"--edges-where", "combined_score>=700"}},
		{"Collins", "Collins.txt", nil},
	} {
		in := instance{name: network.name, edges: file(network.file), items: file("gene_association.sgd.gz")}
		for _, flags := range []string{"", "--drop-isolated", "--drop-isolated --max-holders 100"} {
			b.mineOnce([]string{b.cooma}, b.store(), in, slices.Concat(network.flags, strings.Fields(flags))...)
			var out bytes.Buffer
			execute(&out, b.cooma, "top", b.store(), "--limit=0", "--format=jsonl")
			row(append([]string{in.name, cmp.Or(flags, "none")}, countMatches(out.Bytes(), known)...)...)
		}
	}
}

// countMatches takes a row A to match a complex B if |A∩B|²/(|A||B|) is at least 0.25.
func countMatches(jsonl []byte, known [][]string) []string {
	rows, matched, early, found := 0, 0, 0, map[int]bool{}
	for line := range bytes.Lines(jsonl) {
		var c kv.Connector
		check(json.Unmarshal(line, &c))
		matches := false
		for i, members := range known {
			both := 0
			for _, name := range members {
				both += sorted.Bit(slices.Contains(c.Vertices, name))
			}
			if both > 0 && 4*both*both >= len(members)*len(c.Vertices) {
				matches, found[i] = true, true
			}
		}
		if rows, matched = rows+1, matched+sorted.Bit(matches); rows <= 20 {
			early = matched
		}
	}
	return []string{strconv.Itoa(early), fmt.Sprintf("%d of %d (%.0f%%)", matched, rows, 100*float64(matched)/float64(rows)), strconv.Itoa(len(found))}
}
