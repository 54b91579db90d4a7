package kv

import (
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"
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
		found := n.withNameOrLabel(text)
		if trimmed := strings.Trim(strings.TrimSpace(text), `"`); len(found) == 0 && trimmed != text {
			found = n.withNameOrLabel(trimmed) // lists pasted from a spreadsheet or written by R have spaces or quotes
		}
		if numbers = append(numbers, found...); len(found) == 0 {
			unknown = append(unknown, text)
		}
	}
	slices.Sort(numbers)
	return slices.Compact(numbers), unknown
}

func (n *Names) withNameOrLabel(text string) []uint32 {
	if number, ok := n.Find(text); ok {
		return []uint32{number}
	}
	alike, err := n.view.labels.Candidates(n.kind, text)
	n.note(err)
	return slices.DeleteFunc(alike, func(number uint32) bool {
		return norm.NFC.String(n.Label(number)) != norm.NFC.String(text)
	})
}
