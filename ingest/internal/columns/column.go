package columns

import (
	"slices"
	"strings"

	"github.com/cooma/cooma/ingest/internal/syntax"
)

// Column is what the top of a table shows of one.
type Column struct {
	At      int // from 0
	Heading string
	Values  []string // the cells that are not empty
	Given   []string // those that do not look missing either
	// Distinct counts the different values, and Hits those of them that the other file knows.
	Distinct, Hits int
	// TextHit says that a hit is no number or date. Those match by chance as well, so only text is proof.
	TextHit  bool
	Integers bool
	// IsIndex says that it is headed as pandas and R head their row numbers. CountsRows is true also of a row id.
	IsIndex, CountsRows bool
	IsUnique            bool // it has a different integer in each row
	IsList              bool // by its type

	namesVertices, namesItems, measured, grouped bool
}

func (t *Table) describe(at int) *Column {
	c := &Column{At: at, Heading: t.Header.Cell(at), Values: t.Rows.Column(at)}
	c.namesVertices, c.namesItems = NamesVertices(c.Heading), NamesItems(c.Heading)
	isMissing := func(cell string) bool { return syntax.LooksMissing(cell) || slices.Contains(t.Missing, cell) }
	if c.Given = c.Values; syntax.Some(c.Values, isMissing) {
		c.Given = syntax.Filter(c.Values, syntax.Not(isMissing))
	}
	c.countValues(t.Other.Has)
	c.Integers = syntax.Every(c.Given, syntax.IsInteger)
	c.IsUnique = c.Integers && c.Distinct == len(t.Rows)
	c.IsIndex = c.Integers && at < len(t.Header.Cells) && c.isHeadedAsIndex()
	if t.Typed != nil && at < len(t.Typed.Columns) {
		c.IsList, c.IsIndex = t.Typed.Columns[at].List, c.IsIndex || c.Integers && c.Heading == ""
	}
	c.CountsRows, c.measured = c.IsIndex || c.isRowID(), c.holdsMeasures()
	return c
}

func (c *Column) countValues(known func(name string) bool) {
	for name := range syntax.SetOf(c.Values) {
		if c.Distinct++; known(name) {
			c.Hits, c.TextHit = c.Hits+1, c.TextHit || !syntax.IsNumber(name) && !syntax.IsDate(name)
		}
	}
	runs := 0
	for i, cell := range c.Values {
		if i == 0 || cell != c.Values[i-1] {
			runs++
		}
	}
	c.grouped = c.Distinct > 1 && runs == c.Distinct
}

func (c *Column) isHeadedAsIndex() bool {
	return strings.Trim(c.Heading, "#.1") == "" && c.At == 0 || c.IsUnique && indexWords.Spells(c.Heading)
}

func (c *Column) isRowID() bool {
	return c.IsUnique &&
		(KeyWords.Spells(c.Heading) || c.Distinct > 2 && Ascend(c.Values) && !c.namesVertices && !c.namesItems)
}

func (c *Column) holdsMeasures() bool {
	if MeasureWords.Heads(c.Heading) ||
		c.Integers && MeasureWords.Mentions(c.Heading) && !captionWords.Mentions(c.Heading) {
		return true
	}
	if c.TextHit || c.Integers {
		return false
	}
	// 3,5 has a decimal comma, unless it stands among cells such as 3,5,8.
	lists := syntax.Some(c.Given, func(cell string) bool { return strings.Count(cell, ",") > 1 }) ||
		IsPlural(c.Heading) || ItemWords.Heads(c.Heading)
	return syntax.Every(c.Given, func(cell string) bool {
		return syntax.IsMeasure(cell) && !lists || isCoordinates(cell)
	})
}

func isCoordinates(cell string) bool {
	items, isList := syntax.Unwrap(cell)
	return isList && strings.Contains(items, ".") && syntax.Every(syntax.LooseParts(items), syntax.IsNumber)
}

// Share is the part of the different values that the other file knows.
func (c *Column) Share() float64 { return float64(c.Hits) / float64(max(c.Distinct, 1)) }

// IsGrouped reports whether equal values stand together, as those of a vertex do in a sorted table.
func (c *Column) IsGrouped() bool { return c.grouped }

// IsMeasured reports whether the column holds weights, dates or coordinates, which are no names.
func (c *Column) IsMeasured() bool { return c.measured }

// NamesVertices is the function of that name, for the column's heading.
func (c *Column) NamesVertices() bool { return c.namesVertices }

// NamesItems is the function of that name, for the column's heading.
func (c *Column) NamesItems() bool { return c.namesItems }

// IsListed reports whether the cells are lists, by their type, their brackets, or parts that recur.
func (c *Column) IsListed() bool {
	if c.IsList || c.measured {
		return c.IsList
	}
	list := syntax.GuessList(c.Given)
	return list.Bracketed || list.Separator != 0 && list.PartsRecur(c.Given)
}

// IsCategory reports whether a few values recur all over the column, as a status does, where another has many.
func (c *Column) IsCategory(beside *Column) bool {
	return !c.grouped && 3*c.Distinct <= beside.Distinct
}

// ListOf returns the way in which the cells are lists of known names, or the zero List if they are not.
func (c *Column) ListOf(known func(name string) bool) (best syntax.List) {
	if c.IsList {
		return syntax.TypedList
	}
	if c.Integers {
		return best
	}
	list, most := syntax.GuessList(c.Values), 0
	for _, mark := range []byte{list.Separator, ' ', '/'} {
		list.Separator = mark
		cells := c.Values
		if !list.Bracketed {
			cells = syntax.Filter(cells, func(cell string) bool { return strings.IndexByte(cell, mark) >= 0 })
		}
		lists, matching := 0, 0
		for _, cell := range cells {
			if names := list.Names(cell); len(names) > 1 || len(names) == 1 && names[0] != cell {
				if lists++; !known(cell) && syntax.Most(names, known) {
					matching++
				}
			}
			if lists == TopRows {
				break
			}
		}
		if mark != 0 && 2*matching > lists && matching > most {
			best, most = list, matching
		}
	}
	return best
}

// describesRow reports whether a column names or describes its row, and so holds no items.
func (c *Column) describesRow() bool {
	return IsCaption(c.Heading) || VertexWords.Heads(c.Heading) && !ItemWords.Heads(c.Heading) ||
		syntax.Most(c.Values, syntax.IsURL)
}

// The rules that several choices share.

func isNoIndex(c *Column) bool   { return !c.IsIndex }
func isNoCounter(c *Column) bool { return !c.CountsRows }
func isNoMeasure(c *Column) bool { return !c.measured }
func isNoProse(c *Column) bool   { return !proseWords.Mentions(c.Heading) }

// Headings returns those of some columns.
func Headings(columns []*Column) (all []string) {
	for _, c := range columns {
		all = append(all, c.Heading)
	}
	return all
}
