package detect

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/cooma/cooma/ingest/internal/columns"
	"github.com/cooma/cooma/ingest/internal/syntax"
	"github.com/cooma/cooma/ingest/internal/text"
	"github.com/cooma/cooma/internal/diagnostic"
)

var listsOrPairs = diagnostic.Textf("a vertex and its items (%s) or one item with further columns (%s, or %s)",
	itemsLayout.With(Lists), itemsLayout.With(Pairs), itemsColumns)

func (s *Study) planItems() error {
	if err := s.refuseIdleOptions(); err != nil {
		return err
	}
	switch {
	case s.Schema != nil:
		return s.planSchema()
	case s.Forced.Layout == GMX || s.hasSetInEachColumn():
		return s.planSetColumns()
	case s.isBareList():
		return s.planBareList()
	case s.Forced.FirstVertex != nil:
		return s.planUnnamed()
	case s.Forced.Layout == GMT || s.readsAsGeneSets():
		return s.planGeneSets()
	}
	if err := s.findHeader(); err != nil {
		return err
	}
	if !s.followsEarlierPart() {
		return s.planItemTable()
	}
	if s.List == (syntax.List{}) && s.ReadsTwoColumns() && s.Layout != Sets {
		return s.findLists() // the first part may have had none
	}
	return nil
}

// refuseIdleOptions fails for those that the format gives no meaning, unless they may be meant for another file.
func (s *Study) refuseIdleOptions() error {
	forced := &s.Forced
	named := s.Schema != nil || slices.Contains([]Layout{GMT, GMX, Sets}, forced.Layout)
	isMatrix := s.Schema == nil && (forced.Layout == "" || forced.Layout == Matrix) ||
		s.Schema != nil && s.Schema.Cells == Numbers
	if forced.Several || (forced.Above == nil || isMatrix) && (forced.FirstVertex == nil || !named) {
		return nil
	}
	return text.Errorf(0, "option-does-not-apply",
		"%s and %s do not apply to this layout: drop them, and choose rows with %s",
		itemsAbove, itemsFirstVertex, itemsWhere)
}

func (s *Study) planItemTable() error {
	chosen, err := s.chosenColumns()
	switch {
	case err != nil:
		return err
	case s.Forced.Layout == Sets:
		return s.planSets(s.table.At(chosen...))
	case chosen != nil:
		return s.planColumns(chosen[0], s.table.At(chosen[1:]...))
	}
	joined := s.table.Joined(s.table.All)
	if found, err := s.findSets(joined); found || err != nil {
		return err
	}
	head, err := s.table.Vertices(joined)
	if err != nil {
		return err
	}
	s.ByIndex = head.IsIndex && len(s.table.All) > 2
	return s.planAround(head)
}

// planAround plans for the cells beside the column of vertices.
func (s *Study) planAround(head *columns.Column) error {
	others := syntax.Without(s.table.All, head)
	layout, err := s.Forced.Layout, error(nil)
	switch {
	case s.Forced.BareItem != "" && len(others) == 1 && others[0].IsIndex:
		s.Reading = Reading{Layout: Lists, Head: head.At, Item: s.Forced.BareItem}
		return nil
	case (layout == "" || layout == Matrix) && head.At == 0 && s.lacksNames():
		return s.refuse("rows-without-vertex", "the rows, such as %s, do not seem to begin with a vertex: "+
			"if each is about the next vertex, say %s; if they do, say %s or %s", text.Excerpt(s.rows[0].Text),
			itemsFirstVertex.With(s.likelyFirstVertex()), itemsColumns, s.layoutOption(Lists))
	case (layout == "" || layout == Matrix) && s.planPresence(head):
		return nil
	case layout == "":
		layout, err = s.judgeItems(head)
	case layout == Matrix:
		err = s.refuseLong(head)
	}
	switch {
	case err != nil:
		return err
	case layout == Matrix:
		return s.planMatrix(head.At, nil)
	case layout == Lists && (head.At+1 < len(s.table.All) || head.At == 0), others == nil:
		return s.planLists(head)
	}
	return s.planPairs(head)
}

func (s *Study) planLists(head *columns.Column) error {
	s.Layout, s.Head, s.Tail, s.Reach = Lists, head.At, head.At+1, AllCells
	s.oneRowEach = s.Forced.Layout == "" && s.Header.Cells == nil && s.rows.Widths() == 1 && s.Columns > 2
	return s.findLists()
}

func (s *Study) planPairs(head *columns.Column) error {
	tail, err := s.table.Items(head)
	if err != nil {
		return err
	}
	if head.At > 0 && !s.column(0).IsIndex {
		s.note("columns-found", "its vertices and items are found in the columns that %s would pick",
			s.table.Option(head, tail))
	}
	s.Layout, s.Head, s.Tail, s.Width = Pairs, head.At, tail.At, s.usualWidth()
	s.table.DoubtNumbers(head, tail)
	return s.findLists()
}

// planColumns plans for the columns of items that the user chose.
func (s *Study) planColumns(head int, chosen []*columns.Column) error {
	s.Reading = Reading{Layout: Pairs, Head: head, Tail: chosen[0].At}
	switch {
	case s.Forced.Layout == Matrix && (len(chosen) > 1 || !s.holdsVectors(chosen[0])):
		return s.planMatrix(head, chosen)
	case len(chosen) == 1:
		return s.findLists()
	}
	var used []string
	for _, c := range chosen {
		heading := cmp.Or(c.Heading, strconv.Itoa(s.Margin+c.At+1))
		list, err := s.listIn(Lister{Cells: c.Values, Heading: heading, OneOfSeveral: true, typed: c.IsList})
		if err != nil {
			return err
		}
		s.Traits, used = append(s.Traits, Trait{c.At, heading + "=", list}), append(used, heading)
	}
	s.Layout, s.Attribute = Lists, strings.Join(used, ",")
	return nil
}
