package ingest

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/cooma/cooma/internal/diagnostic"
)

// population is a small instance that the tests below write in shapes that were once misread or refused.
// Its vertices count from 1.
type population struct {
	*rand.Rand
	size    int
	edges   [][2]int
	parents [][2]int // a tree: each vertex but the first, and an earlier one
	held    [][2]int // a vertex and a genre
}

var genres = []string{"jazz", "folk", "soul", "punk", "dub", "opera"}

func newPopulation(seed uint64, size int) *population {
	p := &population{Rand: rand.New(rand.NewPCG(seed, 31)), size: size}
	for v := 1; v <= size; v++ {
		for _, step := range p.Perm(size - v)[:min(2, size-v)] {
			p.edges = append(p.edges, [2]int{v, v + 1 + step})
		}
		for _, genre := range p.Perm(len(genres))[:1+p.IntN(3)] {
			p.held = append(p.held, [2]int{v, genre})
		}
		if v > 1 {
			p.parents = append(p.parents, [2]int{v, 1 + p.IntN(v-1)})
		}
	}
	return p
}

func personName(v int) string { return wordName(v%42) + strings.Repeat("n", v/42) }

func (p *population) holds(v, genre int) bool { return slices.Contains(p.held, [2]int{v, genre}) }

// rows writes a header, and a row for each pair. In the template, A and B are the pair as numbers, <A> and <B> as
// names, {A} and {B} as labels that two vertices may share, G is B as a genre, K the row's number and W a weight.
func (p *population) rows(header, template string, pairs [][2]int) string {
	label := func(v int) string { return personName(max(v, 3)) }
	lines := []string{header}
	for row, pair := range pairs {
		a, b := pair[0], pair[1]
		var own []string
		for genre, name := range genres {
			if p.holds(a, genre) {
				own = append(own, name)
			}
		}
		lines = append(lines, strings.NewReplacer(
			"<A>", personName(a), "<B>", personName(b), "{A}", label(a), "{B}", label(b), "A", fmt.Sprint(a),
			"B?", strings.TrimPrefix(fmt.Sprint(b), "0"), "B", fmt.Sprint(b), "G", genres[b%len(genres)],
			"L", strings.Join(own, ";"), "K", fmt.Sprint(row+1), "W", fmt.Sprint(1+p.IntN(9)),
		).Replace(template))
	}
	return strings.Join(lines, "\n") + "\n"
}

// nodes is rows for each vertex and its parent, which is 0 for the first. L lists its genres, and B? leaves a 0 out.
func (p *population) nodes(header, template string) string {
	return p.rows(header, template, append([][2]int{{1, 0}}, p.parents...))
}

// byGenre writes a row for each vertex, with a cell for each genre.
func (p *population) byGenre(header, gap string, cell func(v int, genre string) string) string {
	return header + "\n" + repeated(1, p.size, func(v int) string {
		row := personName(v)
		for genre, name := range genres {
			if row += ","; p.holds(v, genre) {
				row += cell(v, name)
			} else {
				row += gap
			}
		}
		return row
	})
}

func (p *population) members(genre int) (names []string) {
	for v := 1; v <= p.size; v++ {
		if p.holds(v, genre) {
			names = append(names, personName(v))
		}
	}
	return names
}

// setColumns writes a column for each genre.
func (p *population) setColumns(separator, padding string, top ...[]string) string {
	for depth := 0; ; depth++ {
		row := slices.Repeat([]string{padding}, len(genres))
		for genre := range genres {
			if members := p.members(genre); depth < len(members) {
				row[genre] = members[depth]
			}
		}
		if len(slices.Compact(slices.Clone(row))) == 1 && row[0] == padding {
			return repeated(0, len(top)-1, func(at int) string { return strings.Join(top[at], separator) })
		}
		top = append(top, row)
	}
}

// awkwardFiles is a pair of files, and a plain pair that says the same.
type awkwardFiles struct{ edges, items, plainEdges, plainItems string }

func (p *population) awkwardFiles() map[string]awkwardFiles {
	edges, items := p.rows("source,target", "A,B", p.edges), p.rows("vertex,item", "A,G", p.held)
	named, namedItems := p.rows("source,target", "<A>,<B>", p.edges), p.rows("vertex,item", "<A>,G", p.held)
	tree, numbered := p.rows("source,target", "A,B", p.parents), p.rows("vertex,item", "A,90B", p.held)
	graphML := `<graphml><key id="d" for="node" attr.name="name"/><graph>` +
		p.nodes("", `<node id="nA"><data key="d"><A></data></node>`) +
		p.rows("", `<edge source="nA" target="nB"/>`, p.edges) + `</graph></graphml>`
	all, locusTag := strings.Join(genres, ","), func(v int, genre string) string { return fmt.Sprintf("%s_%05d", genre, v) }
	return map[string]awkwardFiles{
		"ids and labels": {
			p.rows("Source,Target,Source Label,Target Label", "A,B,{A},{B}", p.edges), p.nodes("ID,Label,Tags", "A,{A},L"),
			edges, items,
		},
		"labels and ids": {
			p.rows("name1,name2,id1,id2", "{A},{B},A,B", p.edges), p.nodes("name,id,tags", "{A},A,L"), edges, items,
		},
		"a tree with weights": {p.rows("", "A B W", p.parents), items, tree, items},
		"a manager":           {edges, p.nodes("id,manager_id,skills", "A,B?,L"), edges, items},
		"a manager first":     {edges, p.nodes("skills,manager_id,id", "L,B?,A"), edges, items},
		"an id that counts": {
			p.rows("id,user_id,trusted_id", "K,A,B", p.edges[:p.size*2/3]), p.rows("id,user_id,film_id", "K,A,90B", p.held),
			p.rows("source,target", "A,B", p.edges[:p.size*2/3]), numbered,
		},
		"an id with a name": {
			p.rows("friendship_id,member_id,buddy_id", "K,A,B", p.edges[:p.size*2/3]), items,
			p.rows("source,target", "A,B", p.edges[:p.size*2/3]), items,
		},
		"typed headings": {
			p.rows(":START_ID(Person)|:END_ID(Person)", "A|B", p.edges), p.rows(":START_ID(Person)|:END_ID(Tag)", "A|90B", p.held),
			edges, numbered,
		},
		"a row index beside GraphML": {graphML, p.rows(",gene,term", "K,<A>,G", p.held), named, namedItems},
		"headings in groups": {
			p.rows(",,Look,,Notes\nVertex 1,Vertex 2,Colour,Width,Label", "<A>,<B>,,,", p.edges),
			p.nodes("Who,Who,Traits\nVertex,Label,Tags", "<A>,,L"), named, namedItems,
		},
		"two headers":    {p.rows("From,To\nGene A,Gene B", "<A>,<B>", p.edges), namedItems, named, namedItems},
		"GMX":            {named, p.setColumns("\t", "", genres, slices.Repeat([]string{"na"}, len(genres))), named, namedItems},
		"sets, from R":   {named, p.setColumns(",", "NA", []string{"Table S1"}, genres), named, namedItems},
		"locus tags":     {named, p.byGenre("Gene,"+all, "", locusTag), named, namedItems},
		"tags and stars": {named, p.byGenre("Family,"+all, "*", locusTag), named, namedItems},
		"GMT in one cell": {named, repeated(0, len(genres)-1, func(genre int) string {
			return genres[genre] + "\thttp://example.org\t" + strings.Join(p.members(genre), ",")
		}), named, namedItems},
	}
}

func TestAwkwardFilesGiveTheGraphOfPlainOnes(t *testing.T) {
	for seed, size := range []int{24, 60, 300} {
		for name, c := range newPopulation(uint64(seed), size).awkwardFiles() {
			want, _, err := readText(c.plainEdges, c.plainItems, Options{})
			if err != nil {
				t.Fatal(err)
			}
			if g, report, err := readText(c.edges, c.items, Options{}); err != nil || render(g) != render(want) {
				t.Errorf("%s, of %d vertices, is %s", name, size, refusedOrMisread(err))
			} else if report.Warnings != nil {
				t.Errorf("%s, of %d vertices: %q", name, size, report.Warnings)
			}
		}
	}
}

func TestMergedNamesAndUselessReadingsAreTold(t *testing.T) {
	p := newPopulation(1, 40)
	named := p.rows("source,target", "<A>,<B>", p.edges)
	for name, c := range map[string]struct{ edges, items, says, never string }{
		"repeated headings": {letterEdges, "id,t1,t1,t2\na,1,0,0\nb,0,1,1\nc,0,0,1\n", `such as "t1", are merged`, ""},
		"namesakes": {
			p.rows("source,target", "{A},{B}", p.edges), p.nodes("id,name,tags", "pA,{A},L"), "have several ids", "",
		},
		"no shared item": {named, p.nodes("", "<A> xA yA") + "last z\n", "no two vertices share an item", "warning"},
		"descriptions": {
			named, p.rows("set_name,set_description,gene_symbol,gene_description", "G,about K,<A>,", p.held),
			"gene_symbol,set_name", "symbol,set_description",
		},
		"a row index": {p.rows("source,target", "nA,nB", p.edges), p.rows(",who,what", "K,<A>,G", p.held), "none of its", "strip"},
	} {
		_, report, err := readText(c.edges, c.items, Options{})
		said := fmt.Sprint("warning: ", forCommand(report, diagnostic.Warning))
		if err != nil {
			said = diagnostic.Of(err).Message().ForCommand()
		}
		if !strings.Contains(said, c.says) || c.never != "" && strings.Contains(said, c.never) {
			t.Errorf("%s: %s", name, said)
		}
	}
}

func TestEveryTableKeepsItsDirection(t *testing.T) {
	for name, edges := range map[string]string{
		"labelled":            "1\t0\t2\n2\t0\t1\n3\t0\t2\n",
		"SIF":                 "1 pp 2\n2 pp 1\n3 pp 2\n",
		"lists in a cell":     "node,neighbours\n1,[2]\n2,[1]\n3,[2]\n",
		"a row id, backwards": "id,to,from\n7,2,1\n8,1,2\n9,2,3\n",
		"a matrix of weights": ",1,2,3\n1,0,0.5,0\n2,2,0,0\n3,0,7,0\n",
		"columns reordered":   ",3,1,2\n1,0,0,1\n2,0,1,0\n3,0,0,1\n",
	} {
		for want, opts := range map[string]Options{"1>2 2>1 3>2": {Directed: true}, "1>2 2>1": {Mutual: true}} {
			if g, _, err := readText(edges, directionItems, opts); err != nil {
				t.Errorf("%s: %v", name, err)
			} else if renderArcs(g) != want {
				t.Errorf("%s: got %s, want %s", name, renderArcs(g), want)
			}
		}
	}
}

func TestAliasesInAWideTable(t *testing.T) {
	// Forty columns each name one vertex of the edges, and only the last names them all.
	filler := strings.Repeat("a,", 40)
	aliases := strings.Repeat("other,", 40) + "symbol,id\n" + filler + "A,a\n" + filler + "B|B2,b\n" + filler + "C,c\n"
	runTrials(t, map[string]trial{"wide": {
		edges: letterEdges, items: "vertex,item\nA,x\nB,x\nB2,y\nC,y\n", more: map[string]string{"aliases": aliases},
		opts: Options{Aliases: "aliases"}, want: letters, says: says(`"B", "B2" become "b"`),
	}})
}
