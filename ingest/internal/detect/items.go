package detect

import (
	"cmp"
	"slices"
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
		return s.askForVertices(joined)
	case len(joined) == 1:
		s.doubtText(joined[0])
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

// askForVertices refuses, at once or if the end of the file does not bear the first column out.
func (s *study) askForVertices(joined []*column) (*column, error) {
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
}

// doubtText warns where a column has won the join only by its place, beside one that joins as well and could have items of its own.
func (s *study) doubtText(head *column) {
	rest := without(s.columns, head)
	rivals := filter(rest[:min(len(rest), 64)], func(c *column) bool {
		return c.sure && c.hits >= max(head.hits*3/4, enough) && c.share() >= 0.9*head.share() && !c.namesItems() && !slices.Equal(c.values, head.values)
	})
	if len(rivals) == 1 && len(rest) > 1 && s.isRectangle() && s.Forced.Layout == "" && (!s.isHeadedAsVertices(head) || s.isHeadedAsVertices(rivals[0])) {
		s.warn("the vertices are read from %s, though %s could hold them too; if it does, say %s", s.show(head), s.show(rivals[0]), s.advise(rivals[0], without(rest, rivals[0])))
	}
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
	return s.planPairs(head, others)
}

func (s *study) planPairs(head *column, others []*column) error {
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
