//go:build unix

package main

import (
	"bufio"
	"cmp"
	"compress/gzip"
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"
)

// naming is a way to write a generated instance as two CSV files.
type naming struct {
	title, ending string
	name          func(number uint64) string
}

// textName gives 17 characters that keep nothing of the numbers' order, as real ids do not.
func textName(number uint64) string { return fmt.Sprintf("u%016x", number*0x9e3779b97f4a7c15) }

var (
	integers    = naming{"integers", ".integers.csv", func(number uint64) string { return strconv.FormatUint(number, 10) }}
	textNames   = naming{"17-character names", ".names.csv", textName}
	gzippedText = naming{"17-character names, gzip", ".names.csv.gz", textName}
)

// asCSV rewrites a generated instance with each edge once, and a row for each vertex and item.
// It streams, since Linux counts the benchmark's own peak memory in that of its children.
func asCSV(in instance, n naming) instance {
	number := func(text string) uint64 { return must(strconv.ParseUint(text, 10, 64)) }
	in.edges = rewrite(in.edges, n.ending, "source,target", func(w io.Writer, fields []string) {
		if u, v := number(fields[0]), number(fields[2]); u < v {
			fmt.Fprintf(w, "%s,%s\n", n.name(u), n.name(v))
		}
	})
	in.items = rewrite(in.items, n.ending, "vertex,item", func(w io.Writer, fields []string) {
		for item := range strings.SplitSeq(fields[1], ",") {
			fmt.Fprintf(w, "%s,%s\n", n.name(number(fields[0])), item)
		}
	})
	return in
}

// rewrite makes a file from the lines of another, unless an earlier run has.
func rewrite(path, ending, headings string, write func(w io.Writer, fields []string)) string {
	if _, err := os.Stat(path + ending); err == nil {
		return path + ending
	}
	source, file := must(os.Open(path)), must(os.Create(path+".partial"))
	var sink io.WriteCloser = file
	if strings.HasSuffix(ending, ".gz") {
		sink = gzip.NewWriter(file)
		defer func() { check(file.Close()) }()
	}
	out, lines := bufio.NewWriter(sink), bufio.NewScanner(source)
	fmt.Fprintln(out, headings)
	for lines.Scan() {
		write(out, strings.Fields(lines.Text()))
	}
	check(cmp.Or(lines.Err(), source.Close(), out.Flush(), sink.Close(), os.Rename(file.Name(), path+ending)))
	return path + ending
}
