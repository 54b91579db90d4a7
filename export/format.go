package export

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cooma/cooma/internal/encode"
)

// Format names a way to write results. Its values are those of the command's format option.
type Format string

// The formats.
const (
	Table   Format = "table"   // aligned text for people, whose layout may change
	JSONL   Format = "jsonl"   // a JSON object a line
	CSV     Format = "csv"     // with each list as a JSON array in one cell
	TSV     Format = "tsv"     // likewise
	Parquet Format = "parquet" // the columns of CSV, with real lists
	GMT     Format = "gmt"     // a gene set a line, for GSEA and g:Profiler
	GraphML Format = "graphml" // one graph, with a copy of each connector
	DOT     Format = "dot"     // likewise, for Graphviz
	SVG     Format = "svg"     // a picture of the first 24 connectors
	HTML    Format = "html"    // a report on the first 100, as one page
)

// Formats lists every format.
func Formats() []Format {
	var all []Format
	for _, f := range encode.Formats() {
		all = append(all, Format(f))
	}
	return all
}

// ParseFormat returns the format with this name, in either case.
func ParseFormat(name string) (Format, error) {
	if f := Format(strings.ToLower(name)); slices.Contains(Formats(), f) {
		return f, nil
	}
	return "", fmt.Errorf("unknown format %q: use one of %s", name, Formats())
}

// FormatOfPath returns the format that a file's name implies, if any. It looks past .gz and .zst,
// though compressing is left to the caller.
func FormatOfPath(path string) (Format, bool) {
	f, known := encode.FormatOfPath(path)
	return Format(f), known
}

// Extension returns the usual ending of a file in this format, with its dot.
func (f Format) Extension() string { return encode.Format(f).Extension() }
