package graph

import (
	"cmp"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// names is a list of distinct names in natural order.
type names []string

func (n names) find(name string) (uint32, bool) {
	at, found := slices.BinarySearchFunc(n, norm.NFC.String(name), compareNatural)
	return uint32(at), found
}

// compareNatural orders runs of digits by value and all else by bytes. Names
// that differ only in leading zeros fall back on bytes, so the order is total.
// Stores number their vertices by it: it must never change.
func compareNatural(a, b string) int {
	x, y := a, b
	for x != "" && y != "" {
		if !isDigit(x[0]) || !isDigit(y[0]) {
			if x[0] != y[0] {
				return cmp.Compare(x[0], y[0])
			}
			x, y = x[1:], y[1:]
			continue
		}
		var m, n string
		m, x = cutNumber(x)
		n, y = cutNumber(y)
		if len(m) != len(n) {
			return cmp.Compare(len(m), len(n))
		}
		if m != n {
			return strings.Compare(m, n)
		}
	}
	if len(x) != len(y) {
		return cmp.Compare(len(x), len(y))
	}
	return strings.Compare(a, b)
}

func isDigit(c byte) bool { return c-'0' < 10 }

// cutNumber splits off the digits that begin s, less their leading zeros.
func cutNumber(s string) (digits, rest string) {
	start := 0
	for start < len(s) && s[start] == '0' {
		start++
	}
	end := start
	for end < len(s) && isDigit(s[end]) {
		end++
	}
	return s[start:end], s[end:]
}

// interner numbers names in the order in which they first appear.
type interner struct {
	names  []string
	byName map[string]uint32
	// byValue spares the map for small decimal names, the usual kind. It holds numbers plus one.
	byValue []uint32
}

const maxDirectValue = 1 << 22

func (in *interner) intern(name string) uint32 {
	if value, ok := decimal(name); ok && value < maxDirectValue {
		if missing := int(value) + 1 - len(in.byValue); missing > 0 {
			in.byValue = append(in.byValue, make([]uint32, missing)...)
		}
		if in.byValue[value] == 0 {
			in.byValue[value] = in.add(name) + 1
		}
		return in.byValue[value] - 1
	}
	if id, ok := in.byName[name]; ok {
		return id
	}
	if normal := norm.NFC.String(name); normal != name {
		return in.intern(normal)
	}
	if in.byName == nil {
		in.byName = map[string]uint32{}
	}
	id := in.add(name)
	in.byName[in.names[id]] = id
	return id
}

func (in *interner) add(name string) uint32 {
	in.names = append(in.names, strings.Clone(name))
	return uint32(len(in.names) - 1)
}

// decimal returns the value of a name that is a number with no leading zero.
func decimal(name string) (value uint64, ok bool) {
	if name == "" || len(name) > 19 || (name[0] == '0' && len(name) > 1) {
		return 0, false
	}
	for i := range len(name) {
		if !isDigit(name[i]) {
			return 0, false
		}
		value = value*10 + uint64(name[i]-'0')
	}
	return value, true
}

// sorted returns the names in natural order, and the place there of each provisional number.
func (in *interner) sorted() (names, []uint32) {
	type entry struct {
		value   uint64
		id      uint32
		numeric bool
	}
	order := make([]entry, len(in.names))
	for id, name := range in.names {
		value, numeric := decimal(name)
		order[id] = entry{value, uint32(id), numeric}
	}
	slices.SortFunc(order, func(a, b entry) int {
		if a.numeric && b.numeric {
			return cmp.Compare(a.value, b.value)
		}
		return compareNatural(in.names[a.id], in.names[b.id])
	})
	sorted, place := make(names, len(order)), make([]uint32, len(order))
	for at, e := range order {
		sorted[at], place[e.id] = in.names[e.id], uint32(at)
	}
	return sorted, place
}
