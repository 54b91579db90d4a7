package ingest

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/internal/diagnostic"
)

var wholeGraph = regexp.MustCompile(`<graphml|<gexf|graph\s*\[|"nodes"`)

// readText reads two files that are held in memory. The options may name them.
func readText(edges, items string, opts Options) (*graph.Graph, Report, error) {
	opts.Edges = cmp.Or(opts.Edges, "edges")
	if items != "" || !wholeGraph.MatchString(edges) {
		opts.Items = cmp.Or(opts.Items, "items")
	}
	files := map[string]string{opts.Edges: edges, opts.Items: items}
	return read(context.Background(), opts, func(path string) (io.ReadCloser, error) {
		return io.NopCloser(strings.NewReader(files[path])), nil
	})
}

// render writes an instance as "a-b b-c / a:x+y b: c:x".
func render(g *graph.Graph) string {
	var edges, vertices []string
	for v := range uint32(g.NumVertices()) {
		for _, w := range g.Neighbours(v) {
			if v < w {
				edges = append(edges, g.VertexName(v)+"-"+g.VertexName(w))
			}
		}
		var items []string
		for _, item := range g.Items(v) {
			items = append(items, g.ItemName(item))
		}
		vertices = append(vertices, g.VertexName(v)+":"+strings.Join(items, "+"))
	}
	return strings.Join(slices.Concat(edges, []string{"/"}, vertices), " ")
}

// trial is a pair of files and what must come of them.
type trial struct {
	edges, items string
	opts         Options
	// want is the instance, or empty for a refusal.
	want string
	// says are parts of the refusal, or of the report. A warning must hold one of them.
	says []string
	// more are further files, by their paths. With any, all are written to disk.
	more map[string]string
}

func (c trial) read(t *testing.T) (*graph.Graph, Report, error) {
	if c.more == nil {
		return readText(c.edges, c.items, c.opts)
	}
	files := fstest.MapFS{"edges": {Data: []byte(c.edges)}, "items": {Data: []byte(c.items)}}
	for path, content := range c.more {
		files[path] = &fstest.MapFile{Data: []byte(content)}
	}
	t.Chdir(t.TempDir())
	if err := os.CopyFS(".", files); err != nil {
		t.Fatal(err)
	}
	c.opts.Edges, c.opts.Items = cmp.Or(c.opts.Edges, "edges"), cmp.Or(c.opts.Items, "items")
	return Read(t.Context(), c.opts)
}

func runTrials(t *testing.T, trials map[string]trial) {
	t.Helper()
	for name, c := range trials {
		t.Run(name, func(t *testing.T) {
			g, report, err := c.read(t)
			if c.want == "" {
				expectError(t, err, c.says...)
				return
			}
			if err != nil {
				t.Fatal(err)
			}
			if got := render(g); got != c.want {
				t.Errorf("got  %s\nwant %s", got, c.want)
			}
			notes, warnings := forCommand(report, diagnostic.Note), forCommand(report, diagnostic.Warning)
			said := fmt.Sprint(notes, warnings)
			for _, removal := range report.Removed {
				said += fmt.Sprintf(" {%s %s %d}", removal.Rule, removal.Unit, removal.Count)
			}
			for _, part := range c.says {
				if !strings.Contains(said, part) {
					t.Errorf("%s lacks %q", said, part)
				}
			}
			for _, warning := range warnings {
				if !slices.ContainsFunc(c.says, func(part string) bool { return strings.Contains(warning, part) }) {
					t.Errorf("an unwanted warning: %s", warning)
				}
			}
		})
	}
}

// forCommand returns a report's notes or its warnings, with the options spelt as flags.
func forCommand(report Report, severity diagnostic.Severity) (sentences []string) {
	for _, d := range report.Diagnostics {
		if d.Severity == severity {
			sentences = append(sentences, d.Message().ForCommand())
		}
	}
	return sentences
}

func says(parts ...string) []string { return parts }

// tabs lets a test write a table with | for a tab and ¦ for a pipe.
func tabs(table string) string { return strings.NewReplacer("|", "\t", "¦", "|").Replace(table) }

func itemColumns(columns ...string) Options   { return Options{ItemFormat: Format{Columns: columns}} }
func itemsWhere(conditions ...string) Options { return Options{ItemFormat: Format{Where: conditions}} }
func edgesWhere(conditions ...string) Options { return Options{EdgeFormat: Format{Where: conditions}} }
