package report

import (
	"io"
	"iter"
	"slices"
	"strings"

	"github.com/cooma/cooma/graph"
	"github.com/cooma/cooma/internal/connector"
	"github.com/cooma/cooma/internal/drawing"
	"github.com/cooma/cooma/internal/sorted"
	"github.com/cooma/cooma/kv"
)

// Changes reports the rows of [kv.Diff] or [kv.DiffAll]. It draws what each group
// gained and lost, and only counts those that kept their vertices.
func Changes(w io.Writer, older, newer Store, changes iter.Seq2[kv.Change, error], opts Options) (Outcome, error) {
	return write(w, newer, opts, func(d *document) error { return d.addChanges(older, changes) })
}

func (d *document) addChanges(older Store, changes iter.Seq2[kv.Change, error]) error {
	view, err := older.View()
	if err != nil {
		return err
	}
	defer view.Close()
	d.Title, d.otherVertices, d.otherItems = "What changed", &view.Vertices, &view.Items
	c := comparison{Source{view, older.Info(), view.Holders, &d.View.Vertices, &d.View.Items}, d.Source}
	kinds := map[kv.ChangeKind]int{}
	for change, err := range changes {
		if err != nil {
			return err
		}
		if kinds[change.Kind]++; change.Kind == kv.Same {
			continue
		}
		d.Scored, d.Outcome.More = change.Holders > 0, len(d.Sections) == rowLimit(d.Limit)
		if d.Outcome.Total++; !d.Outcome.More {
			d.Sections = append(d.Sections, c.section(change, len(d.Sections)+1))
		} else if !d.Scored {
			d.Outcome.Total, kinds = 0, nil // these are the rows of DiffAll, which may be millions
			break
		}
	}
	d.describeComparison(c.before.Info, kinds)
	return view.Err()
}

func (d *document) describeComparison(before kv.Info, kinds map[kv.ChangeKind]int) {
	d.Changes, d.Notices, d.Empty = true, nil, "No group gained or lost a vertex."
	if len(kinds) == 0 {
		d.Empty = "The comparison gave no rows."
	}
	d.Digests = nil
	for _, side := range []struct {
		name string
		info kv.Info
	}{{"old", before}, {"new", d.Info}} {
		title := "The SHA-256 of the " + side.name + " instance"
		d.Digests = append(d.Digests, Step{Title: title, Command: side.info.Instance})
		for _, caveat := range Caveats(side.info) {
			d.Notices = append(d.Notices, "The "+side.name+" store "+caveat+".")
		}
	}
	if was, is := thresholds(before), thresholds(d.Info); was != is {
		d.Warnings = []string{"The stores were mined for different connectors, which alone can explain a change. " +
			"Old: " + was + ". New: " + is + "."}
	} else if !before.Complete || !d.Info.Complete {
		d.Warnings = []string{"A store is unfinished, which alone can explain a change."}
	}
	d.Lead = []string{"A group is new or gone if the other store has no counterpart of it. " +
		"It grew, shrank or shifted if it gained vertices, lost some, or both. " +
		"The figures at the top are the new store’s."}
	var counts []string
	for _, kind := range []kv.ChangeKind{kv.Same, kv.Grew, kv.Shrank, kv.Shifted, kv.New, kv.Gone} {
		if kinds[kind] > 0 {
			counts = append(counts, grouped(kinds[kind])+" "+string(kind))
		}
	}
	if counts != nil {
		d.Lead = append(d.Lead, "Groups: "+strings.Join(counts, ", ")+".")
	}
	if kinds[kv.Same] > 0 {
		d.Lead[1] += " Those with the same vertices as before are not drawn, though their items may differ."
	}
}

func thresholds(info kv.Info) string {
	parts := []string{
		"at least " + Counted(info.MinSize, "vertex", "vertices"), Counted(info.MinItems, "item", "items"),
	}
	if info.Connected != "" {
		parts = append(parts, "the rule "+info.Connected)
	}
	if more := conditions(info); more != "" {
		parts = append(parts, more)
	}
	return strings.Join(parts, ", ")
}

type comparison struct{ before, after Source }

func (c comparison) section(change kv.Change, rank int) section {
	source := c.after
	if change.Kind == kv.Gone {
		source = c.before
	}
	sec := source.newSection(change.Row, kv.BySurprise, rank)
	sec.Card.Verdict = strings.ToUpper(string(change.Kind[:1])) + string(change.Kind[1:])
	if change.Before == nil {
		sec.Facts = slices.Insert(sec.Facts, 0, fact{"change", string(change.Kind)})
		return sec
	}
	facts := []fact{{"change", string(change.Kind)}, {"vertices before", grouped(change.Before.Size())}}
	if change.Before.Holders > 0 {
		facts = append(facts, fact{"surprise before", bits(change.Before.Surprise)})
	}
	sec.Facts = slices.Concat(facts, sec.Facts)
	var moves []string
	if n := len(change.Gained); n > 0 {
		moves = append(moves, "+"+grouped(n))
	}
	if n := len(change.Lost); n > 0 {
		moves = append(moves, "−"+grouped(n))
	}
	sec.Card.Verdict += ": " + strings.Join(moves, " ")

	both, labels := c.union(change)
	sec.Figure = NewFigure(both, func(v uint32) drawing.Label { return labels[v] })
	sec.Card.Picture = Picture{drawing.Sketch(both), len(labels)}
	now, then := change.Row, change.Before
	sec.Lists = slices.Concat(slices.DeleteFunc([]list{
		c.after.changedVertices("gained", pick(now.VertexIDs, now.Vertices, change.Gained)),
		c.before.changedVertices("lost", pick(then.VertexIDs, then.Vertices, change.Lost)),
		c.after.changedItems("gained", pick(now.ItemIDs, now.Items, change.ItemsGained)),
		c.before.changedItems("lost", pick(then.ItemIDs, then.Items, change.ItemsLost)),
	}, func(l list) bool { return l.Len() == 0 }), sec.Lists)
	return sec
}

func (s Source) changedVertices(how string, vertices []uint32) list {
	return list{Names: folded(s.vertices(vertices, maxNames)), Heading: "Vertices " + how, Class: "vertex " + how}
}

func (s Source) changedItems(how string, items []uint32) list {
	return list{Names: folded(s.Items(items, maxNames)), Heading: "Items " + how, Class: "item " + how}
}

// pick returns the numbers that stand beside the wanted names, which are some of the names in the same order.
func pick(numbers []uint32, names, wanted []string) (picked []uint32) {
	for i, name := range names {
		if len(picked) < len(wanted) && name == wanted[len(picked)] {
			picked = append(picked, numbers[i])
		}
	}
	return picked
}

// union returns a group as it is now, with the vertices that it lost and the edges that those had.
func (c comparison) union(change kv.Change) (drawing.Subgraph, []drawing.Label) {
	var b graph.Builder
	addEdges(&b, c.after.Subgraph(change.VertexIDs), change.Vertices, change.Vertices)
	addEdges(&b, c.before.Subgraph(change.Before.VertexIDs), change.Before.Vertices, change.Lost)
	g := b.Build()
	n := g.NumVertices()
	both := drawing.Subgraph{Graph: g, Vertices: connector.All(n), Tones: make([]drawing.Tone, n)}
	if c.before.Info.Directed && c.after.Info.Directed {
		both.Successors = g.Successors
	}
	labels := make([]drawing.Label, n)
	mark := func(s Source, row kv.Row, names []string, tone drawing.Tone, sign string) {
		for _, name := range s.vertices(pick(row.VertexIDs, row.Vertices, names), n).Shown {
			v, _ := g.Vertex(name.ID)
			both.Tones[v], labels[v].Text = tone, sign+name.Text
		}
	}
	mark(c.after, change.Row, change.Vertices, drawing.Plain, "")
	mark(c.after, change.Row, change.Gained, drawing.Gained, "+")
	mark(c.before, *change.Before, change.Lost, drawing.Lost, "−")
	return both, labels
}

// addEdges adds a subgraph's vertices by their names, and those of its edges that touch a wanted name.
func addEdges(b *graph.Builder, sub drawing.Subgraph, names, wanted []string) {
	for _, name := range names {
		b.Vertex(name)
	}
	pairs, add := sub.Edges(), b.AddEdge
	if sub.Successors != nil {
		pairs, add = sub.Arcs(), b.AddArc
	}
	places := pick(connector.All(len(names)), names, wanted)
	for i, j := range pairs {
		if sorted.Has(places, uint32(i)) || sorted.Has(places, uint32(j)) {
			add(b.Vertex(names[i]), b.Vertex(names[j]))
		}
	}
}
