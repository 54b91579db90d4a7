//go:build unix

// Command bench measures whole cooma processes, and prints Markdown tables. scripts/bench runs it.
package main

import (
	"cmp"
	"flag"
	"fmt"
	"log"
	"os"
	"slices"
	"strings"
)

type bench struct {
	cooma, released, baseline, gwasBaseline, lcm string
	clusterONEJar, python                        string
	root, data, work, generated                  string
	repeat                                       int
	only                                         string
}

type section struct {
	name string
	run  func(*bench)
}

var sections = []section{
	{"speed", (*bench).speed},
	{"itemsets", (*bench).itemsets},
	{"associate", (*bench).associate},
	{"huge", (*bench).huge},
	{"scale", (*bench).scale},
	{"thresholds", (*bench).thresholds},
	{"narrow", (*bench).narrow},
	{"rules", (*bench).rules},
	{"estimate", (*bench).estimate},
	{"cores", (*bench).cores},
	{"assembly", (*bench).assembly},
	{"queries", (*bench).queries},
	{"findings", (*bench).findings},
	{"algorithms", (*bench).algorithms},
	{"sets", (*bench).sets},
	{"parquet", (*bench).parquet},
	{"shapes", (*bench).shapes},
	{"shards", (*bench).shards},
	{"complexes", (*bench).complexes},
	{"release", (*bench).release},
	{"python", (*bench).wrapper},
}

func main() {
	log.SetFlags(0)
	var b bench
	flag.StringVar(&b.cooma, "cooma", "cooma", "the `program` to measure")
	flag.StringVar(&b.baseline, "baseline", "", "the `path` of the authors' A1B, to run beside it")
	flag.StringVar(&b.gwasBaseline, "gwas-baseline", "", "the authors' `folder` BacterialGWASExp, with its program built")
	flag.StringVar(&b.lcm, "lcm", "", "the `path` of LCM 5.3, to run beside it")
	flag.StringVar(&b.clusterONEJar, "clusterone", "", "the `path` of ClusterONE's jar, to run beside it with java")
	flag.StringVar(&b.python, "python", "", "the `path` of a Python that has pandas, pyarrow, tqdm and duckdb")
	flag.StringVar(&b.root, "root", ".", "the `folder` of this repository")
	flag.StringVar(&b.generated, "keep", "", "a `folder` that keeps generated instances from run to run")
	flag.StringVar(&b.released, "released", "", "the `path` of the released cooma")
	flag.StringVar(&b.data, "data", "", "the `folder` of published data sets; rows that need a missing one are skipped")
	flag.IntVar(&b.repeat, "repeat", 3, "runs of which the median is taken, for what takes under 20 s")
	flag.StringVar(&b.only, "only", "", "only instances whose name `matches` this expression")
	var names []string
	for _, s := range sections {
		names = append(names, s.name)
	}
	flag.Usage = func() {
		log.Printf("usage: scripts/bench [flags] [all | %s]...", strings.Join(names, " | "))
		flag.PrintDefaults()
	}
	if flag.Parse(); slices.ContainsFunc(flag.Args(), func(arg string) bool { return arg != "all" && !slices.Contains(names, arg) }) {
		flag.Usage()
		os.Exit(2)
	}
	b.work = must(os.MkdirTemp("", "cooma-bench-"))
	b.generated = cmp.Or(b.generated, b.work)
	for i, s := range sections {
		if slices.Contains(flag.Args(), s.name) || slices.Contains(flag.Args(), "all") || (flag.NArg() == 0 && i == 0) {
			fmt.Printf("\n## %s\n\n", s.name)
			s.run(&b)
		}
	}
	check(os.RemoveAll(b.work))
}

func check(err error) {
	if err != nil {
		log.Fatal("bench: ", err)
	}
}

func must[T any](value T, err error) T {
	check(err)
	return value
}

func row(cells ...string) { fmt.Println("| " + strings.Join(cells, " | ") + " |") }

func header(cells ...string) {
	row(cells...)
	row(slices.Repeat([]string{"---"}, len(cells))...)
}

func seconds(s float64) string {
	if s < 10 {
		return fmt.Sprintf("%.2f s", s)
	}
	return fmt.Sprintf("%.1f s", s)
}

func times(ratio float64) string   { return fmt.Sprintf("%.2f×", ratio) }
func mebibytes(bytes int64) string { return fmt.Sprintf("%.0f MiB", float64(bytes)/(1<<20)) }
