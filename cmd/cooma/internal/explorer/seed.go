package explorer

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"math/big"
	"net/http"
	"net/url"
	"slices"

	"github.com/cooma/cooma/internal/connector"
	"github.com/cooma/cooma/kv"
)

// seed names a connector: the one around its vertices, among those that hold its items. In a URL the
// items are a bit mask over those of the first vertex, so a link stays short for any connector, and
// holds in every store of the same instance, minimum degree and rule.
type seed struct {
	vertices []uint32 // one; or two where connectors with the same items can meet at a vertex
	items    []uint32 // ascending, and all held by those vertices
}

// seedOf names the connector with these vertices and shared items.
func (v visit) seedOf(vertices, items []uint32) seed {
	n := 1
	if connector.Rule(v.Info.Connected) == connector.TwoVertex {
		n = 2
	}
	return seed{slices.Clone(vertices[:n]), items}
}

func (s seed) url(view *kv.View) string { return address("/connector", s.query(view)) }

func (s seed) query(view *kv.View) url.Values {
	own := view.ItemsOf(s.vertices[0])
	mask := make([]byte, len(own)/8+1) // big-endian
	for _, item := range s.items {
		place, _ := slices.BinarySearch(own, item)
		mask[len(mask)-1-place/8] |= 1 << (place % 8)
	}
	shared := base64.RawURLEncoding.EncodeToString(bytes.TrimLeft(mask, "\x00"))
	return url.Values{"vertex": idsOf(&view.Vertices, s.vertices), "shared": {shared}}
}

func parseSeed(view *kv.View, query url.Values) (s seed, err error) {
	damaged := refuse(http.StatusNotFound, "This link is damaged, or was made for another graph.")
	for _, name := range query["vertex"] {
		vertex, ok := view.Vertices.Find(name)
		if !ok {
			return s, refuse(http.StatusNotFound, fmt.Sprintf("This graph has no vertex %q.", name))
		}
		s.vertices = append(s.vertices, vertex)
	}
	decoded, err := base64.RawURLEncoding.DecodeString(query.Get("shared"))
	if err != nil || !query.Has("shared") || s.vertices == nil {
		return s, damaged
	}
	mask, own := new(big.Int).SetBytes(decoded), view.ItemsOf(s.vertices[0])
	if mask.BitLen() > len(own) {
		return s, damaged
	}
	for place, item := range own {
		if mask.Bit(place) == 1 {
			s.items = append(s.items, item)
		}
	}
	return s, nil
}

// idsOf returns the names that the store has for some vertices or items.
func idsOf(kind *kv.Names, numbers []uint32) []string {
	ids := make([]string, len(numbers))
	for i, number := range numbers {
		ids[i] = kind.Name(number)
	}
	return ids
}
