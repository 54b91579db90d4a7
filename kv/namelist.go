package kv

import (
	"slices"
	"strings"
)

// UnknownNames returns the entries of the filter's AnyVertices, AnyItems and WithoutItems that are
// neither a name nor a label in the store, each once and in the order given. Queries skip them.
func (s *Store) UnknownNames(f Filter) ([]string, error) {
	view, err := s.View()
	if err != nil {
		return nil, err
	}
	defer view.Close()
	_, vertices := view.Vertices.resolveKnown(f.AnyVertices)
	_, items := view.Items.resolveKnown(slices.Concat(f.AnyItems, f.WithoutItems))
	return append(vertices, items...), view.Err()
}

// resolveKnown returns the ascending numbers of all that the texts name or label, and the texts that fit nothing.
func (n *Names) resolveKnown(texts []string) (numbers []uint32, unknown []string) {
	seen := map[string]bool{}
	for _, text := range texts {
		if seen[text] {
			continue
		}
		seen[text] = true
		found := n.Lookup(text)
		if trimmed := strings.Trim(strings.TrimSpace(text), `"`); len(found) == 0 && trimmed != text {
			found = n.Lookup(trimmed) // lists pasted from a spreadsheet or written by R have spaces or quotes
		}
		if numbers = append(numbers, found...); len(found) == 0 {
			unknown = append(unknown, text)
		}
	}
	slices.Sort(numbers)
	return slices.Compact(numbers), unknown
}
