package ingest

import (
	"slices"
	"strings"
	"testing"

	"github.com/cooma/cooma/graph"
)

// renderArcs writes the successors of each vertex as "1>2 2>1".
func renderArcs(g *graph.Graph) string {
	var arcs []string
	for v := range uint32(g.NumVertices()) {
		for _, u := range g.Successors(v) {
			arcs = append(arcs, g.VertexName(v)+">"+g.VertexName(u))
		}
	}
	return strings.Join(arcs, " ")
}

func countCode(report Report, code string) int {
	return len(slices.DeleteFunc(slices.Clone(report.Diagnostics), func(d *Diagnostic) bool { return d.Code != code }))
}

const directionItems = "vertex,item\n1,x\n2,x\n3,x\n"

// expectDirections reads the arcs 1>2, 2>1 and 3>2 under each choice of options.
func expectDirections(t *testing.T, read func(Options) (*graph.Graph, Report, error)) {
	t.Helper()
	for _, c := range []struct {
		opts  Options
		want  string
		notes int
	}{
		{Options{}, "1>2 2>1 2>3 3>2", 1},
		{Options{Directed: true}, "1>2 2>1 3>2", 0},
		{Options{Mutual: true}, "1>2 2>1", 0},
		{Options{Directed: true, Mutual: true, DropIsolated: true}, "1>2 2>1", 0},
	} {
		g, report, err := read(c.opts)
		if err != nil {
			t.Fatal(err)
		}
		if renderArcs(g) != c.want || g.Directed() != c.opts.Directed ||
			countCode(report, "direction-dropped") != c.notes {
			t.Errorf("with %+v: got %s, and the notes %q", c.opts, renderArcs(g), report.Notes)
		}
		if c.opts.Mutual && report.Removed[0] != (Removal{"--mutual", "edge", 1}) {
			t.Errorf("removed: %v", report.Removed)
		}
	}
}

func TestEverySourceKeepsItsDirection(t *testing.T) {
	const xmlEdges = `<edge source="1" target="2"/><edge source="2" target="1"/><edge source="3" target="2"/>`
	for name, edges := range map[string]string{
		"table":           "source,target\n1,2\n2,1\n3,2\n",
		"target first":    "target,source\n2,1\n1,2\n2,3\n",
		"adjacency lists": "1: 2\n2: 1\n3: 2\n",
		"matrix":          ",1,2,3\n1,0,1,0\n2,1,0,0\n3,0,1,0\n",
		"Matrix Market":   "%%MatrixMarket matrix coordinate pattern general\n3 3 3\n1 2\n2 1\n3 2\n",
		"dump":            "cooma_source,cooma_target\n1,2\n2,1\n3,2\n",
		"GraphML":         `<graphml><graph edgedefault="directed">` + xmlEdges + `</graph></graphml>`,
		"mixed GraphML": `<graphml><graph edgedefault="undirected"><edge source="1" target="2"/>` +
			`<edge source="3" target="2" directed="true"/></graph></graphml>`,
		"GEXF": `<gexf><graph defaultedgetype="directed"><edges>` + xmlEdges + `</edges></graph></gexf>`,
		"mixed GEXF": `<gexf><graph defaultedgetype="directed"><edges><edge source="1" target="2" type="mutual"/>` +
			`<edge source="3" target="2"/></edges></graph></gexf>`,
		"GML": "graph [ directed 1 edge [ source 1 target 2 ] edge [ source 2 target 1 ] " +
			"edge [ source 3 target 2 ] ]",
		"node-link": `{"links": [{"source": 1, "target": 2}, {"source": 2, "target": 1}, {"source": 3, "target": 2}], ` +
			`"directed": true}`,
		"JSON pairs": `[[1, 2], [2, 1], [3, 2]]`,
		"JSON lists": `{"1": [2], "2": [1], "3": [2]}`,
	} {
		t.Run(name, func(t *testing.T) {
			expectDirections(t, func(opts Options) (*graph.Graph, Report, error) {
				return readText(edges, directionItems, opts)
			})
		})
	}
}

func TestUndirectedSourcesAreMutualAndNeverDirected(t *testing.T) {
	const xmlEdges = `<edge source="1" target="2"/><edge source="2" target="1"/><edge source="3" target="2"/>`
	for name, edges := range map[string]string{
		"SNAP":          "# Undirected graph: x.txt\n1 2\n2 1\n3 2\n",
		"KONECT":        "% sym unweighted\n1 2\n3 2\n",
		"Cytoscape":     "source,target,directed\n1,2,false\n3,2,false\n",
		"Gephi":         "Source,Target,Type\n1,2,Undirected\n3,2,Undirected\n",
		"Matrix Market": "%%MatrixMarket matrix coordinate pattern symmetric\n3 3 2\n2 1\n3 2\n",
		"dump":          "cooma_vertex,cooma_neighbour\n1,2\n2,3\n",
		"GraphML":       `<graphml><graph edgedefault="undirected">` + xmlEdges + `</graph></graphml>`,
		"GEXF":          `<gexf><graph><edges>` + xmlEdges + `</edges></graph></gexf>`,
		"GML":           "graph [ edge [ source 1 target 2 ] edge [ source 3 target 2 ] ]",
		"node-link":     `{"directed": false, "links": [[1, 2], [3, 2]]}`,
		"GFA":           "H\tVN:Z:1.0\nS\t1\t*\nS\t2\t*\nS\t3\t*\nL\t1\t+\t2\t+\t0M\nL\t3\t+\t2\t-\t0M\n",
	} {
		t.Run(name, func(t *testing.T) {
			for _, opts := range []Options{{}, {Mutual: true}} {
				g, report, err := readText(edges, directionItems, opts)
				if err != nil || renderArcs(g) != "1>2 2>1 2>3 3>2" || len(report.Notes) > 0 {
					t.Errorf("with %+v: got %+v, %v", opts, report, err)
				}
			}
			_, _, err := readText(edges, directionItems, Options{Directed: true})
			expectError(t, err, "edges: it declares its edges undirected", "--connected strong")
		})
	}
}

func TestDirectionIsNotedOnlyWhereItShows(t *testing.T) {
	for edges, want := range map[string]int{
		"1 2\n2 3\n":                          0,
		"1 2\n1 2\n2 3\n":                     0,
		"1 2\n2 1\n2 3\n3 2\n":                0,
		"# Directed graph: x.txt\n1 2\n2 3\n": 1,
	} {
		_, report, err := readText(edges, directionItems, Options{})
		if err != nil || countCode(report, "direction-dropped") != want {
			t.Errorf("%q: got %q, %v", edges, report.Notes, err)
		}
	}
}

func TestATableCannotMixDirections(t *testing.T) {
	const edges = "Source,Target,Type,Weight\n1,2,Undirected,1\n3,2,Directed,1\n"
	where := func(condition string) Format { return Format{Where: []string{condition}} }
	runTrials(t, map[string]trial{
		"plain": {
			edges: edges, items: directionItems, want: "1-2 2-3 / 1:x 2:x 3:x", says: says("direction was dropped"),
		},
		"mutual": {edges: edges, items: directionItems, opts: Options{Mutual: true}, says: says("--edges-where")},
		"under another condition": {
			edges: edges, items: directionItems, opts: Options{Directed: true, EdgeFormat: where("Weight>0")},
			says: says("choose one kind"),
		},
		"the directed rows": {
			edges: edges, items: directionItems, opts: Options{Directed: true, EdgeFormat: where("Type=Directed")},
			want: "2-3 / 1:x 2:x 3:x",
		},
		"the other rows": {
			edges: edges, items: directionItems, opts: Options{Mutual: true, EdgeFormat: where("Type=Undirected")},
			want: "1-2 / 1:x 2:x 3:x",
		},
		"types of another kind": {
			edges: "source,target,type\n1,2,1\n3,2,0\n", items: directionItems, opts: Options{Directed: true},
			want: "1-2 2-3 / 1:x 2:x 3:x", says: says("a 0 in it"),
		},
	})
}
