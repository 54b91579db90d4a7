package ingest

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"

	"github.com/cooma/cooma/ingest/internal/text"
)

// bzip2Edges is letterEdges, compressed. Go has no bzip2 writer.
const bzip2Edges = "\x42\x5a\x68\x39\x31\x41\x59\x26\x53\x59\x7a\xf9\x79\x64\x00\x00\x02\x51\x00\x00\x10\x00\x04\x38\x00\x20\x00\x22\x1e\x8d\x06\x68\x15\x2a\x18\x5d\xc9\x14\xe1\x42\x41\xeb\xe5\xe5\x90"

func archives(t *testing.T) map[string]string {
	t.Helper()
	var zipped bytes.Buffer
	w := gzip.NewWriter(&zipped)
	_, writeErr := io.WriteString(w, letterEdges)
	encoder, err := zstd.NewWriter(nil)
	if err := errors.Join(writeErr, w.Close(), err); err != nil {
		t.Fatal(err)
	}
	return map[string]string{"gzip": zipped.String(), "zstd": string(encoder.EncodeAll([]byte(letterEdges), nil)), "bzip2": bzip2Edges}
}

func TestArchivesAreReadWholeOrNotAtAll(t *testing.T) {
	for name, archive := range archives(t) {
		t.Run(name, func(t *testing.T) {
			expectInstance(t, archive, letterItems, Options{}, letters)
			expectInstance(t, archive+archive, letterItems, Options{}, letters)
			for length := 4; length < len(archive); length++ {
				_, _, err := readText(archive[:length], letterItems, Options{})
				expectError(t, err, "cut off")
			}
		})
	}
}

func TestWideEncodings(t *testing.T) {
	for _, c := range []struct{ name, mark string }{
		{"utf-16le", "\ufeff"}, {"utf-16be", "\ufeff"}, {"utf-16le", ""}, {"utf-16be", ""}, {"utf-32le", "\ufeff"},
	} {
		edges, err := text.NamedEncoding(c.name).NewEncoder().String(c.mark + "é\tb\r\n")
		if err != nil {
			t.Fatal(err)
		}
		expectInstance(t, edges, "é,x", Options{}, "b-é / b: é:x")
		_, _, err = readText(edges[:len(edges)-1], "é,x", Options{})
		expectError(t, err, "--edges-encoding")
	}
}

const manyLines = 30_000

// numbered writes manyLines lines from a format that takes a number and the next.
func numbered(format string) string {
	var raw strings.Builder
	for i := range manyLines {
		fmt.Fprintf(&raw, format, i, i+1)
	}
	return raw.String()
}

func TestRowsBelowTheSample(t *testing.T) {
	const n = manyLines
	edges, items := numbered("é%d,é%d\r\n"), numbered("é%d\tx%d\n")
	hub := "hub" + numbered(",é%d,é%d") + "\n"
	for _, c := range []struct {
		edges, items string
		want         [2]int // edges, items
	}{
		{edges, items + "last\ta,b\n", [2]int{n, n + 2}},
		{edges, "{" + numbered(`"é%d": ["x%d"],`) + `"last": [1]}`, [2]int{n, n + 1}},
		{hub + edges, items, [2]int{2*n + 1, n}},
		{edges + hub, items, [2]int{2*n + 1, n}},
	} {
		g, _, err := readText(c.edges, c.items, Options{})
		if err != nil {
			t.Fatal(err)
		}
		if got := [2]int{g.NumEdges(), g.NumItems()}; got != c.want {
			t.Errorf("got %v, want %v", got, c.want)
		}
	}
	_, _, err := readText(edges+"a,b,c\r\n", items, Options{})
	expectError(t, err, fmt.Sprint("line ", n+1), "--edges-layout")
}

// endless repeats a text, and calls a function at each read.
type endless struct {
	text   string
	onRead func()
}

func (e endless) Read(p []byte) (int, error) {
	e.onRead()
	return copy(p, e.text), nil
}

func readEndless(ctx context.Context, e endless) error {
	_, _, err := read(ctx, Options{Edges: "edges", Items: "items"}, func(path string) (io.ReadCloser, error) {
		if path == "items" {
			return io.NopCloser(strings.NewReader(letterItems)), nil
		}
		return io.NopCloser(e), nil
	})
	return err
}

func TestEndlessLineIsRefused(t *testing.T) {
	expectError(t, readEndless(t.Context(), endless{strings.Repeat("a", 4096), func() {}}), "line 1", "name", "limit")
	if !testing.Short() {
		expectError(t, readEndless(t.Context(), endless{strings.Repeat("a,", 2048), func() {}}), "line 1", "limit")
	}
}

func TestCancellingStopsAnEndlessFile(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	reads := 0
	err := readEndless(ctx, endless{letterEdges, func() {
		if reads++; reads == 50000 {
			cancel()
		}
	}})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestStandardInput(t *testing.T) {
	items := filepath.Join(t.TempDir(), "items")
	r, w, err := os.Pipe()
	if err := errors.Join(err, os.WriteFile(items, []byte(letterItems), 0o600)); err != nil {
		t.Fatal(err)
	}
	original := os.Stdin
	os.Stdin = r
	t.Cleanup(func() { os.Stdin = original })
	_, err = io.WriteString(w, letterEdges)
	if err := errors.Join(err, w.Close()); err != nil {
		t.Fatal(err)
	}
	if g, _, err := Read(t.Context(), Options{Edges: "-", Items: items}); err != nil || render(g) != letters {
		t.Errorf("got %v, %v", g, err)
	}
}

func TestUnreadablePaths(t *testing.T) {
	folder := t.TempDir()
	_, _, err := Read(t.Context(), Options{Edges: filepath.Join(folder, "absent"), Items: folder})
	if expectError(t, err, "absent"); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("%v does not wrap ErrNotExist", err)
	}
	_, _, err = Read(t.Context(), Options{Edges: folder, Items: folder})
	expectError(t, err, "holds no file")
}

func BenchmarkTenMillionEdges(b *testing.B) {
	const vertices = 1_000_000
	for name, prefix := range map[string]string{"numbers": "", "names": "user_"} {
		b.Run(name, func(b *testing.B) {
			rng := rand.New(rand.NewPCG(1, 1))
			edges := writeLines(b, 10*vertices, func(w io.Writer, _ int) {
				_, _ = fmt.Fprintf(w, "%s%d,%[1]s%[3]d\n", prefix, rng.IntN(vertices), rng.IntN(vertices))
			})
			items := writeLines(b, vertices, func(w io.Writer, v int) { _, _ = fmt.Fprintf(w, "%s%d\tx%d,y\n", prefix, v, v%100) })
			benchmarkRead(b, Options{Edges: edges, Items: items})
		})
	}
}

// writeLines makes a temporary file. Errors of writeLine surface when it is flushed.
func writeLines(b *testing.B, n int, writeLine func(w io.Writer, i int)) string {
	b.Helper()
	file, err := os.CreateTemp(b.TempDir(), "")
	if err != nil {
		b.Fatal(err)
	}
	w := bufio.NewWriter(file)
	for i := range n {
		writeLine(w, i)
	}
	if err := errors.Join(w.Flush(), file.Close()); err != nil {
		b.Fatal(err)
	}
	return file.Name()
}
