package detect

import (
	"slices"
	"strings"

	"github.com/cooma/cooma/ingest/internal/syntax"
)

// column is what the sample shows of one.
type column struct {
	at      int
	heading string
	values  []string // the cells that are not empty
	given   []string // those that do not look missing either
	// distinct counts the values, and hits those of them that are the other file's vertices.
	distinct, hits int
	// sure says that a hit is no number or date. Those are vertices by chance as well.
	sure     bool
	integers bool
	// isIndex says that it is headed as pandas and R head their rows' numbers. countsRows is true also of a table's key.
	isIndex, countsRows bool
	isUnique            bool // it has another integer in each row
	isList              bool // by its type
}

// survey describes the columns below the header.
func (s *study) survey() {
	s.Columns, s.Sampled, s.columns = s.rows.width(), len(s.rows), nil
	for at := range max(s.Columns, min(len(s.Header.Cells), sampleCells)) {
		s.columns = append(s.columns, s.describe(at))
	}
}

func (s *study) describe(at int) *column {
	c := &column{at: at, heading: s.Header.Cell(at), values: s.rows.column(at)}
	c.given = filter(c.values, func(cell string) bool { return !syntax.LooksMissing(cell) && !slices.Contains(s.Forced.Missing, cell) })
	for name := range setOf(c.values) {
		if c.distinct++; s.other.has(name) {
			c.hits, c.sure = c.hits+1, c.sure || !syntax.IsNumber(name) && !isDate(name)
		}
	}
	c.integers = every(c.given, syntax.IsInteger)
	c.isUnique = c.integers && c.distinct == len(s.rows)
	if c.isIndex = c.integers && at < len(s.Header.Cells) && c.isHeadedAsIndex(); s.Typed != nil && at < len(s.Typed.Columns) {
		c.isList, c.isIndex = s.Typed.Columns[at].List, c.isIndex || c.integers && c.heading == ""
	}
	c.countsRows = c.isIndex || c.isKey()
	return c
}

func (c *column) isHeadedAsIndex() bool {
	return strings.Trim(c.heading, "#.1") == "" && c.at == 0 || c.isUnique && indexWords.spells(c.heading)
}

func (c *column) isKey() bool {
	return c.isUnique && (keyWords.spells(c.heading) || c.distinct > 2 && ascend(c.values) && !c.namesVertices() && !c.namesItems())
}

// at returns columns by their places, which may lie beyond the sample.
func (s *study) at(places ...int) (columns []*column) {
	for _, at := range places {
		columns = append(columns, s.column(at))
	}
	return columns
}

func (s *study) column(at int) *column {
	if at < len(s.columns) {
		return s.columns[at]
	}
	return s.describe(at)
}

// isHeaded reports whether each column has a heading, so that no row is a list.
func (s *study) isHeaded() bool { return s.Header.Cells != nil && s.Columns <= len(s.Header.Cells) }

// isRectangle reports whether the rows are those of a table of columns, and no lists.
func (s *study) isRectangle() bool { return s.isHeaded() || s.rows.widths() == 1 }

// isRagged reports whether rows differ in length, and not just by a last cell of text that may be empty.
func (s *study) isRagged() bool {
	return s.rows.widths() > 2 || s.rows.widths() > 1 && (s.Columns < 3 || s.columns[s.Columns-1].integers || len(s.columns[s.Columns-2].values) < len(s.rows))
}

// share is the part of the values that are vertices.
func (c *column) share() float64 { return float64(c.hits) / float64(max(c.distinct, 1)) }

// isGrouped reports whether equal values stand together, as those of a vertex do in a sorted table.
func (c *column) isGrouped() bool {
	return c.distinct > 1 && len(slices.Compact(slices.Clone(c.values))) == c.distinct
}

// isMeasured reports whether the column holds weights, dates or coordinates, which are no names.
func (c *column) isMeasured() bool {
	if measureWords.heads(c.heading) || c.integers && measureWords.mentions(c.heading) && !captionWords.mentions(c.heading) {
		return true
	}
	return !c.sure && !c.integers && every(c.given, func(cell string) bool {
		items, isList := syntax.Unwrap(cell)
		return isMeasure(cell) && !c.holdsLists() || isList && strings.Contains(items, ".") && every(looseParts(items), syntax.IsNumber)
	})
}

// isListed reports whether the cells are lists, by their type, their brackets, or parts that recur.
func (c *column) isListed() bool {
	list := Lister{Cells: c.given}.brackets()
	return c.isList || !c.isMeasured() && (list.Bracketed || list.Separator != 0 && partsRecur(c.given, list))
}

// isCategory reports whether a column's few values recur all over it, where another has many. So do those of a status or a rating.
func (c *column) isCategory(beside *column) bool {
	return !c.isGrouped() && 3*c.distinct <= beside.distinct
}

// holdsLists tells 3,5 and 3,5,8 from decimal commas.
func (c *column) holdsLists() bool {
	return some(c.given, func(cell string) bool { return strings.Count(cell, ",") > 1 }) || isPlural(c.heading) || itemWords.heads(c.heading)
}

// namesVertices reports whether the heading says what the vertices are, as user_id does and id or group_id does not.
func (c *column) namesVertices() bool {
	if w := syntax.Words(c.heading); len(w) == 2 && w[1] == "id" && otherWords.holds(w[0]) {
		return false
	}
	return some([]vocabulary{vertexWords, neighbourWords, sourceWords, targetWords}, func(v vocabulary) bool { return v.heads(c.heading) }) &&
		!keyWords.spells(c.heading) && !itemWords.heads(c.heading) && !measureWords.heads(c.heading)
}

func (c *column) namesItems() bool {
	return itemWords.heads(c.heading) && !measureWords.heads(c.heading)
}

// isCaption reports whether a column names or describes its row, and so holds no items.
func (c *column) isCaption() bool {
	return IsCaption(c.heading) || vertexWords.heads(c.heading) && !itemWords.heads(c.heading) || most(c.values, syntax.IsURL)
}

func headings(columns []*column) (all []string) {
	for _, c := range columns {
		all = append(all, c.heading)
	}
	return all
}

func without(all []*column, left ...*column) []*column {
	return filter(all, func(c *column) bool { return !slices.Contains(left, c) })
}
