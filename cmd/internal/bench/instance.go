//go:build unix

package main

import (
	"bytes"
	"context"
	"fmt"
	"iter"
	"log"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/ingest"
	"github.com/cooma/cooma/internal/testkit/oracle"
)

type instance struct {
	name, edges, items string
	generated          bool
}

func (in instance) graph() *graph.Graph {
	g, _, err := ingest.Read(context.Background(), ingest.Options{Edges: in.edges, Items: in.items})
	check(err)
	return g
}

// instances returns published sets by name, and generates the others from their arguments.
func (b *bench) instances(names ...string) (found []instance) {
	only := must(regexp.Compile(b.only))
	for _, name := range names {
		if !only.MatchString(name) {
			continue
		}
		if files, ok := oracle.Published[name]; ok {
			in := instance{name: name, edges: filepath.Join(b.data, files[0]), items: filepath.Join(b.data, files[1])}
			if _, err := os.Stat(in.edges); err != nil {
				log.Printf("skipping %s: %v", name, err)
				continue
			}
			found = append(found, in)
			continue
		}
		out, words := filepath.Join(b.generated, name), strings.Fields(name)
		if _, err := os.Stat(out + ".grh"); err != nil {
			execute(nil, slices.Concat([]string{b.cooma, "generate", words[0], out}, words[1:])...)
		}
		found = append(found, instance{name, out + ".grh", out + ".ptn", true})
	}
	return found
}

// job is an instance's name, and then flags.
type job []string

func title(in instance, flags []string) string {
	return strings.Join(append([]string{in.name}, flags...), " ")
}

func (b *bench) jobs(all ...job) iter.Seq2[instance, []string] {
	return func(yield func(instance, []string) bool) {
		for _, j := range all {
			for _, in := range b.instances(j[0]) {
				if !yield(in, j[1:]) {
					return
				}
			}
		}
	}
}

// forBaseline rewrites an instance with numeric ids, each edge both ways, and no vertex without items.
func (b *bench) forBaseline(in instance) instance {
	if in.generated {
		return in
	}
	g := in.graph()
	ids, next := make([]int, g.NumVertices()), 1
	var edges, items bytes.Buffer
	for v := range uint32(len(ids)) {
		var held []string
		for _, item := range g.Items(v) {
			held = append(held, strconv.Itoa(int(item)+1))
		}
		if held != nil {
			ids[v], next = next, next+1
			fmt.Fprintf(&items, "%d\t%s\n", ids[v], strings.Join(held, ","))
		}
	}
	for u := range uint32(len(ids)) {
		for _, v := range g.Neighbours(u) {
			if ids[u] != 0 && ids[v] != 0 {
				fmt.Fprintf(&edges, "%d\t1\t%d\n", ids[u], ids[v])
			}
		}
	}
	in.edges, in.items = filepath.Join(b.work, "baseline.grh"), filepath.Join(b.work, "baseline.ptn")
	check(os.WriteFile(in.edges, edges.Bytes(), 0o600))
	check(os.WriteFile(in.items, items.Bytes(), 0o600))
	return in
}

// runBaseline measures the authors' program, which does not sum items.
func (b *bench) runBaseline(in instance) measure {
	var out bytes.Buffer
	m := execute(&out, b.baseline, in.items, in.edges, "1")
	for name, figure := range map[string]*int64{"subgraphs": &m.info.Connectors, "vertex_sum": &m.info.VertexSum, "edge_sum": &m.info.EdgeSum} {
		if match := regexp.MustCompile(`(?m)^` + name + `:\s*(\d+)`).FindSubmatch(out.Bytes()); match != nil {
			*figure = must(strconv.ParseInt(string(match[1]), 10, 64))
		}
	}
	return m
}
