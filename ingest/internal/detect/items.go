package detect

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/cooma/cooma/ingest/internal/syntax"
	"github.com/cooma/cooma/ingest/internal/text"
)

const listsOrPairs = "a vertex and its items (--items-layout lists) or one item with further columns (--items-layout pairs, or --items-columns)"

func (s *study) planItems() error {
	if err := s.settleFlags(); err != nil {
		return err
	}
	switch {
	case s.Schema != nil:
		return s.planSchema()
	case s.isBareList():
		return s.planBareList()
	case s.Forced.FirstVertex != nil:
		return s.planUnnamed()
	case s.Forced.Layout == GMT || s.readsAsGeneSets():
		s.planGeneSets()
		return nil
	}
	if err := s.findHeader(); err != nil {
		return err
	}
	if s.follows() {
		if s.List == (syntax.List{}) && s.ReadsTwoColumns() && s.Layout != Sets {
			return s.findLists() // the first part may have had none
		}
		return nil
	}
	chosen, err := s.chosenColumns()
	switch {
	case err != nil:
		return err
	case s.Forced.Layout == Sets:
		return s.planSets(s.at(chosen...))
	case chosen != nil:
		return s.planColumns(chosen[0], s.at(chosen[1:]...))
	}
	head, err := s.findVertices()
	if head == nil {
		return err
	}
	return s.planAround(head)
}

// settleFlags refuses, or among several files passes over, the flags that the format gives no meaning.
func (s *study) settleFlags() error {
	forced := &s.Forced
	named := s.Schema != nil || forced.Layout == GMT || forced.Layout == Sets
	isMatrix := s.Schema == nil && (forced.Layout == "" || forced.Layout == Matrix) || s.Schema != nil && s.Schema.Cells == Numbers
	switch {
	case (forced.Above == nil || isMatrix) && (forced.FirstVertex == nil || !named):
		return nil
	case !forced.Several:
		return text.ErrorAt(0, "--items-above and --items-first-vertex do not apply to this layout: drop them, and choose rows with --items-where")
	}
	return nil
}

// findVertices returns their column. It returns none, with a plan or a refusal, where a row has several.
func (s *study) findVertices() (*column, error) {
	joined := s.joined(s.columns)
	if sets, err := s.findSets(joined); sets || err != nil {
		return nil, err
	}
	switch {
	case len(joined) > 1:
		var flags []string
		for _, head := range joined[:min(len(joined), 4)] {
			flags = append(flags, s.advise(head, without(s.columns, head)))
		}
		refusal := s.refuse("cannot tell which column holds the vertices: %s. Say %s", s.show(joined...), strings.Join(flags, " or "))
		// The tops of large files cannot tell a key from the vertices of a node table, but the whole files can.
		if first := s.columns[0]; (!s.Whole || !s.other.whole) && s.isHeaded() && len(joined) == 2 && joined[1] == first && first.countsRows && !first.isIndex && !joined[0].isUnique {
			s.IfStrangers = refusal
			return first, nil
		}
		return nil, refusal
	case len(joined) == 1:
		return joined[0], nil
	case !s.isHeaded():
		return s.column(0), nil
	}
	// Whether the files belong together is seen once both are read.
	could := prefer(s.columns, func(c *column) bool { return !c.isIndex || len(s.columns) < 3 })
	if could[0].namesItems() || could[0].isMeasured() || could[0].countsRows {
		could = prefer(could, func(c *column) bool {
			return c.namesVertices() && !c.isMeasured() && (!could[0].countsRows || c.distinct < len(c.values))
		})
	}
	return could[0], nil
}

// planAround plans for the cells beside the column of vertices.
func (s *study) planAround(head *column) error {
	others := without(s.columns, head)
	layout, err := s.Forced.Layout, error(nil)
	switch {
	case s.Forced.BareItem != "" && len(others) == 1 && others[0].isIndex:
		s.Reading = Reading{Layout: Lists, Head: head.at, Item: s.Forced.BareItem}
		return nil
	case (layout == "" || layout == Matrix) && head.at == 0 && s.lacksNames():
		return s.refuse("the rows, such as %s, do not seem to begin with a vertex: if each is about the next vertex, "+
			"say --items-first-vertex %d; if they do, say --items-columns or --items-layout lists", text.Excerpt(s.rows[0].Text), s.likelyFirstVertex())
	case layout == "":
		layout, err = s.judgeItems(head)
	case layout == Matrix:
		err = s.refuseLong(head)
	}
	switch {
	case err != nil:
		return err
	case layout == Matrix:
		return s.planMatrix(head.at, nil)
	case layout == Lists && (head.at+1 < len(s.columns) || head.at == 0), others == nil:
		s.Layout, s.Head, s.Tail, s.Reach = Lists, head.at, head.at+1, AllCells
		if s.Forced.Layout == "" && s.Header.Cells == nil && s.rows.widths() == 1 && s.Columns > 2 {
			s.IfRepeated = s.ambiguous(listsOrPairs)
		}
		return s.findLists()
	}
	tail, err := s.findItems(head, others)
	if err != nil {
		return err
	}
	if head.at > 0 && !s.columns[0].isIndex {
		s.note("its vertices and items are found in the columns that %s would pick", s.flag(head, tail))
	}
	s.Layout, s.Head, s.Tail, s.Width = Pairs, head.at, tail.at, s.usualWidth()
	s.doubtNumbers(head, tail, without(others, tail))
	return s.findLists()
}

// planColumns plans for the columns of items that the user chose.
func (s *study) planColumns(head int, chosen []*column) error {
	s.Reading = Reading{Layout: Pairs, Head: head, Tail: chosen[0].at}
	switch {
	case s.Forced.Layout == Matrix && (len(chosen) > 1 || !s.holdsVectors(chosen[0])):
		return s.planMatrix(head, chosen)
	case len(chosen) == 1:
		return s.findLists()
	}
	var used []string
	for _, c := range chosen {
		heading := cmp.Or(c.heading, strconv.Itoa(s.Margin+c.at+1))
		list, err := s.listIn(Lister{Cells: c.values, Heading: heading, OneOfSeveral: true, typed: c.isList})
		if err != nil {
			return err
		}
		s.Traits, used = append(s.Traits, Trait{c.at, heading + "=", list}), append(used, heading)
	}
	s.Layout, s.Attribute = Lists, strings.Join(used, ",")
	return nil
}

// judgeItems tells a matrix, lists across the cells, and columns of which one holds the items.
func (s *study) judgeItems(head *column) (Layout, error) {
	after, repeats := s.Columns-head.at-1, s.rows.repeats(head.at)
	later := s.Header.Cells[min(head.at+1, len(s.Header.Cells)):]
	switch {
	case s.isMatrix(head):
		return Matrix, nil
	case namesEnds(s.Header.Cells):
		return "", s.refuse("the header %s is that of edges: the files seem swapped. Exchange --edges and --items, or confirm with --items-layout pairs", text.Excerpt(strings.Join(s.Header.Cells, " ")))
	case s.isHeaded() && areNumbered(later) && !s.areUnlike(head) && (repeats == 0 || !arePlaceholders(s.Header.Cells) || s.rows.widths() > 1):
		if every(s.rows.from(head.at+1), syntax.IsNumber) && s.rows.widths() == 1 {
			s.warn("the numbers in each row are read as its items; if they are counts under the items' names, say --items-above 0")
		}
		return Lists, nil
	case s.isHeaded() && len(s.columns) > 2 && s.Separator == ' ' && s.rows.widths() > 1 && repeats == 0 && !some(s.columns, (*column).namesItems):
		return Lists, nil // under a title
	case s.isHeaded() && len(s.columns) > 2, after <= 1 && (repeats > 0 || head.at > 0):
		return Pairs, nil
	case after <= 1, isPlural(s.Header.Cell(head.at + 1)), s.spillsOver(head.at):
		return Lists, nil
	case head.at > 0 && (s.rows.widths() == 1 || s.areUnlike(head)),
		len(s.Header.Cells) == 2 && repeats > 0 && !most(s.rows, func(r Row) bool { return len(r.Cells) > 2 }): // whose reader reports the wide row
		return Pairs, nil
	case head.at > 0:
		return Lists, nil
	}
	return s.judgeWide(repeats)
}

// judgeWide decides about rows of three or more cells that no header explains.
func (s *study) judgeWide(repeats int) (Layout, error) {
	further, second := s.rows.from(2), s.column(1)
	ragged, numeric, seconds := s.rows.widths() > 1, every(further, syntax.IsNumber), setOf(second.values)
	shared := some(s.rows, func(r Row) bool {
		return some(r.from(2), func(cell string) bool { return seconds.has(cell) && cell != r.Cells[1] && !syntax.LooksMissing(cell) })
	})
	switch {
	case repeats > 0 && second.distinct == 1 && s.column(2).distinct > 1 &&
		(!ragged && s.Columns == 3 && every(further, setOf(s.column(0).values).has) || 2*repeats > len(s.rows) && s.column(2).distinct > 2 && every(further, syntax.IsInteger)):
		return "", s.refuse("%s reads as an edge, u label v: the files seem swapped. Exchange --edges and --items, or pick columns with --items-columns", text.Excerpt(s.rows[0].Text))
	case s.areUnlike(s.column(0)):
		return Pairs, nil
	case repeats == 0 && ragged, s.rows.widths() > 2 && 2*repeats < len(s.rows), shared && !numeric:
		return Lists, nil
	case repeats > 0 && ragged && 2*repeats < len(s.rows):
	case 10*repeats > len(s.rows), repeats > 0 && !numeric, len(s.rows) > enough && some(s.rows, func(r Row) bool { return r.hasTwice(1) }):
		return Pairs, nil
	case s.Columns > 4:
		return Lists, nil
	// Programs write a set of numbers in order.
	case repeats == 0 && (!numeric || (shared || s.Columns > 3) && every(s.rows, func(r Row) bool { return ascend(r.Cells[1:]) })):
		s.warn("each row is read as a list of items; if only its second cell is one, say --items-layout pairs")
		return Lists, nil
	}
	return "", s.ambiguous(listsOrPairs)
}

// areUnlike reports whether, after the vertices, a full column holds lists, or numbers or dates where another does not. The cells of a list are of one kind.
func (s *study) areUnlike(head *column) bool {
	columns := filter(s.columns[head.at+1:min(len(s.columns), head.at+8)], func(c *column) bool { return 2*len(c.given) > len(s.rows) || most(c.given, isFraction) })
	return s.rows.widths() <= 2 && some(columns, func(c *column) bool {
		return s.Separator != ' ' && len(columns) > 1 && len(s.rows) >= enough && c.isListed() || every(c.given, isMeasure) && some(columns, func(o *column) bool {
			return !some(o.values, isMeasure) || !c.integers && some(o.values, syntax.IsInteger) && !some(c.values, syntax.IsInteger) || o.integers && !c.integers || some(o.values, isList)
		})
	})
}
