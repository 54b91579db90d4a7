package ingest

import (
	"archive/zip"
	"bytes"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/klauspost/compress/gzip"
	"github.com/xuri/excelize/v2"
)

func gzipped(t *testing.T, content, extra string) string {
	t.Helper()
	var zipped bytes.Buffer
	w := gzip.NewWriter(&zipped)
	if extra != "" {
		w.Extra = []byte(extra)
	}
	if _, err := io.WriteString(w, content); errors.Join(err, w.Close()) != nil {
		t.Fatal("cannot compress")
	}
	return zipped.String()
}

func zipOf(t *testing.T, namesAndContents ...string) string {
	t.Helper()
	var zipped bytes.Buffer
	w := zip.NewWriter(&zipped)
	for file := range slices.Chunk(namesAndContents, 2) {
		entry, err := w.Create(file[0])
		if err == nil {
			_, err = io.WriteString(entry, file[1])
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	return zipped.String()
}

func TestHowArchivesBeginAndEnd(t *testing.T) {
	const bgzf = "BC\x02\x00\x00\x00"
	packed := archives(t)
	runTrials(t, map[string]trial{
		"BGZF":             {edges: gzipped(t, "a,b\n", bgzf) + gzipped(t, "b,c\n", bgzf) + gzipped(t, "", bgzf), items: letterItems, want: letters},
		"BGZF, cut":        {edges: gzipped(t, letterEdges, bgzf), items: letterItems, says: says("end block")},
		"gzip with zeros":  {edges: packed["gzip"] + strings.Repeat("\x00", 700), items: letterItems, want: letters},
		"gzip with litter": {edges: packed["gzip"] + "\x00\x00litter and more", items: letterItems, says: says("damaged")},
		"skippable frame":  {edges: "\x5e\x2a\x4d\x18\x02\x00\x00\x00hi" + packed["zstd"], items: letterItems, want: letters},
		"a window of 2GiB": {edges: "\x28\xb5\x2f\xfd\x00\xa8\x01\x00\x00", items: letterItems, says: says("window is over the limit")},
		"zip of one file":  {edges: letterEdges, items: zipOf(t, "sets.gmt", tabs("x||a|b\ny||b|c\n")), want: letters},
		"zip of two files": {edges: zipOf(t, "p", "", "q", ""), items: letterItems, says: says(`"p", "q"`, "unzip")},
	})
}

func TestWorkbooks(t *testing.T) {
	book := excelize.NewFile()
	_, err := book.NewSheet("Tags")
	rounded, styleErr := book.NewStyle(&excelize.Style{NumFmt: 2})
	err = errors.Join(err, styleErr,
		book.SetSheetRow("Sheet1", "B2", &[]string{"from", "to", "score"}),
		book.SetSheetRow("Sheet1", "B3", &[]float64{145647315578475, 2, 0.7}),
		book.SetSheetRow("Sheet1", "B5", &[]float64{2, 3, 0.699}),
		book.SetCellStyle("Sheet1", "D3", "D5", rounded),
		book.SetSheetRow("Tags", "A1", &[]string{"id", "x, y", `"z"`}),
		book.SetSheetRow("Tags", "A2", &[]int{145647315578475, 1, 1}),
		book.SetSheetRow("Tags", "A3", &[]int{2, 1, 0}),
		book.SetSheetRow("Tags", "A4", &[]int{3, 1}))
	saved, saveErr := book.WriteToBuffer()
	if err := errors.Join(err, saveErr); err != nil {
		t.Fatal(err)
	}
	both := func(edges Format, itemSheet string) Options {
		return Options{EdgeFormat: edges, ItemFormat: Format{Sheet: itemSheet}}
	}
	const items = ` / 2:x, y 3:x, y 145647315578475:"z"+x, y`
	file := saved.String()
	runTrials(t, map[string]trial{
		"by name and number": {edges: file, items: file, opts: both(Format{Sheet: "1", Where: []string{"score>=0.7"}}, "tags"), want: "2-145647315578475" + items},
		"the first unasked":  {edges: file, items: file, opts: both(Format{}, "2"), want: "2-3 2-145647315578475" + items, says: says("--edges-sheet")},
		"no such sheet":      {edges: file, items: file, opts: both(Format{}, "3"), says: says("--items-sheet", `"Tags"`)},
		"no workbook":        {edges: letterEdges, items: letterItems, opts: both(Format{}, "2"), says: says("--items-sheet")},
	})
}
