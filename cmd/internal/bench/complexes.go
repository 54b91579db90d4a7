//go:build unix

package main

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"context"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"log"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/cooma/cooma/kv"
)

// network is a file of edges whose third column, if it has one, is a weight.
type network struct {
	name, path string
	isSTRING   bool // it has a header, a taxon before each name, and scores up to 1,000
}

const leastSTRINGScore = 700

func (n network) flags(more ...string) []string {
	if n.isSTRING {
		more = append(more, "--edges-where", fmt.Sprint("combined_score>=", leastSTRINGScore))
	}
	return more
}

// complexes compares the groups of cooma, ClusterONE and MCL with known ones. It times nothing.
func (b *bench) complexes() {
	file := func(name string) string { return filepath.Join(b.data, "yeast", name) }
	if _, err := os.Stat(file("CYC_complexes.txt")); err != nil {
		log.Printf("skipping complexes: %v", err)
		return
	}
	catalogue, annotations := fieldsOfLines(readFile(file("CYC_complexes.txt"))), file("gene_association.sgd.gz")
	networks := []network{
		{"Collins", file("Collins.txt"), false}, {"Gavin", file("Gavin.txt"), false},
		{"Krogan core", file("KroganCore.txt"), false},
		{"STRING, 700 and up", file("4932.protein.physical.links.v12.0.txt.gz"), true},
	}
	header("network", "`communities`", "with only `Aspect=P` terms", "with shuffled items", "`top`", "ClusterONE", "MCL, `-I 2`")
	for _, n := range networks {
		in, plain := instance{edges: n.path, items: annotations}, n.flags("--drop-isolated")
		process := b.groups("communities", in, append(plain, "--items-where", "Aspect=P")...)
		all, top, shuffled := b.groups("communities", in, plain...), b.listed("top"), b.shuffledCommunities()
		weighted, vertices := b.forPeers(n)
		known := within(catalogue, vertices, 3)
		cells := []string{n.name}
		for _, found := range [][]group{all, process, shuffled, top, b.clusterONE(weighted), b.mcl(weighted)} {
			f, ratio := scoreComplexes(within(found, vertices, 3), known)
			cells = append(cells, unlessMissing(found, "%.2f, %.2f", f, ratio))
		}
		row(cells...)
	}
	fmt.Println()
	b.circles()
	fmt.Println()
	header("network", "flags", "of top's first 20 rows", "of all rows", fmt.Sprint("complexes found, of ", len(catalogue)))
	for _, n := range []network{networks[3], networks[0]} {
		for _, flags := range []string{"", "--drop-isolated", "--drop-isolated --max-holders 100"} {
			top := b.groups("top", instance{edges: n.path, items: annotations}, n.flags(strings.Fields(flags)...)...)
			early, _ := countMatches(top[:min(len(top), 20)], catalogue)
			matched, found := countMatches(top, catalogue)
			row(n.name, cmp.Or(flags, "none"), strconv.Itoa(early),
				fmt.Sprintf("%d of %d (%.0f%%)", matched, len(top), 100*share(matched, len(top))), strconv.Itoa(found))
		}
	}
}

// circles compares groups with the circles that ten people drew among their friends, and gives the mean score.
func (b *bench) circles() {
	files := must(filepath.Glob(filepath.Join(b.data, "ego-facebook", "*.circles.gz")))
	header("networks", "`communities`", "with shuffled items", "`top`", "ClusterONE", "MCL, `-I 2`")
	var sums [5]float64
	var last [5][]group
	for _, path := range files {
		stem := strings.TrimSuffix(path, "circles.gz")
		circles := fieldsOfLines(readFile(path))
		for i := range circles {
			circles[i] = circles[i][1:] // its name
		}
		in := instance{edges: stem + "edges.gz", items: stem + "items.gz"}
		all, top, shuffled := b.groups("communities", in, "--drop-isolated"), b.listed("top"), b.shuffledCommunities()
		edges, vertices := b.forPeers(network{path: in.edges})
		last = [5][]group{all, shuffled, top, b.clusterONE(edges), b.mcl(edges)}
		for i, found := range last {
			sums[i] += scoreCircles(within(found, vertices, 3), circles)
		}
	}
	cells := []string{fmt.Sprint(len(files), " of Facebook")}
	for i, sum := range sums {
		cells = append(cells, unlessMissing(last[i], "%.2f", sum/float64(len(files))))
	}
	row(cells...)
}

// unlessMissing formats the scores of a program, which gave nil if it was not there to run.
func unlessMissing(found []group, format string, scores ...any) string {
	if found == nil {
		return "not run"
	}
	return fmt.Sprintf(format, scores...)
}

// groups mines an instance, and returns all the rows of a command.
func (b *bench) groups(command string, in instance, flags ...string) []group {
	b.mineOnce([]string{b.cooma}, b.store(), in, flags...)
	return b.listed(command)
}

func (b *bench) listed(command string) []group {
	var out bytes.Buffer
	execute(&out, b.cooma, command, b.store(), "--limit=0", "--format=jsonl")
	rows := []group{}
	for line := range bytes.Lines(out.Bytes()) {
		var c kv.Connector
		check(json.Unmarshal(line, &c))
		rows = append(rows, c.Vertices)
	}
	return rows
}

// shuffledCommunities is a control: it deals the store's item sets out among its vertices at random, and mines that.
func (b *bench) shuffledCommunities() []group {
	source := filepath.Join(b.work, "unshuffled")
	check(cmp.Or(os.RemoveAll(source), os.Rename(b.store(), source)))
	store := must(kv.Open(context.Background(), source))
	g := must(store.Graph())
	check(store.Close())
	rows := [][]string{{"vertex", "item"}}
	for v, donor := range rand.New(rand.NewPCG(1, 1)).Perm(g.NumVertices()) {
		for _, item := range g.Items(uint32(donor)) {
			rows = append(rows, []string{g.VertexName(uint32(v)), g.ItemName(item)})
		}
	}
	var table bytes.Buffer
	items := filepath.Join(b.work, "shuffled.csv")
	check(cmp.Or(csv.NewWriter(&table).WriteAll(rows), os.WriteFile(items, table.Bytes(), 0o600)))
	return b.groups("communities", instance{edges: source, items: items}, "--items-layout=exact")
}

// forPeers writes each edge once with its weight, and returns that file and the vertices.
func (b *bench) forPeers(n network) (path string, vertices map[string]bool) {
	var out bytes.Buffer
	vertices, seen := map[string]bool{}, map[[2]string]bool{}
	for i, fields := range fieldsOfLines(readFile(n.path)) {
		if n.isSTRING && i == 0 {
			continue
		}
		u, v, weight := fields[0], fields[1], 1.0
		if len(fields) > 2 {
			weight = must(strconv.ParseFloat(fields[2], 64))
		}
		if n.isSTRING {
			if weight < leastSTRINGScore {
				continue
			}
			u, v, weight = strings.TrimPrefix(u, "4932."), strings.TrimPrefix(v, "4932."), weight/1000
		}
		if pair := [2]string{min(u, v), max(u, v)}; u != v && !seen[pair] {
			seen[pair], vertices[u], vertices[v] = true, true, true
			fmt.Fprintf(&out, "%s\t%s\t%g\n", u, v, weight)
		}
	}
	path = filepath.Join(b.work, "weighted.txt")
	check(os.WriteFile(path, out.Bytes(), 0o600))
	return path, vertices
}

func (b *bench) clusterONE(edges string) []group {
	if b.clusterONEJar == "" {
		return nil
	}
	return printedGroups("java", "-jar", b.clusterONEJar, edges)
}

func (b *bench) mcl(edges string) []group {
	if _, err := exec.LookPath("mcl"); err != nil {
		return nil
	}
	return printedGroups("mcl", edges, "--abc", "-I", "2", "-o", "-")
}

func printedGroups(command ...string) []group {
	var out bytes.Buffer
	execute(&out, command...)
	return append([]group{}, fieldsOfLines(out.String())...)
}

func readFile(path string) string {
	content := must(os.ReadFile(path))
	if strings.HasSuffix(path, ".gz") {
		content = must(io.ReadAll(must(gzip.NewReader(bytes.NewReader(content)))))
	}
	return string(content)
}

func fieldsOfLines(text string) (lines []group) {
	for line := range strings.Lines(text) {
		lines = append(lines, strings.Fields(line))
	}
	return slices.DeleteFunc(lines, func(fields group) bool { return len(fields) == 0 })
}
