package graph

import (
	"slices"

	"golang.org/x/text/unicode/norm"

	"github.com/cooma/cooma/internal/natural"
)

// names is a list of distinct names in natural order.
type names []string

func (n names) find(name string) (uint32, bool) {
	at, found := slices.BinarySearchFunc(n, norm.NFC.String(name), natural.Compare)
	return uint32(at), found
}

func isDigit(c byte) bool { return c-'0' < 10 }
