// Package encode writes connectors and other records as tables, data files and
// pictures. Every writer streams, and keeps the names in the data from being
// read as markup, formulas or terminal commands.
package encode

import (
	"path/filepath"
	"strings"
)

// Format names a way to write results.
type Format string

// The formats. Those from Parquet on hold only connectors. HTML is written by package report.
const (
	Table   Format = "table"
	JSONL   Format = "jsonl"
	CSV     Format = "csv"
	TSV     Format = "tsv"
	Parquet Format = "parquet"
	GMT     Format = "gmt"
	GraphML Format = "graphml"
	DOT     Format = "dot"
	SVG     Format = "svg"
	HTML    Format = "html"
)

// Formats lists every format.
func Formats() []Format {
	return []Format{Table, JSONL, CSV, TSV, Parquet, GMT, GraphML, DOT, SVG, HTML}
}

// FormatOfPath returns the format that a file's name implies, looking past .gz and .zst.
func FormatOfPath(path string) (Format, bool) {
	ext := extension(path)
	if ext == gzipExtension || ext == zstdExtension {
		ext = extension(strings.TrimSuffix(path, filepath.Ext(path)))
	}
	switch ext {
	case ".ndjson":
		return JSONL, true
	case ".gv":
		return DOT, true
	case ".htm":
		return HTML, true
	}
	for _, f := range Formats() {
		if ext == f.Extension() {
			return f, true
		}
	}
	return "", false
}

// Extension returns the usual ending of a file in this format, with its dot.
func (f Format) Extension() string {
	if f == Table {
		return ".txt"
	}
	return "." + string(f)
}

// MaxPictures is the most connectors that one SVG file shows.
const MaxPictures = 24

// Streams reports whether [Query] can write this format: whether each row's bytes depend on that row alone.
func (f Format) Streams() bool { return f != Table && f != SVG && f != HTML }

// HoldsRecords reports whether [NewRecords] can write this format.
func (f Format) HoldsRecords() bool { return f == Table || f == JSONL || f == CSV || f == TSV }

func extension(path string) string { return strings.ToLower(filepath.Ext(path)) }
