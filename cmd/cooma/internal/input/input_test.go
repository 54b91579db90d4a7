package input

import (
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/cobra"

	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/ingest"
	"github.com/cooma/cooma/internal/diagnostic"
)

func runInputCommand(args ...string) (ingest.Options, string, error) {
	var opts ingest.Options
	var out strings.Builder
	cmd := &cobra.Command{Use: "read", Run: func(*cobra.Command, []string) {}}
	AddFlags(cmd, &opts)
	cmd.SetArgs(args)
	cmd.SetOut(&out)
	cmd.SetErr(&out)
	err := cmd.Execute()
	return opts, out.String(), err
}

func TestInputFlagsFillOptions(t *testing.T) {
	got, _, err := runInputCommand(strings.Fields(`--edges e --items i --edges-layout sif --edges-header no --edges-skip 2
		--items-columns 2,tag --items-separator tab --items-encoding gbk --list-separator none --attribute tags`)...)
	want := ingest.Options{
		Edges: "e", Items: "i", ListSeparator: "none", Attribute: "tags",
		EdgeFormat: ingest.Format{Layout: ingest.SIF, Header: ingest.NoHeader, Skip: 2},
		ItemFormat: ingest.Format{Columns: []string{"2", "tag"}, Separator: "tab", Encoding: "gbk"},
	}
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, %v", got, err)
	}
	if _, _, err := runInputCommand("--items", "i"); err == nil {
		t.Error("--edges is not required")
	}
	if got, _, err := runInputCommand("--from", "s", "--mutual"); err != nil || got.From != "s" || !got.Mutual {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestInputFlagsComplete(t *testing.T) {
	_, out, err := runInputCommand(cobra.ShellCompRequestCmd, "--edges-layout", "")
	if err != nil || !strings.Contains(out, "adjacency\n") {
		t.Errorf("got %q, %v", out, err)
	}
}

func TestInputReportEscapesNames(t *testing.T) {
	var b graph.Builder
	b.AddEdge(b.Vertex("a"), b.Vertex("b"))
	var out strings.Builder
	cmd := new(cobra.Command)
	cmd.SetErr(&out)
	printReport(cmd, b.Build(), ingest.Report{
		Edges: ingest.FileReport{
			Name: "e.gz", Layout: ingest.Pairs, Compression: "gzip", Encoding: "utf-8", Separator: "comma",
			Header: []string{"from", "to", "\x1b[2J"}, Columns: []int{1, 2},
		},
		Items: ingest.FileReport{Name: "i", Layout: ingest.JSON, Encoding: "utf-16le"},
		Glimpse: ingest.Glimpse{
			Edge: []string{"a", "\u202eb"}, Vertex: "a", VertexItems: []string{"\n"}, NumVertexItems: 7,
			Commonest: []ingest.HeldItem{{Item: `\N`, Holders: 4}, {Item: "x", Holders: 1}}, Linked: 3, LinkedWithItems: 2,
		},
		Loops:       2,
		OnlyInEdges: 1,
		Diagnostics: []*ingest.Diagnostic{
			diagnostic.Warningf("doubt", "take care"),
			diagnostic.Notef("choice", "see %s", diagnostic.Option("items-above").With(3)).At("i", 0),
		},
	}, false)
	const want = `edges: "e.gz": layout pairs, gzip, comma-separated, header ["from" "to" "\x1b[2J"], columns 1 and 2
items: "i": layout json, utf-16le
read: 2 vertices, 1 edge, 0 items
an edge: "a" - "\u202eb"
a vertex: "a" holds 7 items ("\n", …)
commonest items: "\\N" (4), "x" (1)
with an item: 2 of the 3 vertices that have an edge (66%)
folded: 2 loops
unmatched but kept: 1 vertex only in the edge file
note: i: see --items-above 3
warning: take care
`
	if out.String() != want {
		t.Errorf("got\n%s", out.String())
	}
}

func TestInputArgumentsRepeatTheInput(t *testing.T) {
	cmd := &cobra.Command{}
	AddFlags(cmd, new(ingest.Options))
	cmd.Flags().Int("min-size", 1, "")
	if err := cmd.ParseFlags([]string{"--min-size=2", "--items-columns", `id,"a,b"`, "--items=-", "--edges-skip=1", "--edges", "e.csv"}); err != nil {
		t.Fatal(err)
	}
	here, err := os.Getwd()
	want := []string{"--edges", filepath.Join(here, "e.csv"), "--items", "-", "--edges-skip", "1", "--items-columns", `id,"a,b"`}
	if got := Arguments(cmd); err != nil || !slices.Equal(got, want) {
		t.Errorf("got %q, %v", got, err)
	}
}
