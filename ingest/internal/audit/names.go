package audit

import (
	"fmt"
	"hash/maphash"
	"math/bits"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/cooma/cooma/ingest/internal/text"
	"github.com/cooma/cooma/internal/flat"
)

// warnOfMissingValues looks for the words that stand for no value among the items and the ends of edges.
func (c *Case) warnOfMissingValues() {
	var shown, flags []string
	for item, n := range c.Holders {
		if n < 2 {
			continue
		}
		name := c.Built.ItemNames.At(uint32(item))
		value := name[strings.LastIndexByte(name, '=')+1:]
		if flag := text.ShellWord("--items-missing=" + value); looksMissing(value) && !slices.Contains(flags, flag) {
			shown, flags = append(shown, fmt.Sprintf("%d vertices share the item %s", n, text.Excerpt(name))), append(flags, flag)
		}
	}
	if shown != nil {
		c.warn(c.Items, "%s; if that stands for no value, say %s", strings.Join(shown, ", and "), strings.Join(flags, " "))
	}
	columns := c.Edges.Columns
	if columns == nil {
		columns = []int{1, 2}
	}
	for _, name := range nullMarkers {
		if v, ok := c.Built.VertexNames.Find(name); ok && c.Edges.Guessed && len(c.Built.Adjacency.At(v)) > 1 && !c.listed(v) {
			c.warn(c.Edges, "%d edges end at %s, which has no items; if that stands for no vertex, say --edges-where %s --edges-where %s", len(c.Built.Adjacency.At(v)),
				text.Excerpt(name), text.ShellWord(fmt.Sprint(columns[0], "!=", name)), text.ShellWord(fmt.Sprint(columns[1], "!=", name)))
		}
	}
}

// nullMarkers are what databases, spreadsheets and statistics programs write where there is no value.
var nullMarkers = []string{"NA", "N/A", "n/a", "NaN", "nan", "NULL", "null", "None", "none", "<NA>", "#N/A", `\N`, "(null)", "undefined", "-", "--", "---", ".", "?"}

func looksMissing(value string) bool {
	return slices.ContainsFunc(nullMarkers, func(marker string) bool { return len(marker) == len(value) && strings.EqualFold(marker, value) })
}

func (c *Case) warnOfCaseTwins() {
	if twins := caseTwins(&c.Built.VertexNames); twins != "" && !slices.ContainsFunc(c.Warnings, func(w string) bool { return strings.Contains(w, caseDiffers) }) {
		c.warn(c.Edges, "some vertices differ only in letter case, and are kept apart: %s", twins)
	}
	if twins := caseTwins(&c.Built.ItemNames); twins != "" {
		c.warn(c.Items, "some items differ only in letter case, and are kept apart: %s", twins)
	}
}

// caseTwins shows the first few pairs of names that differ only in letter case.
func caseTwins(names *flat.Names) string {
	if !hasCapitals(names.Text) {
		return ""
	}
	// A map of all names would take more memory than the graph. A slot holds the upper half of a hash, and a number plus one.
	slots := make([]uint64, 1<<bits.Len(uint(names.Len()*3/2)))
	seed, mask := maphash.MakeSeed(), uint64(len(slots)-1)
	var pairs []string
	for i := uint32(0); int(i) < names.Len() && len(pairs) < 3; i++ {
		name := names.At(i)
		hash := maphash.String(seed, strings.ToLower(name))
		at := hash & mask
		for ; slots[at] != 0; at = (at + 1) & mask {
			if other := uint32(slots[at]) - 1; slots[at]>>32 == hash>>32 && strings.EqualFold(names.At(other), name) {
				pairs = append(pairs, text.Excerpt(names.At(other))+" and "+text.Excerpt(name))
				break
			}
		}
		slots[at] = hash>>32<<32 | uint64(i+1)
	}
	return strings.Join(pairs, ", ")
}

// hasCapitals is true also of any text outside ASCII.
func hasCapitals(all string) bool {
	for i := range len(all) {
		if all[i]-'A' <= 'Z'-'A' || all[i] >= utf8.RuneSelf {
			return true
		}
	}
	return false
}
