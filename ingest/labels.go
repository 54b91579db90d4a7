package ingest

import (
	"cmp"
	"context"
	"fmt"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/dustin/go-humanize/english"

	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/ingest/internal/columns"
	"github.com/cooma/cooma/ingest/internal/syntax"
	"github.com/cooma/cooma/ingest/internal/table"
	"github.com/cooma/cooma/ingest/internal/text"
	"github.com/cooma/cooma/internal/diagnostic"
)

// ReadVertexLabels reads a table of names and labels, as cooma label does. It returns a label, or "", for each vertex
// by its number. Give it the graph of a store, and the labels to that store's SetLabels.
//
// The columns are found by the graph's names and by the headings, unless Format.Columns gives the two. An ontology in
// OBO, a GAF and STRING's protein.info are read too. Of the options, Headings, Known and Joined are not used.
// The diagnostics say what was read and what is doubtful. It is an [*Error] if no row labels anything.
func ReadVertexLabels(ctx context.Context, opts TableOptions, g *graph.Graph) ([]string, []*Diagnostic, error) {
	return readLabels(ctx, opts, nameList{"vertex", "vertices", g.NumVertices(), g.VertexName, g.Vertex})
}

// ReadItemLabels is [ReadVertexLabels] for the items.
func ReadItemLabels(ctx context.Context, opts TableOptions, g *graph.Graph) ([]string, []*Diagnostic, error) {
	return readLabels(ctx, opts, nameList{"item", "items", g.NumItems(), g.ItemName, g.Item})
}

// nameList is the vertices or the items of a graph.
type nameList struct {
	one, many string // nouns
	count     int
	name      func(number uint32) string
	number    func(name string) (uint32, bool)
}

// labelReader reads one table. If its top leaves the columns in doubt, each way is read, and the whole file decides.
type labelReader struct {
	nameList
	prefix string // that the graph's names have, such as "9606." or "uniprotkb:"
	top    *columns.Table
	ways   []*labelling
}

// labelling is what one choice of columns gives.
type labelling struct {
	columns.LabelColumns
	labels               []string // nil until a name matches
	labelled             int
	next                 uint32 // tables are mostly in order, which spares a search
	unmatched, conflicts rowExamples
}

func readLabels(ctx context.Context, opts TableOptions, names nameList) ([]string, []*Diagnostic, error) {
	r := &labelReader{nameList: names}
	if names.count > 0 {
		r.prefix = prefixOf(names.name(uint32(names.count / 2)))
	}
	opts.Flag, opts.verbatim = cmp.Or(opts.Flag, names.many), opts.Format.Columns != nil
	opts.Headings = append([]string{"id"}, columns.LabelHeadings...)
	opts.Known = func(name string) bool { _, ok := r.find(name); return ok }
	if n := len(opts.Format.Columns); n != 0 && n != 2 {
		return nil, nil, asError(invalidf("%s takes two columns, NAME,LABEL, and was given %d",
			opts.role().Of("columns"), n))
	}
	var best *labelling
	warnings, err := readPlain(ctx, opts, func(t *table.Plain) error {
		if err := r.chooseColumns(t); err != nil {
			return err
		}
		if err := t.Each(r.add); err != nil {
			return err
		}
		best = columns.Best(r.ways, func(way *labelling) float64 { return float64(way.labelled) })
		return r.refuseIfEmpty(best)
	})
	if err != nil {
		return nil, nil, err
	}
	return best.labels, append(r.describe(best), warnings...), nil
}

func prefixOf(name string) string {
	if rest, found := syntax.CutTaxon(name); found {
		return strings.TrimSuffix(name, rest)
	}
	return name[:strings.IndexByte(name, ':')+1]
}

// find looks a name up as it is, and then with the taxon of a STRING id taken off, or with the graph's prefix put on.
func (r *labelReader) find(name string) (number uint32, ok bool) {
	if number, ok = r.number(name); ok {
		return number, true
	}
	name = text.Clean(name)
	if number, ok = r.number(name); ok || syntax.IsNumber(name) {
		return number, ok
	}
	if rest, found := syntax.CutTaxon(name); found {
		return r.number(rest)
	}
	return r.number(r.prefix + name)
}

func (r *labelReader) chooseColumns(t *table.Plain) (err error) {
	r.top = t.Columns()
	var ways []columns.LabelColumns
	switch {
	case len(r.top.Rows) == 0:
		return text.Errorf(0, "no-rows", "it has no rows; give a table of a name and a label in each")
	case t.Chosen != nil:
		ways = []columns.LabelColumns{{Names: t.Chosen[0], Labels: t.Chosen[1]}}
	case len(r.top.All) == 1:
		return text.Errorf(0, "one-column", "it has one column, and needs one of names and one of labels; "+
			"if it has both, set %s", t.Role.Of("separator"))
	default:
		ways, err = r.top.Labels()
	}
	for _, way := range ways {
		r.ways = append(r.ways, &labelling{LabelColumns: way})
	}
	return err
}

func (r *labelReader) add(row columns.Row) error {
	for _, way := range r.ways {
		name, label := row.Cell(way.Names), text.Clean(row.Cell(way.Labels))
		if way.FirstOfList {
			name, _, _ = strings.Cut(name, "|")
		}
		number, ok := way.next, int(way.next) < r.count && r.name(way.next) == name
		if !ok {
			number, ok = r.find(name)
		}
		if ok && way.labels == nil {
			way.labels = make([]string, r.count)
		}
		switch way.next = number + 1; {
		case !ok:
			way.unmatched.add(name, row.Number)
		case label == "" || label == way.labels[number]:
		case way.labels[number] != "":
			way.conflicts.add(name, row.Number)
		default:
			way.labels[number] = strings.Clone(label)
			way.labelled++
		}
	}
	return nil
}

func (r *labelReader) columnsOption() diagnostic.Text {
	return r.top.Role.Of("columns").With("NAME", "LABEL")
}

func (r *labelReader) refuseIfEmpty(best *labelling) error {
	remedy := diagnostic.Textf("choose the columns with %s", r.columnsOption())
	if best.Serves != "" {
		remedy = diagnostic.Textf("%s, or else %s", best.Serves, remedy)
	}
	switch {
	case best.labels == nil:
		var first []string
		for number := range uint32(min(r.count, mostExamples)) {
			first = append(first, r.name(number))
		}
		return text.Errorf(0, "no-labels",
			"no row labels any %s: column %s has %s, and the store's names look like %s; %s",
			r.one, r.top.Title(best.Names), best.unmatched, text.Examples(first), remedy)
	case best.labelled == 0:
		return text.Errorf(0, "no-labels", "column %s holds no label; %s", r.top.Title(best.Labels), remedy)
	}
	return nil
}

// describe says what was read, and then what is doubtful.
func (r *labelReader) describe(best *labelling) []*Diagnostic {
	told := []*Diagnostic{diagnostic.Notef("labelled",
		"Labelled %s of %s %s, with names from column %s and labels from column %s.",
		humanize.Comma(int64(best.labelled)), humanize.Comma(int64(r.count)), r.many,
		r.top.Title(best.Names), r.top.Title(best.Labels))}
	warn := func(code, format string, args ...any) {
		told = append(told, diagnostic.Warningf(code, format, args...))
	}
	for _, other := range r.ways {
		if best.Serves == "" && other != best && other.labelled >= best.labelled && other.Names != best.Labels {
			warn("name-column-doubtful", "column %s holds the store's names as well; %s chooses it",
				r.top.Title(other.Names), r.columnsOption())
		}
	}
	if best.Guessed {
		warn("label-column-doubtful", "no heading says which column holds the labels; %s chooses another",
			r.columnsOption())
	}
	// A row that matches nothing may be a misspelling only while some name lacks its label.
	if n := best.unmatched.count; n > 0 && best.labelled < r.count && best.Serves == "" {
		warn("unmatched-labels", "%s matched no %s: %s", english.Plural(n, "row", "rows"), r.one, best.unmatched)
	}
	if n := best.conflicts.count; n > 0 {
		warn("second-labels", "%s gave a second label, and the first was kept: %s", english.Plural(n, "row", "rows"),
			best.conflicts)
	}
	return told
}

const mostExamples = 3

// rowExamples counts rows of some kind, and remembers the first few.
type rowExamples struct {
	count int
	first []string
}

func (e *rowExamples) add(name string, line int) {
	if e.count++; e.count <= mostExamples {
		e.first = append(e.first, fmt.Sprintf("%s (line %d)", text.Excerpt(name), line))
	}
}

func (e rowExamples) String() string {
	if e.count > mostExamples {
		return strings.Join(e.first, ", ") + " and more"
	}
	return strings.Join(e.first, ", ")
}
