package kv

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/cooma/cooma/internal/natural"
	"github.com/cooma/cooma/kv/internal/database"
	"github.com/cooma/cooma/kv/internal/instance"
	"github.com/cooma/cooma/kv/internal/labels"
)

// Names is the vertices or the items of a [View], numbered from 0 in the natural order of their names.
type Names struct {
	view  *View
	kind  labels.Kind
	count int
	part  instance.Part
}

var nouns = [...]string{labels.Vertices: "vertex", labels.Items: "item"}

// Len returns how many there are.
func (n *Names) Len() int { return n.count }

// Name returns the name of one.
func (n *Names) Name(number uint32) string { return n.view.source.name(n.part, number) }

// Find returns the number of the one with this name, if there is one.
func (n *Names) Find(name string) (uint32, bool) { return n.view.source.find(n.part, name) }

// Labelled reports whether the store has labels of this kind.
func (n *Names) Labelled() bool { return n.view.labels.Has(n.kind) }

// Label returns the label of one or, if it has none, its name.
func (n *Names) Label(number uint32) string {
	label, err := n.view.labels.Label(n.kind, number)
	if n.note(err); label == "" {
		return n.Name(number)
	}
	return label
}

func (n *Names) note(err error) {
	if err != nil {
		n.view.source.err = cmp.Or(n.view.source.err, n.view.store.explainLabels(err))
	}
}

// mostCandidates is how many bearers of one label an error lists.
const mostCandidates = 20

// Resolve returns the number of the one with this name or, failing that, of the only one with this label.
// If there is none or are several, the error matches [ErrFilter], and says what may have been meant.
func (n *Names) Resolve(text string) (uint32, error) {
	if number, ok := n.Find(text); ok || n.view.Err() != nil {
		return number, n.view.Err()
	}
	alike, err := n.view.labels.Candidates(n.kind, text)
	n.note(err)
	series := n.view.labels.Series(n.kind)
	bearers := slices.DeleteFunc(slices.Clone(alike), func(number uint32) bool {
		label, err := series(number)
		n.note(err)
		return norm.NFC.String(label) != norm.NFC.String(text)
	})
	list := natural.Names{Count: n.count, Name: n.Name}
	if n.Labelled() {
		list.Label = n.Label
	}
	switch len(bearers) {
	case 1:
		return bearers[0], n.view.Err()
	case 0:
		err = database.Errorf(ErrFilter, "the store has no %s %q%s", nouns[n.kind], text, list.Suggest(text, alike))
	default:
		listed := list.Quote(bearers[:min(len(bearers), mostCandidates)])
		if more := len(bearers) - mostCandidates; more > 0 {
			listed += fmt.Sprintf(" and %d more", more)
		}
		err = database.Errorf(ErrFilter, "the label %q fits more than one %s; give one of these names: %s", text, nouns[n.kind], listed)
	}
	return 0, cmp.Or(n.view.Err(), err)
}

// resolveAll returns ascending and distinct numbers.
func (n *Names) resolveAll(texts []string) (numbers []uint32, err error) {
	for _, text := range texts {
		number, err := n.Resolve(text)
		if err != nil {
			return nil, err
		}
		numbers = append(numbers, number)
	}
	slices.Sort(numbers)
	return slices.Compact(numbers), nil
}

// Search returns at most this many whose name or label holds part, in any case. Those with just that label come first.
func (n *Names) Search(ctx context.Context, part string, most int) ([]uint32, error) {
	part = strings.TrimSpace(part)
	first, err := n.view.labels.Candidates(n.kind, part)
	n.note(err)
	part = labels.Fold(part)
	first = slices.DeleteFunc(first[:min(len(first), most)], func(number uint32) bool { return labels.Fold(n.Label(number)) != part })
	found, series := first, n.view.labels.Series(n.kind)
	for number := uint32(0); int(number) < n.count && len(found) < most && n.view.Err() == nil; number++ {
		if number%(1<<16) == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		label, err := series(number)
		n.note(err)
		holds := strings.Contains(strings.ToLower(n.Name(number)), part) || (label != "" && strings.Contains(labels.Fold(label), part))
		if holds && !slices.Contains(first, number) {
			found = append(found, number)
		}
	}
	return found, n.view.Err()
}
