// Package layers holds the test that keeps the module's imports running one way.
package layers

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"slices"
	"strconv"
	"strings"
	"testing"
	"testing/fstest"
)

const (
	module    = "github.com/cooma/cooma/"
	testkit   = "internal/testkit"
	benchmark = "cmd/internal/bench"
	pages     = "kv/internal/pages"
	pebble    = "github.com/cockroachdb/pebble"
)

// layers lists folders from the top down. A package belongs to the longest that holds
// it, and imports only from its own layer and from those below.
var layers = []string{
	benchmark,
	"cmd/cooma", "cmd/cooma/internal/input", "cmd/cooma/internal/output",
	"cmd/cooma/internal/explorer", "cmd/cooma/internal/cli", "cmd/cooma/internal/terminal", "cmd/cooma/internal",
	"export", "internal/report",
	"ingest", "ingest/internal/audit", "ingest/internal/format", "ingest/internal/table", "ingest/internal/detect",
	"ingest/internal/collect", "ingest/internal/columns", "ingest/internal/source", "ingest/internal",
	"internal/encode", "checkpoint",
	"kv", "kv/internal/writer", "kv/internal", pages,
	"overlay", "overlay/internal/cover", "overlay/internal",
	"graph",
	"internal/miners", "internal",
}

func within(name, folder string) bool { return strings.HasPrefix(name+"/", folder+"/") }

// level returns the place in layers of a package, or -1.
func level(name string) int {
	best := -1
	for i, layer := range layers {
		if within(name, layer) && (best < 0 || len(layer) > len(layers[best])) {
			best = i
		}
	}
	return best
}

// objection says why a package may not make an import, or returns "".
func objection(from, imported string) string {
	to, ours := strings.CutPrefix(imported, module)
	switch {
	case within(from, pages) && within(imported, pebble):
		return "pages know no Pebble"
	case !ours || within(from, testkit):
		return ""
	case level(from) < 0 || level(to) < 0:
		return "one of them is in no layer"
	case within(to, testkit) && !within(from, benchmark):
		return "that is only for tests and the benchmark"
	case level(to) < level(from):
		return "that is a layer above"
	}
	return ""
}

// violations reads the files themselves, so that those of every operating system count. Tests may import anything.
func violations(t *testing.T, tree fs.FS) (found []string, files int) {
	err := fs.WalkDir(tree, ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && name != "." && (entry.Name() == "testdata" || entry.Name() == "vendor" || entry.Name()[0] == '.'):
			return fs.SkipDir
		case path.Ext(name) != ".go" || strings.HasSuffix(name, "_test.go"):
			return nil
		}
		source, err := fs.ReadFile(tree, name)
		if err != nil {
			return err
		}
		file, err := parser.ParseFile(token.NewFileSet(), name, source, parser.ImportsOnly)
		if err != nil {
			return err
		}
		files++
		for _, spec := range file.Imports {
			imported, _ := strconv.Unquote(spec.Path.Value) // the parser has checked it
			if why := objection(path.Dir(name), imported); why != "" {
				found = append(found, name+" imports "+strings.TrimPrefix(imported, module)+": "+why)
			}
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return found, files
}

func TestImportsRunOneWay(t *testing.T) {
	found, files := violations(t, os.DirFS("../../.."))
	if len(found) > 0 || files < 100 {
		t.Errorf("in %d files:\n%s", files, strings.Join(found, "\n"))
	}
}

func TestWrongImportsAreFound(t *testing.T) {
	for _, c := range [][2]string{
		{"overlay", module + "kv"},
		{"internal/work", module + "overlay"},
		{"internal/work", module + "internal/miners/copine"},
		{"overlay/internal/region", module + "overlay/internal/cover"},
		{"kv/internal/database", module + "kv/internal/writer"},
		{"kv", module + testkit + "/oracle"},
		{"attic", module + "graph"},
		{pages, pebble + "/v2"},
	} {
		tree := fstest.MapFS{c[0] + "/a_windows.go": {Data: []byte("package a\nimport _ " + strconv.Quote(c[1]))}}
		if found, _ := violations(t, tree); !slices.ContainsFunc(found, func(s string) bool { return strings.HasPrefix(s, c[0]) }) {
			t.Errorf("%s may import %s", c[0], c[1])
		}
	}
}
