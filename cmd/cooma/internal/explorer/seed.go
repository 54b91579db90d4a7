package explorer

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"math/big"
	"net/http"
	"net/url"
	"slices"

	"github.com/cooma/cooma/kv"
)

// seed names a connector: the one around vertex among the vertices that hold items. In a URL the items
// are a bit mask over those of the vertex, so a link stays short for any connector and holds in every
// store of the same instance and minimum degree.
type seed struct {
	vertex uint32
	items  []uint32 // ascending, and all held by vertex
}

func seedOf(view *kv.View, c kv.Connector) seed {
	var s seed
	s.vertex, _ = view.Vertices.Find(c.Vertices[0])
	for _, name := range c.Items {
		item, _ := view.Items.Find(name)
		s.items = append(s.items, item)
	}
	return s
}

func (s seed) url(view *kv.View) string { return address("/connector", s.query(view)) }

func (s seed) query(view *kv.View) url.Values {
	own := view.ItemsOf(s.vertex)
	mask := make([]byte, len(own)/8+1) // big-endian
	for _, item := range s.items {
		place, _ := slices.BinarySearch(own, item)
		mask[len(mask)-1-place/8] |= 1 << (place % 8)
	}
	return url.Values{"vertex": {view.Vertices.Name(s.vertex)}, "shared": {base64.RawURLEncoding.EncodeToString(bytes.TrimLeft(mask, "\x00"))}}
}

func parseSeed(view *kv.View, query url.Values) (seed, error) {
	vertex, ok := view.Vertices.Find(query.Get("vertex"))
	if !ok {
		return seed{}, refuse(http.StatusNotFound, fmt.Sprintf("This graph has no vertex %q.", query.Get("vertex")))
	}
	decoded, err := base64.RawURLEncoding.DecodeString(query.Get("shared"))
	mask, own := new(big.Int).SetBytes(decoded), view.ItemsOf(vertex)
	if err != nil || !query.Has("shared") || mask.BitLen() > len(own) {
		return seed{}, refuse(http.StatusNotFound, "This link is damaged, or was made for another graph.")
	}
	s := seed{vertex: vertex}
	for place, item := range own {
		if mask.Bit(place) == 1 {
			s.items = append(s.items, item)
		}
	}
	return s, nil
}
