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

// LabelInput returns the arguments of cooma label that gave these labels, or nil if they are not known.
func (n *Names) LabelInput() []string {
	inputs, err := n.view.labels.Inputs()
	n.note(err)
	return inputs[n.kind]
}

func (n *Names) note(err error) {
	if err != nil {
		n.view.source.err = cmp.Or(n.view.source.err, n.view.store.explainLabels(err))
	}
}

// Lookup returns the one with this name or, failing that, all that have this label.
func (n *Names) Lookup(text string) []uint32 {
	if number, ok := n.Find(text); ok {
		return []uint32{number}
	}
	series := n.view.labels.Series(n.kind)
	return slices.DeleteFunc(n.labelledAlike(text), func(number uint32) bool {
		label, err := series(number)
		n.note(err)
		return norm.NFC.String(label) != norm.NFC.String(text)
	})
}

// labelledAlike returns all that have a label in any letter case, and rarely another.
func (n *Names) labelledAlike(text string) []uint32 {
	alike, err := n.view.labels.Candidates(n.kind, text)
	n.note(err)
	return alike
}

// mostListed is how many of those that share a label an error lists.
const mostListed = 20

// Resolve returns the number of the one with this name or, failing that, of the only one with this label.
// If there is none or are several, the error matches [ErrFilter], and says what may have been meant.
func (n *Names) Resolve(text string) (number uint32, err error) {
	list := natural.Names{Count: n.count, Name: n.Name}
	if n.Labelled() {
		list.Label = n.Label
	}
	switch found := n.Lookup(text); {
	case n.view.Err() != nil:
	case len(found) == 1:
		number = found[0]
	case len(found) == 0:
		hint := list.Suggest(text, n.labelledAlike(text))
		err = database.Errorf(ErrFilter, "the store has no %s %q%s", nouns[n.kind], text, hint)
	default:
		listed := list.Quote(found[:min(len(found), mostListed)])
		if more := len(found) - mostListed; more > 0 {
			listed += fmt.Sprintf(" and %d more", more)
		}
		err = database.Errorf(ErrFilter, "the label %q fits more than one %s; give one of these names: %s",
			text, nouns[n.kind], listed)
	}
	return number, cmp.Or(n.view.Err(), err)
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

// searchedInFull is how many names a search reads before it is content with enough matches of any quality.
const searchedInFull = 1 << 20

// Search returns at most this many whose name or label holds each word of part, in any order. It ignores letter
// case, accents and the style of apostrophes. Exact matches come first, then those that begin with part, then those
// that have its words whole. A name that is a number, and that a label hides, matches only as a whole.
func (n *Names) Search(ctx context.Context, part string, most int) ([]uint32, error) {
	search, series := natural.NewSearch(part), n.view.labels.Series(n.kind)
	var byFit [natural.Exact + 1][]uint32
	found, seen := 0, map[uint32]bool{}
	consider := func(number uint32) {
		label, err := series(number)
		n.note(err)
		name := n.Name(number)
		fit := search.Fit(name)
		if label != "" {
			if fit != natural.Exact && strings.Trim(name, "0123456789") == "" {
				fit = natural.NoFit
			}
			fit = max(fit, search.Fit(label))
		}
		if fit != natural.NoFit && len(byFit[fit]) < most && !seen[number] {
			byFit[fit], seen[number] = append(byFit[fit], number), true
			found++
		}
	}
	// The index finds these wherever they lie, though the pass below may end early.
	for _, number := range slices.Concat(n.Lookup(strings.TrimSpace(part)), n.labelledAlike(strings.TrimSpace(part))) {
		consider(number)
	}
	for number := 0; number < n.count && (found < most || number < searchedInFull) && n.view.Err() == nil; number++ {
		if number%(1<<14) == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		consider(uint32(number))
	}
	slices.Sort(byFit[natural.Exact])
	slices.Reverse(byFit[:])
	return slices.Concat(byFit[:]...)[:max(min(found, most), 0)], n.view.Err()
}
