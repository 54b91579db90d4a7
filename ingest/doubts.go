package ingest

import (
	"fmt"
	"hash/maphash"
	"math/bits"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/cooma/cooma/ingest/internal/table"
	"github.com/cooma/cooma/ingest/internal/text"
	"github.com/cooma/cooma/internal/flat"
)

// warnOfDoubts tells what makes an instance unlikely to be the one that was meant.
func (r *reading) warnOfDoubts(built *flat.Instance, holders []int) {
	if len(built.Neighbours.Values) == 0 {
		cause := "it holds no edges"
		if len(r.opts.EdgeFormat.Where) > 0 {
			cause = "no edge is left after --edges-where"
		}
		r.edges.Warn(cause + ", so every connector is a single vertex")
	}
	if built.VertexNames.Len() > 1 && !slices.ContainsFunc(holders, func(n int) bool { return n > 1 }) {
		shown := "no vertex holds an item"
		if len(holders) > 0 {
			shown = "no two vertices share an item, such as " + text.Excerpt(built.ItemNames.At(0))
		}
		r.items.Warn(shown + ", so no connector has two vertices: check which columns and rows are read")
	}
	r.warnOfMissingValues(built, holders)
	if twins := caseTwins(&built.VertexNames); twins != "" && !slices.ContainsFunc(r.edges.Warnings, func(w string) bool { return strings.Contains(w, caseDiffers) }) {
		r.edges.Warn("some vertices differ only in letter case, and are kept apart: " + twins)
	}
	if twins := caseTwins(&built.ItemNames); twins != "" {
		r.items.Warn("some items differ only in letter case, and are kept apart: " + twins)
	}
}

func (r *reading) warnOfMissingValues(built *flat.Instance, holders []int) {
	var shown, flags []string
	for item, n := range holders {
		if n < 2 {
			continue
		}
		name := built.ItemNames.At(uint32(item))
		value := name[strings.LastIndexByte(name, '=')+1:]
		if flag := "--items-missing=" + value; table.LooksMissing(value) && !slices.Contains(flags, flag) {
			shown, flags = append(shown, fmt.Sprintf("%d vertices share the item %s", n, text.Excerpt(name))), append(flags, flag)
		}
	}
	for i, flag := range flags {
		flags[i] = text.ShellWord(flag)
	}
	if shown != nil {
		r.items.Warn(strings.Join(shown, ", and ") + "; if that stands for no value, say " + strings.Join(flags, " "))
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
