package ingest

import (
	"bytes"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/cooma/cooma/checkpoint"
	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/internal/flat"
	"github.com/cooma/cooma/kv"
)

// mineStore returns the folder of a new store of g.
func mineStore(t *testing.T, g *graph.Graph) string {
	t.Helper()
	dir, opts := t.TempDir(), checkpoint.Options{MinItems: 1}
	if g.Directed() {
		opts.Connected = checkpoint.Strong
	}
	if _, err := checkpoint.Mine(t.Context(), dir, g, opts); err != nil {
		t.Fatal(err)
	}
	return dir
}

// storeOf mines two files.
func storeOf(t *testing.T, edges, items string, opts Options) string {
	t.Helper()
	g, _, err := readText(edges, items, opts)
	if err != nil {
		t.Fatal(err)
	}
	return mineStore(t, g)
}

// withFiles gives the options readers for some files, each a name and then its content.
func withFiles(opts Options, files ...string) Options {
	opts.Readers = map[string]io.Reader{}
	for file := range slices.Chunk(files, 2) {
		opts.Readers[file[0]] = strings.NewReader(file[1])
	}
	return opts
}

// expectGraph reads what the options name, and compares it with a graph by its binary form.
func expectGraph(t *testing.T, want *graph.Graph, opts Options) {
	t.Helper()
	got, _, err := Read(t.Context(), opts)
	if err != nil {
		t.Fatal(err)
	}
	gotBytes, _ := got.MarshalBinary()
	wantBytes, _ := want.MarshalBinary()
	if !bytes.Equal(gotBytes, wantBytes) || flat.Of(got).ItemsAbsent != flat.Of(want).ItemsAbsent {
		t.Errorf("got  %q\nwant %q", render(got), render(want))
	}
}

func TestStoresOfEveryFormatAreInputs(t *testing.T) {
	root := t.TempDir()
	if err := os.CopyFS(root, os.DirFS("../kv/testdata")); err != nil {
		t.Fatal(err)
	}
	dirs, _ := filepath.Glob(filepath.Join(root, "format*", "*"))
	if len(dirs) < 40 {
		t.Fatalf("only %d fixtures", len(dirs))
	}
	for _, dir := range dirs {
		t.Run(dir[len(root)+1:], func(t *testing.T) {
			store, err := kv.Open(t.Context(), dir)
			if err != nil {
				t.Fatal(err)
			}
			defer store.Close()
			g, err := store.Graph()
			if err != nil || g.NumEdges() == 0 {
				t.Fatalf("no edges: %v", err)
			}
			expectGraph(t, g, Options{From: dir, Directed: g.Directed()})
			// Under two paths it is two inputs, which are joined by name.
			expectGraph(t, g, Options{Edges: dir, Items: dir + "/.", Directed: g.Directed()})
		})
	}
}

func TestAStoreStandsBesideFiles(t *testing.T) {
	old := storeOf(t, "source,target\na,b\nb,c\n", "vertex,item\na,x\nb,x\nb,y\nd,y\n", Options{})
	const edges, items = "source,target,w\nc,e,2\na,e,1\n", "vertex,item\nc,z\ne,z\na,z\n"
	for name, c := range map[string]struct {
		opts Options
		want string
	}{
		"as edges alone":    {Options{Edges: old}, "a-b b-c / a:x b:x+y c: d:y"},
		"as both":           {Options{Edges: old, Items: old}, "a-b b-c / a:x b:x+y c: d:y"},
		"with other items":  {Options{Edges: old, Items: "i"}, "a-b b-c / a:z b: c:z d: e:z"},
		"with other edges":  {Options{Edges: "e", Items: old}, "a-e c-e / a:x b:x+y c: d:y e:"},
		"with more edges":   {Options{Edges: "e", MoreEdges: []string{old}}, "a-b a-e b-c c-e / a:x b:x+y c: d:y e:"},
		"with more of both": {Options{From: old, Edges: "e", Items: "i"}, "a-b a-e b-c c-e / a:x+z b:x+y c:z d:y e:z"},
		"with a bare list":  {Options{From: old, Items: "hits.txt"}, "a-b b-c / a:hits+x b:x+y c:hits d:y"},
		"with a condition for the file": {
			Options{From: old, Edges: "e", EdgeFormat: Format{Where: []string{"w>1"}}},
			"a-b b-c c-e / a:x b:x+y c: d:y e:",
		},
		"cut down":        {Options{From: old, DropIsolated: true, MaxHolders: 1}, "a-b b-c / a: b:y c:"},
		"less an item":    {Options{From: old, ItemsMissing: []string{"x"}}, "a-b b-c / a: b:y c: d:y"},
		"absent, at last": {Options{From: old, ItemsAbsent: true}, "a-b b-c / a:y b: c: d:x"},
	} {
		t.Run(name, func(t *testing.T) {
			g, _, err := Read(t.Context(), withFiles(c.opts, "e", edges, "i", items, "hits.txt", "a\nc\n"))
			if err != nil {
				t.Fatal(err)
			}
			if render(g) != c.want {
				t.Errorf("got  %s\nwant %s", render(g), c.want)
			}
		})
	}
	for cause, opts := range map[string]Options{
		"no rows or columns":   {From: old, EdgeFormat: Format{Where: []string{"w>1"}}},
		"this is no store":     {From: t.TempDir()},
		"its edges undirected": {From: old, Directed: true},
	} {
		_, _, err := Read(t.Context(), opts)
		expectError(t, err, cause)
	}
}

func TestAbsentItemsAreNotInvertedTwice(t *testing.T) {
	const edges, items = "a,b\nb,c\n", "vertex,item\na,x\nb,y\nb,x\nc,z\n"
	g, _, err := readText(edges, items, Options{ItemsAbsent: true})
	if err != nil {
		t.Fatal(err)
	}
	old := mineStore(t, g)
	for _, absent := range []bool{false, true} {
		expectGraph(t, g, Options{From: old, ItemsAbsent: absent})
		expectGraph(t, g, withFiles(Options{Edges: "e", Items: old, ItemsAbsent: absent}, "e", edges))
		_, _, err = Read(t.Context(), withFiles(Options{From: old, Items: "i", ItemsAbsent: absent}, "i", items))
		expectError(t, err, "--items-absent", "cannot be joined")
	}
	present, _, _ := readText(edges, items, Options{})
	_, report, err := Read(t.Context(), Options{From: mineStore(t, present), ItemsAbsent: true})
	if err != nil || countCode(report, "absent-from-store") != 1 {
		t.Errorf("got %q, %v", report.Notes, err)
	}
	expectGraph(t, present, withFiles(Options{Edges: old, Items: "i"}, "i", items))
}

func TestADirectedStoreKeepsItsDirection(t *testing.T) {
	old := storeOf(t, "source,target\n1,2\n2,1\n3,2\n", directionItems, Options{Directed: true})
	expectDirections(t, func(opts Options) (*graph.Graph, Report, error) {
		opts.From = old
		return Read(t.Context(), opts)
	})
	expectDirections(t, func(opts Options) (*graph.Graph, Report, error) {
		opts.Edges, opts.Items = old, "i"
		return Read(t.Context(), withFiles(opts, "i", directionItems))
	})
}

func TestADamagedStoreIsRefused(t *testing.T) {
	dir := storeOf(t, letterEdges, letterItems, Options{})
	tables, _ := filepath.Glob(filepath.Join(dir, "*.sst"))
	for _, table := range tables {
		if err := os.Truncate(table, 10); err != nil {
			t.Fatal(err)
		}
	}
	if _, _, err := Read(t.Context(), Options{From: dir}); !errors.Is(err, kv.ErrDamaged) {
		t.Errorf("got %v", err)
	}
}
