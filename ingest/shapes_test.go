package ingest

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/cooma/cooma/ingest/internal/syntax"
	"github.com/cooma/cooma/internal/diagnostic"
)

var shapeTrials = flag.Uint64("shapes", 600, "scales the number of files that the seeded tests of shapes write")

// field is a column of a table that a program exports.
type field struct {
	heading string
	cell    func(row int) string
}

// shaper writes an instance as databases and data frames do.
type shaper struct {
	*rand.Rand
	instance
}

func pick[T any](rng *rand.Rand, choices ...T) T { return choices[rng.IntN(len(choices))] }

// table puts the fields that matter among others, in any order. Without a header, numbers keep their customary places.
func (s shaper) table(rows int, numbered bool, fields ...field) string {
	headed, order := s.IntN(4) > 0, s.Perm(rows)
	if s.IntN(2) == 0 {
		slices.Sort(order)
	}
	extras := []field{
		{"created_at", func(int) string { return fmt.Sprintf("2023-%02d-%02d 10:00:00", 1+s.IntN(12), 1+s.IntN(28)) }},
		{pick(s.Rand, "score", "conf"), func(int) string { return fmt.Sprintf("%.3f", 0.01+s.Float64()) }},
		{pick(s.Rand, "weight", "stars"), func(int) string { return strconv.Itoa(1 + s.IntN(3)) }},
		{"year", func(int) string { return strconv.Itoa(1990 + s.IntN(30)) }},
		{"status", func(int) string { return "active" }},
	}
	fields = append(fields, syntax.Filter(extras, func(field) bool { return s.IntN(4) == 0 && (headed || !numbered) })...)
	if headed && s.IntN(2) == 0 {
		s.Shuffle(len(fields), func(i, j int) { fields[i], fields[j] = fields[j], fields[i] })
	}
	if next := s.IntN(2) - 1; s.IntN(2) == 0 && (headed || !numbered) {
		fields = slices.Insert(fields, 0, field{pick(s.Rand, "id", "", "index", "row_id", "rec"), func(int) string { next++; return strconv.Itoa(next) }})
	}
	separator := pick(s.Rand, ",", ",", "\t", ";", "|")
	var out strings.Builder
	write := func(cell func(field) string) {
		var cells []string
		for _, f := range fields {
			if cells = append(cells, cell(f)); strings.ContainsAny(cells[len(cells)-1], separator+`"`) {
				cells[len(cells)-1] = `"` + strings.ReplaceAll(cells[len(cells)-1], `"`, `""`) + `"`
			}
		}
		out.WriteString(strings.Join(cells, separator) + "\n")
	}
	if headed {
		write(func(f field) string { return f.heading })
	}
	for _, row := range order {
		write(func(f field) string { return f.cell(row) })
	}
	return out.String()
}

func (s shaper) edgeFile() string {
	headings := pick(s.Rand, [2]string{"source", "target"}, [2]string{"user_id", "friend_id"}, [2]string{"citing", "cited"}, [2]string{"a", "b"}, [2]string{"emp", "boss"})
	end := func(i int) field {
		return field{headings[i], func(row int) string { return s.vertices[s.edges[row][i]] }}
	}
	return s.table(len(s.edges), syntax.IsInteger(s.vertices[0]), end(0), end(1))
}

// listSyntaxes are an opening, a separator, a closing, and the form of an item.
var listSyntaxes = [][4]string{
	{"", ";", "", "%s"}, {"", "|", "", "%s"}, {"", ",", "", "%s"}, {"[", ", ", "]", "'%s'"}, {"[", ",", "]", `"%s"`}, {"[", " ", "]", "'%s'"},
	{"{", ",", "}", `"%s"`}, {"c(", ", ", ")", `"%s"`}, {"frozenset({", ", ", "})", "'%s'"}, {"[", ", ", "]", "np.str_('%s')"}, {"array([", ", ", "], dtype=object)", "'%s'"},
}

func (s shaper) itemFile() string {
	var holders, cells []string
	vertex, item := pick(s.Rand, "vertex", "user_id", "emp"), pick(s.Rand, "item", "tag_id", "craft")
	list, listed := pick(s.Rand, listSyntaxes...), s.IntN(2) == 0
	for v, held := range s.held {
		if listed && !s.isBare(v) {
			var written []string
			for _, name := range held {
				written = append(written, fmt.Sprintf(list[3], name))
			}
			held, item = []string{list[0] + strings.Join(written, list[1]) + list[2]}, pick(s.Rand, "items", "tags", "crafts")
		}
		holders, cells = append(holders, slices.Repeat(s.vertices[v:v+1], len(held))...), append(cells, held...)
	}
	return s.table(len(cells), syntax.IsInteger(s.vertices[0]), field{vertex, func(row int) string { return holders[row] }}, field{item, func(row int) string { return cells[row] }})
}

// advised returns the options under each remedy of a refusal. Suggestions with only a space between are one remedy.
func advised(opts Options, refusal error) (remedies []Options) {
	continues := false
	for _, part := range diagnostic.Of(refusal).Text {
		if part.Values == nil {
			continues = continues && part.Words == " "
			continue
		}
		if !continues {
			remedies, continues = append(remedies, opts), true
		}
		o := &remedies[len(remedies)-1]
		role, name, _ := strings.Cut(string(part.Option), "-")
		switch f := map[string]*Format{"edges": &o.EdgeFormat, "items": &o.ItemFormat}[role]; {
		case name == "columns" && f != nil:
			f.Columns = part.Values
		case name == "layout":
			f.Layout = Layout(part.Values[0])
		case name == "header":
			f.Header = Header(part.Values[0])
		case role == "list":
			o.ListSeparator = part.Values[0]
		}
	}
	return remedies
}

// leadsTo reports whether one of a refusal's remedies gives the instance, within so many further refusals.
func leadsTo(want, edges, items string, opts Options, refusal error, further int) bool {
	return slices.ContainsFunc(advised(opts, refusal), func(o Options) bool {
		g, _, err := readText(edges, items, o)
		if err != nil {
			return further > 0 && leadsTo(want, edges, items, o, err, further-1)
		}
		return render(g) == want
	})
}

func TestExportedTablesGiveTheirGraphOrARemedy(t *testing.T) {
	refused := uint64(0)
	for seed := range *shapeTrials {
		rng := rand.New(rand.NewPCG(seed, 2))
		s := shaper{rng, randomInstance(rng, 16+rng.IntN(26))}
		edges, items, want := s.edgeFile(), s.itemFile(), render(s.graph())
		g, report, err := readText(edges, items, Options{})
		if err != nil {
			refused++
			t.Logf("seed %d: %v\n%.120q\n%.120q", seed, err, edges, items)
		}
		if err != nil && !leadsTo(want, edges, items, Options{}, err, 2) {
			t.Errorf("seed %d: no remedy gives the graph: %v\n%.120q\n%.120q", seed, err, edges, items)
		} else if err == nil && render(g) != want {
			t.Errorf("seed %d misread, by columns %v and %v, warning %q\n%.120q\n%.120q", seed, report.Edges.Columns, report.Items.Columns, report.Warnings, edges, items)
		}
	}
	if refused > *shapeTrials/8 {
		t.Errorf("%d of %d pairs of files were refused", refused, *shapeTrials)
	}
}
