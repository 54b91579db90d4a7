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
	// sheet takes rows parted by ";" and cells by "|".
	sheet := func(rows string) string {
		const begin, end = `<c t="inlineStr"><is><t>`, "</t></is></c>"
		return "<worksheet><sheetData><row>" + begin + strings.NewReplacer("|", end+begin, ";", end+"</row><row>"+begin).Replace(rows) + end + "</row></sheetData></worksheet>"
	}
	file := zipOf(t,
		"xl/workbook.xml", `<workbook><sheets><sheet name="Sheet1" r:id="a"/><sheet name="Tags" r:id="b"/></sheets></workbook>`,
		"xl/_rels/workbook.xml.rels", `<Relationships><Relationship Id="a" Target="1.xml"/><Relationship Id="b" Target="/xl/2.xml"/></Relationships>`,
		"xl/1.xml", sheet(";|from|to|score;|145647315578475|2|0.7;;|2|3|0.699"),
		"xl/2.xml", sheet(`id|x, y|"z";145647315578475|1|1;2|1|0;3|1`))
	both := func(edges Format, itemSheet string) Options {
		return Options{EdgeFormat: edges, ItemFormat: Format{Sheet: itemSheet}}
	}
	const items = ` / 2:x, y 3:x, y 145647315578475:"z"+x, y`
	runTrials(t, map[string]trial{
		"by name and number": {edges: file, items: file, opts: both(Format{Sheet: "1", Where: []string{"score>=0.7"}}, "tags"), want: "2-145647315578475" + items},
		"the first unasked":  {edges: file, items: file, opts: both(Format{}, "2"), want: "2-3 2-145647315578475" + items, says: says("--edges-sheet")},
		"no such sheet":      {edges: file, items: file, opts: both(Format{}, "3"), says: says("--items-sheet", `"Tags"`)},
		"no workbook":        {edges: letterEdges, items: letterItems, opts: both(Format{}, "2"), says: says("--items-sheet")},
	})
}
