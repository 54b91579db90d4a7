package columns

import (
	"slices"

	"github.com/cooma/cooma/ingest/internal/syntax"
	"github.com/cooma/cooma/ingest/internal/text"
	"github.com/cooma/cooma/internal/diagnostic"
)

// Vertices returns their column in an item file, given those that [Table.Joined] found.
func (t *Table) Vertices(joined []*Column) (*Column, error) {
	switch {
	case len(joined) > 1:
		return t.askForVertices(joined)
	case len(joined) == 1:
		t.warnOfTextRival(joined[0])
		t.warnOfNamesakes(joined[0])
		return joined[0], nil
	case !t.IsHeaded():
		return t.Column(0), nil
	}
	// Nothing joins, so headings decide. Whether the files belong together is seen once both are read.
	could := Narrow(t.All, func(c *Column) bool { return !c.IsIndex || len(t.All) < 3 })
	if first := could[0]; first.namesItems || first.measured || first.CountsRows {
		could = Narrow(could, func(c *Column) bool {
			return c.namesVertices && !c.measured && (!first.CountsRows || c.Distinct < len(c.Values))
		})
	}
	return could[0], nil
}

// askForVertices refuses the table, unless its end may yet show that the first column holds the vertices.
func (t *Table) askForVertices(joined []*Column) (*Column, error) {
	var remedies []diagnostic.Text
	for _, head := range syntax.First(joined, 4) {
		remedies = append(remedies, t.advise(head, syntax.Without(t.All, head)))
	}
	t.doubt = diagnostic.Textf("cannot tell which column holds the vertices: %s. Say %s",
		t.Show(joined...), diagnostic.Join(remedies, " or "))
	first := t.All[0]
	if (!t.Whole || !t.Other.Whole) && t.IsHeaded() && len(joined) == 2 && joined[1] == first &&
		first.CountsRows && !first.IsIndex && !joined[0].IsUnique {
		return first, nil
	}
	return nil, t.Refuse("vertex-column-unclear", "%s", t.doubt)
}

// warnOfTextRival tells of a column that joins as well as the chosen one, which has won only by its place.
func (t *Table) warnOfTextRival(head *Column) {
	rest := syntax.Without(t.All, head)
	rivals := syntax.Filter(leading(rest), func(c *Column) bool {
		return c.TextHit && c.Hits >= max(head.Hits*3/4, Enough) && c.Share() >= 0.9*head.Share() && !c.namesItems &&
			!slices.Equal(c.Values, head.Values) && !t.labels(c, head) && !t.refersTo(c, head)
	})
	if len(rivals) == 1 && len(rest) > 1 && t.IsRectangle() && !t.Layout &&
		(!t.isHeadedAsVertices(head) || t.isHeadedAsVertices(rivals[0])) {
		t.warnOfRival(head, rivals[0], t.advise(rivals[0], syntax.Without(rest, rivals[0])))
	}
}

func (t *Table) warnOfRival(head, rival *Column, remedy diagnostic.Text) {
	t.Tell(diagnostic.Warningf("vertex-column-doubtful",
		"the vertices are read from %s, though %s could hold them too; if it does, say %s",
		t.Show(head), t.Show(rival), remedy))
}

// warnOfNamesakes tells when the vertices are read from labels, and an id beside them shows that a few stand for
// several.
func (t *Table) warnOfNamesakes(labels *Column) {
	if labels.Integers || !t.IsHeaded() {
		return
	}
	for _, id := range t.Leading() {
		more := id.Distinct - labels.Distinct
		if more <= 0 || 5*more > id.Distinct || !isIDOf(id.Heading, labels.Heading) || !t.Rows.determines(id, labels) {
			continue
		}
		seen := map[string]bool{}
		var names []string
		for _, r := range t.Rows {
			if key := r.Cell(id.At); key != "" && !seen[key] {
				seen[key], names = true, append(names, r.Cell(labels.At))
			}
		}
		if shared, _ := Repeated(names); shared != nil {
			t.Tell(diagnostic.Warningf("namesakes-merged",
				"the vertices are read from column %s, where %d of the names, such as %s, have several ids "+
					"in column %s, and each becomes one vertex: to keep them apart, use the ids in both files",
				t.Title(labels.At), len(shared), text.Excerpt(shared[0]), t.Title(id.At)))
			return
		}
	}
}

// isIDOf reports whether one heading is the id of what another is the label of: "ID" of "Label", or "Source"
// of "Source Label".
func isIDOf(id, label string) bool {
	return id != "" && syntax.Some(syntax.Words(label), isLabelWord) && !syntax.Some(syntax.Words(id), isLabelWord) &&
		slices.Equal(topicOf(id), topicOf(label))
}

// DoubtNumbers heeds the signs that the numbers taken for items are the vertices, which their values cannot show.
func (t *Table) DoubtNumbers(head, tail *Column) {
	if t.Layout || head.At > 0 || head.TextHit || !tail.Integers || tail.Hits < Enough || tail.namesItems ||
		t.isHeadedAsVertices(head) {
		return
	}
	rest := syntax.Without(t.All, head, tail)
	switch {
	case tail.namesVertices && !KeyWords.Spells(head.Heading) && 2*tail.Share() > head.Share():
		t.warnOfRival(head, tail, t.Option(tail, head))
	case syntax.Some(rest, isNoMeasure) && tail.Distinct > 2*Enough && !tail.IsCategory(head) &&
		4*head.Distinct > len(t.Rows) && Ascend(slices.Compact(slices.Clone(head.Values))):
		t.doubt = diagnostic.Textf(
			"%s is not just the vertices of the edges, so it may be a key: say %s if it is, or else %s",
			t.Show(head), t.advise(tail, rest), t.Option(head, tail))
	}
}

// ConfirmVertices refuses an item file whose column of vertices may be a row id, unless it names nearly the same
// vertices as the edge files. It is given their number in the item files, and that of those which only one side has.
// The table may be nil.
func (t *Table) ConfirmVertices(listed, unshared int) error {
	if t == nil || t.doubt == nil || 10*unshared <= listed {
		return nil
	}
	return t.Refuse("vertex-column-unclear", "%s", t.doubt)
}
