package report

import (
	"io"
	"iter"
	"slices"
	"strings"

	"github.com/cooma/cooma/internal/connector"
	"github.com/cooma/cooma/internal/drawing"
	"github.com/cooma/cooma/kv"
)

// Changes reports the rows of [kv.Diff] or [kv.DiffAll]. It draws what each group
// gained and lost, and only counts those that kept their vertices.
func Changes(w io.Writer, older, newer Store, changes iter.Seq2[kv.Change, error], opts Options) (Outcome, error) {
	d, err := newDocument(newer, opts, "What changed")
	if err != nil {
		return Outcome{}, err
	}
	defer d.close()
	view, err := older.View()
	if err != nil {
		return Outcome{}, err
	}
	defer view.Close()
	d.source.fallback = view
	before := Source{View: view, Info: older.Info(), Holders: view.Holders, fallback: d.source.View}
	c := comparison{before, d.source}
	kinds := map[kv.ChangeKind]int{}
	for change, err := range changes {
		if err != nil {
			return Outcome{}, err
		}
		if kinds[change.Kind]++; change.Kind == kv.Same {
			continue
		}
		d.Scored, d.Outcome.More = change.Holders > 0, len(d.Sections) == rowLimit(opts.Limit)
		if d.Outcome.Total++; !d.Outcome.More {
			d.Sections = append(d.Sections, c.section(change, len(d.Sections)+1))
		} else if !d.Scored {
			d.Outcome.Total, kinds = 0, nil // these are the rows of DiffAll, which may be millions
			break
		}
	}
	if err := view.Err(); err != nil {
		return Outcome{}, err
	}
	d.describeComparison(c.before.Info, kinds)
	return d.write(w)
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

	both := c.union(change)
	sec.Figure = NewFigure(both.subgraph(), both.label)
	sec.Card.Picture = newPicture(drawing.Sketch(both.subgraph()), "")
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
	names := NamesOf(s.vertexNamer(), vertices, maxNames)
	return list{Names: folded(names), Heading: "Vertices " + how, Class: "vertex " + how}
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

// union is a group as it is now, followed by the vertices that it lost, with the edges that those had.
type union struct {
	names                  []string
	tones                  []drawing.Tone
	neighbours, successors [][]uint32
	directed               bool
}

func (u *union) Neighbours(v uint32) []uint32 { return u.neighbours[v] }

func (u *union) label(v uint32) drawing.Label {
	signs := [...]string{drawing.Gained: "+", drawing.Lost: "−"}
	return drawing.Label{Text: signs[u.tones[v]] + u.names[v]}
}

func (u *union) subgraph() drawing.Subgraph {
	sub := drawing.Subgraph{Graph: u, Vertices: connector.All(len(u.names)), Tones: u.tones}
	if u.directed {
		sub.Successors = func(v uint32) []uint32 { return u.successors[v] }
	}
	return sub
}

func (c comparison) union(change kv.Change) *union {
	u := &union{directed: c.after.Info.Directed}
	places := map[string]uint32{}
	add := func(s Source, vertices []uint32, tone drawing.Tone) (own []uint32) {
		for _, v := range vertices {
			name := NameOf(s.vertexNamer(), v)
			if _, known := places[name.ID]; !known {
				places[name.ID] = uint32(len(u.names))
				u.names, u.tones = append(u.names, name.Text), append(u.tones, tone)
			}
			own = append(own, places[name.ID])
		}
		return own
	}
	now, then := add(c.after, change.VertexIDs, drawing.Gained), add(c.before, change.Before.VertexIDs, drawing.Lost)
	for _, place := range then {
		if int(place) < len(now) {
			u.tones[place] = drawing.Plain
		}
	}
	u.neighbours, u.successors = make([][]uint32, len(u.names)), make([][]uint32, len(u.names))
	u.join(c.after.Subgraph(change.VertexIDs), now, 0)
	u.join(c.before.Subgraph(change.Before.VertexIDs), then, uint32(len(now)))
	for _, list := range slices.Concat(u.neighbours, u.successors) {
		slices.Sort(list)
	}
	return u
}

// join copies those edges of a subgraph that have an end at this place of the union, or at a later one.
func (u *union) join(sub drawing.Subgraph, places []uint32, from uint32) {
	for i, j := range sub.Edges() {
		if a, b := places[i], places[j]; max(a, b) >= from {
			u.neighbours[a], u.neighbours[b] = append(u.neighbours[a], b), append(u.neighbours[b], a)
		}
	}
	if sub.Successors == nil {
		return
	}
	for i, j := range sub.Arcs() {
		if a, b := places[i], places[j]; max(a, b) >= from {
			u.successors[a] = append(u.successors[a], b)
		}
	}
}
