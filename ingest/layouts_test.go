package ingest

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/ingest/internal/syntax"
)

// instance is a random one, to be written in every layout.
type instance struct {
	vertices, items []string
	edges           [][2]int
	held            [][]string
}

var namings = []struct{ vertex, item func(int) string }{
	{func(i int) string { return fmt.Sprint(i) }, func(i int) string { return fmt.Sprint(i) }},
	{func(i int) string { return fmt.Sprint(i + 1) }, func(i int) string { return string(rune('A' + i)) }},
	{func(i int) string { return fmt.Sprint("v", i+1) }, func(i int) string { return fmt.Sprint("i", i+1) }},
	{wordName, func(i int) string { return []string{"rock", "C#", "NA", "jazz", "pop", "null"}[i] }},
	{func(i int) string { return "Ann " + wordName(i) }, func(i int) string { return []string{"Hip Hop", "R&B", "Música", "Jazz", "New Age", "Pop"}[i] }},
}

func wordName(i int) string {
	return []string{"Al", "Bo", "Cy", "Dé", "Ed", "Fa"}[i%6] + []string{"na", "ri", "ko", "lu", "me", "sa", "to"}[i/6]
}

func randomInstance(rng *rand.Rand, n int) instance {
	naming := namings[rng.IntN(len(namings))]
	var in instance
	for i := range 6 {
		in.items = append(in.items, naming.item(i))
	}
	for v := range n {
		in.vertices = append(in.vertices, naming.vertex(v))
		in.held = append(in.held, syntax.Filter(in.items, func(string) bool { return rng.IntN(5) < 2 }))
		for u := range v {
			if rng.IntN(n) < 4 {
				in.edges = append(in.edges, [2]int{u, v})
			}
		}
	}
	return in
}

// graph returns the instance less the vertices that a layout may leave out.
func (in instance) graph() *graph.Graph {
	var b graph.Builder
	for _, e := range in.edges {
		b.AddEdge(b.Vertex(in.vertices[e[0]]), b.Vertex(in.vertices[e[1]]))
	}
	for v, held := range in.held {
		for _, item := range held {
			b.AddItem(b.Vertex(in.vertices[v]), b.Item(item))
		}
	}
	return b.Build()
}

func (in instance) isBare(v int) bool {
	return len(in.held[v]) == 0 && !slices.ContainsFunc(in.edges, func(e [2]int) bool { return e[0] == v || e[1] == v })
}

// sheet is a header and rows. A header that begins with "?" may be left out.
type sheet struct {
	header string
	rows   [][]string
}

func (in instance) byEdge(header string, cells func(u, v string, i int) []string) sheet {
	s := sheet{header: header}
	for i, e := range in.edges {
		s.rows = append(s.rows, cells(in.vertices[e[0]], in.vertices[e[1]], i))
	}
	return s
}

func (in instance) byVertex(header string, cells func(v int) []string) sheet {
	s := sheet{header: header}
	for v, name := range in.vertices {
		if !in.isBare(v) {
			s.rows = append(s.rows, append([]string{name}, cells(v)...))
		}
	}
	return s
}

func (in instance) byHolding(header string, further func(i int) []string) sheet {
	s := sheet{header: header}
	for v, held := range in.held {
		for _, item := range held {
			s.rows = append(s.rows, append([]string{in.vertices[v], item}, further(len(s.rows))...))
		}
	}
	return s
}

func (in instance) neighbours(v int, bothWays bool) (names []string) {
	for _, e := range in.edges {
		if e[0] == v {
			names = append(names, in.vertices[e[1]])
		} else if e[1] == v && bothWays {
			names = append(names, in.vertices[e[0]])
		}
	}
	return names
}

func (in instance) edgeSheets() []sheet {
	return []sheet{
		in.byEdge("?source,target", func(u, v string, _ int) []string { return []string{u, v} }),
		in.byEdge("?gene1,gene2,score", func(u, v string, i int) []string { return []string{u, v, fmt.Sprint(i%3, ".5")} }),
		in.byEdge("?from,to,weight", func(u, v string, i int) []string { return []string{u, v, fmt.Sprint(i%3 + 1)} }),
		in.byEdge("Id,Type,Target,Source", func(u, v string, i int) []string { return []string{fmt.Sprint(i), "Undirected", v, u} }),
		in.byEdge(",node_a,node_b", func(u, v string, i int) []string { return []string{fmt.Sprint(i), u, v} }),
		in.byEdge("", func(u, v string, _ int) []string { return []string{u, "1", v} }),
		in.byEdge("?source,interaction,target", func(u, v string, i int) []string { return []string{u, []string{"binds", "pp"}[i%2], v} }),
		in.byVertex("?node,neighbours", func(v int) []string { return in.neighbours(v, true) }),
		in.byVertex("", func(v int) []string { return in.neighbours(v, false) }),
		in.byVertex("", func(v int) []string {
			names := in.neighbours(v, false)
			return append([]string{"pp"}[:min(1, len(names))], names...)
		}),
	}
}

func (in instance) itemSheets() []sheet {
	matrix := func(no, yes string) func(int) []string {
		return func(v int) (cells []string) {
			for _, item := range in.items {
				cells = append(cells, map[bool]string{false: no, true: yes}[slices.Contains(in.held[v], item)])
			}
			return cells
		}
	}
	joined := func(mark, empty string) func(int) []string {
		return func(v int) []string {
			if len(in.held[v]) == 0 {
				return []string{empty}
			}
			return []string{strings.Join(in.held[v], mark)}
		}
	}
	return []sheet{
		in.byVertex("?vertex,items", joined(",", "!")),
		in.byVertex("?id,tags", joined("; ", "")),
		in.byVertex("?name,genres", joined("|", "")),
		in.byVertex("?vertex,items", func(v int) []string { return in.held[v] }),
		in.byHolding("?user,item", func(int) []string { return nil }),
		in.byHolding("?userID,artistID,weight", func(i int) []string { return []string{fmt.Sprint(i%5 + 1)} }),
		in.byVertex("id,"+strings.Join(in.items, ","), matrix("0", "1")),
		in.byVertex(","+strings.Join(in.items, ","), matrix("FALSE", "TRUE")),
	}
}

func (in instance) json() string {
	object := map[string][]string{}
	for v, name := range in.vertices {
		if !in.isBare(v) {
			object[name] = in.held[v]
		}
	}
	text, _ := json.Marshal(object)
	return string(text)
}

// write saves a sheet in a random dialect.
func (s sheet) write(rng *rand.Rand) string {
	oneIn := func(n int) bool { return rng.IntN(n) == 0 }
	separator := []string{",", ";", "\t", " ", ", "}[rng.IntN(5)]
	quoteAll, trailing := oneIn(6), oneIn(6)
	var lines []string
	table := s.rows
	if s.header != "" && (s.header[0] != '?' || oneIn(2)) {
		table = append([][]string{strings.Split(strings.TrimPrefix(s.header, "?"), ",")}, table...)
		if oneIn(4) {
			lines = append(lines, "Survey of spring 2024", "")
		}
	}
	for _, cells := range table {
		cells = slices.Clone(cells)
		for i, cell := range cells {
			if quoteAll || strings.Contains(cell, separator[:1]) || (cell == "" && separator == " ") {
				cells[i] = `"` + cell + `"`
			}
		}
		if trailing {
			cells = append(cells, "")
		}
		if lines = append(lines, strings.Join(cells, separator)); oneIn(20) {
			lines = append(lines, []string{"", separator + separator, "# note"}[rng.IntN(3)])
		}
	}
	return strings.Join(lines, []string{"\n", "\r\n", "\r"}[rng.IntN(3)])
}

func TestEveryLayoutInEveryDialect(t *testing.T) {
	trials, refused := 2**shapeTrials, uint64(0)
	for seed := range trials {
		rng := rand.New(rand.NewPCG(seed, 1))
		in := randomInstance(rng, 8+rng.IntN(30))
		edgeSheets, itemSheets := in.edgeSheets(), in.itemSheets()
		edges, items := edgeSheets[rng.IntN(len(edgeSheets))].write(rng), in.json()
		if i := rng.IntN(len(itemSheets) + 1); i < len(itemSheets) {
			items = itemSheets[i].write(rng)
		}
		g, _, err := readText(edges, items, Options{})
		if err != nil {
			refused++
			t.Logf("seed %d: %v\n%.120q\n%.120q", seed, err, edges, items)
		} else if got, want := render(g), render(in.graph()); got != want {
			t.Errorf("seed %d misread\n%.120q\n%.120q\ngot  %.120s\nwant %.120s", seed, edges, items, got, want)
		}
	}
	if refused > trials/200 {
		t.Errorf("%d of %d ordinary pairs of files were refused", refused, trials)
	}
}
