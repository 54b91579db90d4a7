package report

import (
	"cmp"
	"slices"

	"github.com/cooma/cooma/internal/drawing"
	"github.com/cooma/cooma/kv"
)

// Source turns the numbers of a store's vertices and items into what a page shows.
type Source struct {
	View *kv.View
	Info kv.Info
	// Holders counts the vertices that hold an item. If it is nil, items keep the order of their names.
	Holders func(item uint32) int

	// In a comparison these are of the other store, whose labels serve for a kind that this one has none of.
	otherVertices, otherItems *kv.Names
}

// Name is a vertex or an item on a page.
type Name struct {
	Text string // its label, or else its ID
	ID   string // its name in the store
	Mark string // a CSS class that sets it apart, if any
}

// Names is the start of a list.
type Names struct {
	Shown  []Name
	Folded []Name // those that the reader must unfold
	More   int    // those that are left out
}

// Len returns the length of the whole list.
func (n Names) Len() int { return len(n.Shown) + len(n.Folded) + n.More }

// NameOf returns one of the vertices or of the items.
func NameOf(kind *kv.Names, number uint32) Name {
	return Name{Text: kind.Label(number), ID: kind.Name(number)}
}

// NamesOf names at most so many of the vertices or of the items, and counts the rest.
func NamesOf(kind *kv.Names, numbers []uint32, most int) Names {
	list := Names{More: max(len(numbers)-most, 0)}
	for _, number := range numbers[:len(numbers)-list.More] {
		list.Shown = append(list.Shown, NameOf(kind, number))
	}
	return list
}

// RarestFirst orders items by their holders, as the rarest says the most about a group.
func (s Source) RarestFirst(items []uint32) []uint32 {
	if s.Holders == nil {
		return items
	}
	return slices.SortedStableFunc(slices.Values(items), func(a, b uint32) int {
		return cmp.Compare(s.Holders(a), s.Holders(b))
	})
}

// ItemOrder says how so many items are listed, unless that is by name or goes without saying.
func (s Source) ItemOrder(items int) string {
	if s.Holders == nil || items < 2 {
		return ""
	}
	return "rarest first"
}

// Items names the rarest of some items.
func (s Source) Items(items []uint32, most int) Names {
	return namesOf(&s.View.Items, s.otherItems, s.RarestFirst(items), most)
}

func (s Source) vertices(numbers []uint32, most int) Names {
	return namesOf(&s.View.Vertices, s.otherVertices, numbers, most)
}

func namesOf(kind, other *kv.Names, numbers []uint32, most int) Names {
	list := NamesOf(kind, numbers, most)
	for i := 0; other != nil && !kind.Labelled() && i < len(list.Shown); i++ {
		if number, ok := other.Find(list.Shown[i].ID); ok {
			list.Shown[i].Text = other.Label(number)
		}
	}
	return list
}

// Subgraph returns the subgraph on some ascending vertices, with its arcs if the store is directed.
func (s Source) Subgraph(vertices []uint32) drawing.Subgraph {
	sub := drawing.Subgraph{Graph: s.View, Vertices: vertices}
	if s.Info.Directed {
		sub.Successors = s.View.Successors
	}
	return sub
}

// ItemsHeading says what the items of a connector are.
func (s Source) ItemsHeading() string {
	if s.Info.ItemsAbsent {
		return "Items that none of its vertices had"
	}
	return "Shared items"
}
