package flat

import (
	"slices"
	"sort"
	"strings"
	"unsafe"

	"golang.org/x/text/unicode/norm"

	"github.com/cooma/cooma/internal/natural"
	"github.com/cooma/cooma/internal/prefetch"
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
	var batch [prefetch.Batch]string
	for some := range slices.Chunk(places, len(batch)) {
		for i, place := range some {
			batch[i] = n.At(place)
			prefetch.One(unsafe.StringData(batch[i]))
		}
		for _, name := range batch[:len(some)] {
			picked.WriteString(name)
			starts.Append(picked.Len())
		}
	}
	return Names{starts, picked.String()}
}
