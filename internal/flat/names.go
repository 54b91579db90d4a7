package flat

import (
	"sort"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/cooma/cooma/internal/natural"
)

// Names is a list of names, end to end in one text.
type Names struct {
	Starts Offsets
	Text   string
}

// Len returns the number of names.
func (n *Names) Len() int { return n.Starts.spans() }

// At returns one name.
func (n *Names) At(i uint32) string {
	start, end := n.Starts.Span(i)
	return n.Text[start:end]
}

// Find returns the place of a name in a list that is in natural order, or where it would stand.
func (n *Names) Find(name string) (uint32, bool) {
	name = norm.NFC.String(name)
	at, found := sort.Find(n.Len(), func(i int) int { return natural.Compare(name, n.At(uint32(i))) })
	return uint32(at), found
}

// Pick returns the names at these places.
func (n *Names) Pick(places []uint32) Names {
	var picked strings.Builder
	picked.Grow(len(n.Text))
	starts := NewOffsets(len(places))
	for _, place := range places {
		picked.WriteString(n.At(place))
		starts.Append(picked.Len())
	}
	return Names{starts, picked.String()}
}
