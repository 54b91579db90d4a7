package table

import (
	"cmp"
	"slices"
	"strings"

	"github.com/cooma/cooma/ingest/internal/text"
)

// bySafety lists the separators from the least likely within a name to the most.
const bySafety = "\t;, |"

// candidateSeparators ranks the separators in the sample by the rows that each seems to part.
func (t *Table) candidateSeparators() []byte {
	sample := t.sample
	tabbed := t.Sheet != "" || t.Suggested != "" || t.Schema != nil || t.Forced.Layout == GMT
	switch {
	case t.Forced.Separator != "":
		return []byte{text.ParseSeparator(t.Forced.Separator)}
	case t.Schema != nil && t.Schema.separator != 0:
		return []byte{t.Schema.separator}
	case tabbed && t.usesTabs():
		return []byte{'\t'}
	case every(sample, isColonList):
		return []byte{':'}
	}
	var votes [256]int
	var present [256]bool
	for _, l := range sample {
		raw := outsideQuotes(text.Trim(l.Text[:min(len(l.Text), 4096)]))
		votes[likelySeparator(raw)]++
		for _, separator := range []byte(bySafety) {
			present[separator] = present[separator] || strings.IndexByte(raw, separator) >= 0
		}
	}
	candidates := Filter([]byte(bySafety), func(separator byte) bool { return present[separator] })
	slices.SortStableFunc(candidates, func(a, b byte) int { return cmp.Compare(votes[b], votes[a]) })
	if len(candidates) == 0 {
		return []byte{'\t'}
	}
	return candidates
}

// usesTabs reports whether the sample has tabs, and no row of SIF that is parted by spaces among them.
func (t *Table) usesTabs() bool {
	tabs, relations := false, NameSet{}
	for _, l := range t.sample {
		if cells := strings.SplitN(text.Trim(l.Text), "\t", 3); len(cells) > 1 {
			tabs, relations[cells[1]] = true, true
		}
	}
	return tabs && (t.Suggested != SIF || !slices.ContainsFunc(t.sample, func(l text.Line) bool {
		words := strings.SplitN(l.Text, " ", 3)
		return len(words) == 3 && relations[words[1]] && !strings.Contains(l.Text, "\t")
	}))
}

// isColonList knows "v1: a b c".
func isColonList(l text.Line) bool {
	head, rest, found := strings.Cut(text.Trim(l.Text), ":")
	return found && !strings.ContainsAny(head, bySafety) && (rest == "" || rest[0] == ' ') && !strings.Contains(rest, ":")
}

func outsideQuotes(raw string) string {
	if !strings.Contains(raw, `"`) {
		return raw
	}
	parts := strings.Split(raw, `"`)
	for i := 1; i < len(parts)-1; i += 2 {
		parts[i] = "q"
	}
	return strings.Join(parts, "")
}

func likelySeparator(raw string) byte {
	at := strings.IndexAny(raw, ",;")
	switch {
	case strings.Contains(raw, "\t"):
		return '\t'
	case at >= 0 && strings.HasPrefix(raw[at:], ", ") && strings.Contains(raw, ";"):
		return ';' // as in "Doe, Jo;Roe, Al"
	case at >= 0 && strings.Contains(text.Trim(raw[:at]), " ") && every(strings.Fields(raw[:at]), isCode):
		return ' ' // as in "v1 i1,i2"
	case at >= 0:
		return raw[at]
	case strings.Contains(raw, " "):
		return ' '
	}
	return 0
}

// chooseSeparators takes the pair under which the two files share the most
// vertices. That tells "v1 a,b" from "Ann Lee,b".
func chooseSeparators(edges, items *Table) {
	bestEdge, bestItem, best := edges.separators[0], items.separators[0], 0
	if len(edges.separators) > 1 || len(items.separators) > 1 {
		heads := map[byte]NameSet{}
		for _, separator := range items.separators {
			heads[separator] = items.plausibleNames(separator, 1)
		}
		for e, edgeSeparator := range edges.separators {
			ends := edges.plausibleNames(edgeSeparator, 3)
			for i, itemSeparator := range items.separators {
				// First names match as well as whole names do, so both files give way only together with no match.
				if e > 0 && i > 0 && best > 0 {
					continue
				}
				if shared := overlap(heads[itemSeparator], ends); shared > best {
					bestEdge, bestItem, best = edgeSeparator, itemSeparator, shared
				}
			}
		}
	}
	edges.useSeparator(bestEdge)
	items.useSeparator(bestItem)
}

// preferListed changes the separator if the chosen one yields none of the
// listed vertices. It serves when the item file's sample shows too few of them.
func (t *Table) preferListed(lists func(name string) bool) {
	if slices.ContainsFunc(t.rows.column(0), lists) {
		return
	}
	for _, separator := range t.separators[1:] {
		if slices.ContainsFunc(t.split(separator, 1).column(0), lists) {
			t.useSeparator(separator)
			return
		}
	}
}

// plausibleNames returns the first cells of each row, less those that hold a safer separator unquoted.
func (t *Table) plausibleNames(separator byte, width int) NameSet {
	safer := bySafety[:max(0, strings.IndexByte(bySafety, separator))]
	names := NameSet{}
	if t.Schema != nil || t.Forced.Layout == GMT {
		return setOf(t.split(separator, sampleCells).from(0)) // their vertices may stand in any column
	}
	if t.Forced.FirstVertex != nil {
		return names
	}
	for i, r := range t.split(separator, width) {
		// Both files may begin with the same title or heading, which is no vertex.
		if i == 0 && (isHeading(r.cells[0]) || t.Role == text.EdgeRole && !hasDigit(r.cells[0]) && strings.IndexByte(r.Text, t.separators[0]) < 0) {
			continue
		}
		for _, cell := range r.cells {
			if cell != "" && (!strings.ContainsAny(cell, safer) || strings.Contains(r.Text, `"`)) {
				names.add(cell)
			}
		}
	}
	return names
}

func overlap(a, b NameSet) int {
	n := 0
	for name := range a {
		if b[name] {
			n++
		}
	}
	return n
}
