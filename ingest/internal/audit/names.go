package audit

import (
	"fmt"
	"hash/maphash"
	"math/bits"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
	"golang.org/x/text/width"

	"github.com/cooma/cooma/ingest/internal/syntax"
	"github.com/cooma/cooma/ingest/internal/text"
	"github.com/cooma/cooma/internal/diagnostic"
	"github.com/cooma/cooma/internal/flat"
)

// warnOfMissingValues looks for the words that stand for no value among the items and the ends of edges.
func (c *Case) warnOfMissingValues() {
	var shown, values []string
	var remedies []diagnostic.Text
	for item, n := range c.Holders {
		if n < 2 || c.Items.Exact {
			continue
		}
		name := c.Built.ItemNames.At(uint32(item))
		if value := name[strings.LastIndexByte(name, '=')+1:]; syntax.LooksMissing(value) &&
			!slices.Contains(values, value) {
			shown = append(shown, fmt.Sprintf("%d vertices share the item %s", n, text.Excerpt(name)))
			values, remedies = append(values, value), append(remedies, itemsOption.Of("missing").With(value))
		}
	}
	if shown != nil {
		c.warn(c.Items, "missing-value-as-item", "%s; if that stands for no value, say %s",
			strings.Join(shown, ", and "), diagnostic.Join(remedies, " "))
	}
	first, second := c.Edges.twoColumns()
	for _, name := range syntax.MissingMarkers {
		if v, ok := c.Built.VertexNames.Find(name); ok && c.Edges.Guessed && len(c.Built.Adjacency.At(v)) > 1 &&
			!c.listed(v) {
			c.warn(c.Edges, "missing-value-as-vertex", "%d edges end at %s, which has no items; "+
				"if that stands for no vertex, say %s %s", len(c.Built.Adjacency.At(v)), text.Excerpt(name),
				edgesWhere.With(fmt.Sprint(first, "!=", name)), edgesWhere.With(fmt.Sprint(second, "!=", name)))
		}
	}
}

// warnOfTwins tells of names that a person would take for one.
func (c *Case) warnOfTwins() {
	const message = "some %s differ only in %s, and are kept apart: %s"
	if ways, twins := findTwins(&c.Built.VertexNames); twins != "" && !c.explainedTwins {
		c.warn(c.Edges, "similar-names", message, "vertices", ways, twins)
	}
	if ways, twins := findTwins(&c.Built.ItemNames); twins != "" {
		c.warn(c.Items, "similar-names", message, "items", ways, twins)
	}
}

// foldSpelling removes differences of letter case, of full and half width, and of a final full stop.
func foldSpelling(name string) string {
	if !syntax.IsASCII(name) {
		name = strings.TrimSuffix(norm.NFC.String(width.Fold.String(name)), "。")
	}
	return strings.ToLower(strings.TrimSuffix(name, "."))
}

// findTwins shows the first few pairs of names that foldSpelling makes equal, and says how they differ.
func findTwins(names *flat.Names) (ways, twins string) {
	mayFold := func(r rune) bool { return 'A' <= r && r <= 'Z' || r == '.' || r >= utf8.RuneSelf }
	if !strings.ContainsFunc(names.Text, mayFold) {
		return "", ""
	}
	// A map of all names would take more memory than the graph. A slot holds the upper half of a hash, and a number
	// plus one.
	slots := make([]uint64, 1<<bits.Len(uint(names.Len()*3/2)))
	seed, mask := maphash.MakeSeed(), uint64(len(slots)-1)
	var pairs, differences []string
	for i := uint32(0); int(i) < names.Len() && len(pairs) < 3; i++ {
		name := names.At(i)
		folded := foldSpelling(name)
		hash := maphash.String(seed, folded)
		at := hash & mask
		for ; slots[at] != 0; at = (at + 1) & mask {
			if slots[at]>>32 != hash>>32 {
				continue
			}
			if other := names.At(uint32(slots[at]) - 1); foldSpelling(other) == folded {
				pairs = append(pairs, text.Excerpt(other)+" and "+text.Excerpt(name))
				differences = append(differences, difference(other, name))
				break
			}
		}
		slots[at] = hash>>32<<32 | uint64(i+1)
	}
	slices.Sort(differences)
	return strings.Join(slices.Compact(differences), " or "), strings.Join(pairs, ", ")
}

func difference(one, other string) string {
	narrow := func(name string) string { return norm.NFC.String(width.Fold.String(name)) }
	switch {
	case strings.EqualFold(one, other):
		return "letter case"
	case strings.EqualFold(narrow(one), narrow(other)):
		return "full-width letters"
	}
	return "a final full stop"
}
