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
		"BGZF": {
			edges: gzipped(t, "a,b\n", bgzf) + gzipped(t, "b,c\n", bgzf) + gzipped(t, "", bgzf), items: letterItems,
			want: letters,
		},
		"BGZF, cut":       {edges: gzipped(t, letterEdges, bgzf), items: letterItems, says: says("end block")},
		"gzip with zeros": {edges: packed["gzip"] + strings.Repeat("\x00", 700), items: letterItems, want: letters},
		"gzip with litter": {edges: packed["gzip"] + "\x00\x00litter and more", items: letterItems,
			says: says("damaged")},
		"skippable frame": {
			edges: "\x5e\x2a\x4d\x18\x02\x00\x00\x00hi" + packed["zstd"], items: letterItems, want: letters,
		},
		"a window of 2GiB": {
			edges: "\x28\xb5\x2f\xfd\x00\xa8\x01\x00\x00", items: letterItems, says: says("window is over the limit"),
		},
		"zip of one file":  {edges: letterEdges, items: zipOf(t, "sets.gmt", tabs("x||a|b\ny||b|c\n")), want: letters},
		"zip of two files": {edges: zipOf(t, "p", "", "q", ""), items: letterItems, says: says(`"p", "q"`, "unzip")},
	})
}
