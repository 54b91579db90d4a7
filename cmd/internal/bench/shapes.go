//go:build unix

package main

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
)

// shape writes the edges and the items of a graph of about n lines.
type shape struct {
	name  string
	write func(n int, edge, hold func(a, b int))
}

var extremes = []shape{
	{"star", func(n int, edge, hold func(a, b int)) {
		for leaf := 1; leaf <= n; leaf++ {
			edge(0, leaf)
			for _, item := range []int{0, leaf} {
				hold(0, item)
				hold(leaf, item)
			}
		}
	}},
	{"star with groups", func(n int, edge, hold func(a, b int)) {
		for leaf := 1; leaf <= n; leaf++ {
			edge(0, leaf)
			for _, item := range []int{0, 1 + leaf%7, 7 + leaf} {
				hold(0, item)
				hold(leaf, item)
			}
		}
	}},
	{"two hubs", func(n int, edge, hold func(a, b int)) {
		for leaf := 2; leaf < n; leaf++ {
			edge(0, leaf)
			edge(1, leaf)
			for _, v := range []int{0, 1, leaf} {
				hold(v, leaf)
			}
		}
	}},
	{"adjacent hubs", func(n int, edge, hold func(a, b int)) {
		edge(0, 1)
		for leaf := 2; leaf < n; leaf++ {
			edge(leaf%2, leaf)
			for _, v := range []int{0, 1, leaf} {
				hold(v, leaf)
			}
		}
	}},
	{"path", func(n int, edge, hold func(a, b int)) {
		for v := range n {
			edge(v, v+1)
			for _, item := range []int{0, 1 + v/7%3, 4 + v, 5 + v} {
				hold(v, item)
			}
		}
	}},
	{"clique", func(n int, edge, hold func(a, b int)) {
		for v := 0; v*v < 8*n; v++ {
			for u := range v {
				edge(u, v)
			}
			for item := range 6 {
				hold(v, item*(v>>item&1))
			}
		}
	}},
	{"many items", func(n int, edge, hold func(a, b int)) {
		const vertices = 10
		for v, rng := 0, rand.New(rand.NewPCG(1, 0)); v < vertices; v++ {
			edge(v, (v+1)%vertices)
			for item := range n {
				hold(v, item*rng.IntN(2))
			}
		}
	}},
}

// shapes shows the processor time of each command on some extreme graphs, and its ratio to that
// on a tenth of the graph. What is linear stays near 10, and what is quadratic nears 100.
func (b *bench) shapes() {
	const lines = 100_000
	commands := []string{
		"estimate FILES", "mine NEW FILES --algorithm=cooma", "mine NEW FILES --algorithm=grow",
		"mine NEW FILES --algorithm=grow --max-size=4", "mine NEW FILES --min-items=2", "mine NEW FILES --min-degree=2",
		"mine NEW FILES --connected=2-vertex", "mine NEW FILES --shard=0/2", "mine NEW FILES --with-vertex=0",
		"mine STORE FILES", "verify STORE", "top STORE", "communities STORE",
		"query STORE --sort=density --max-overlap=0.5 --count", "query STORE --vertex=0 --format=csv",
		"query STORE --format=parquet", "query STORE --format=graphml", "query STORE --format=dot",
		"query STORE --format=html", "recommend STORE 1", "sets STORE --format=jsonl",
		"associate STORE --samples SAMPLES", "label STORE --items SAMPLES --items-columns=item,name",
	}
	names, cells := []string{"command"}, make([][]string, len(commands))
	for _, s := range extremes {
		var cpu [2][]float64
		for i, n := range []int{lines / 10, lines} {
			words := b.writeShape(s, n)
			for _, command := range commands {
				check(os.RemoveAll(words["NEW"][0]))
				line := []string{b.cooma}
				for word := range strings.FieldsSeq(command) {
					if words[word] == nil {
						words[word] = []string{word}
					}
					line = append(line, words[word]...)
				}
				cpu[i] = append(cpu[i], execute(nil, line...).cpu)
			}
		}
		for i := range commands {
			cells[i] = append(cells[i], fmt.Sprintf("%s, %.0f×", seconds(cpu[1][i]), cpu[1][i]/cpu[0][i]))
		}
		names = append(names, s.name)
	}
	header(names...)
	for i, command := range commands {
		row(append([]string{"`" + command + "`"}, cells[i]...)...)
	}
}

// writeShape returns what the words in capitals stand for.
func (b *bench) writeShape(s shape, n int) map[string][]string {
	edges, items, samples, most := []byte("source,target\n"), []byte("vertex,item\n"), []byte("item,case,name\n"), 0
	s.write(n, func(u, v int) { edges = fmt.Appendf(edges, "%d,%d\n", u, v) }, func(v, item int) {
		items, most = fmt.Appendf(items, "%d,s%d\n", v, item), max(most, item)
	})
	for item := range most + 1 {
		samples = fmt.Appendf(samples, "s%d,%t,sample %d\n", item, item%5 == 0, item)
	}
	file := func(name string, text []byte) string {
		check(os.WriteFile(filepath.Join(b.work, name), text, 0o600))
		return filepath.Join(b.work, name)
	}
	check(os.RemoveAll(b.store()))
	return map[string][]string{
		"STORE": {b.store()}, "NEW": {b.store() + "-new"}, "SAMPLES": {file("samples.csv", samples)},
		"FILES": {"--edges", file("edges.csv", edges), "--items", file("items.csv", items)},
	}
}
